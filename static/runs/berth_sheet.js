// The berth plan's sheets. They have the paper's size on the screen too, so printing redraws nothing.

import { Board } from "../charts/charts.js";

await new Board(document.querySelector(".sheets")).loadOwn();
