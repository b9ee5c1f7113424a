// The table of calls beside a board. Picking a call in either marks it in both.
//
// Inside `page`: tr[data-call][data-names], input[data-find], and any button[data-unpick].

import { isFound } from "../find.js";

/** Gives the function that marks the rows, for a page that replaces them. */
export function linkCallTable(page, board) {
  const finder = page.querySelector("[data-find]");

  function markRows() {
    for (const row of page.querySelectorAll("tr[data-call]")) {
      row.querySelector("button").setAttribute("aria-pressed", row.dataset.call === board.picked);
      row.hidden = !isFound(row, finder.value);
    }
  }

  board.element.addEventListener("pick", markRows);
  finder.addEventListener("input", markRows);
  page.addEventListener("click", ({ target }) => {
    const key = !target.closest("a") && target.closest("tr[data-call]")?.dataset.call;
    if (key) board.pick(key === board.picked ? null : key);
    else if (target.closest("[data-unpick]")) board.pick(null);
  });
  document.addEventListener("keydown", (event) => {
    if (event.key === "Escape" && board.picked !== null) board.pick(null);
  });
  return markRows;
}
