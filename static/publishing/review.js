// The berth chart of a review.

import { Board } from "../charts/charts.js";

const board = new Board(document.getElementById("charts"));
const charts = await board.fetch();
if (charts) {
  // The windows open days before the first ship, and are not drawn here.
  charts.views.opening = charts.views.ships;
  await board.load(charts);
}
