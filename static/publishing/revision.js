// The charts of a published plan.

import { board } from "./plan.js";

const charts = await board.fetch();
if (charts) await board.load(charts);
