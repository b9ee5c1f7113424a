// One plan's board, which shows either its charts or its table: templates/publishing/plan.html.

import { linkCallTable } from "../charts/call_table.js";
import { Board } from "../charts/charts.js";

export const page = document.querySelector("[data-plan-page]");
export const board = new Board(page.querySelector(".board"));
export const markRows = linkCallTable(page, board);

const tabs = [...page.querySelectorAll("[data-show]")];
for (const button of tabs) {
  button.addEventListener("click", () => {
    for (const tab of tabs) tab.setAttribute("aria-pressed", tab === button);
    for (const part of page.querySelectorAll("[data-part]")) part.hidden = part.dataset.part !== button.dataset.show;
    if (board.board) board.draw();
  });
}
