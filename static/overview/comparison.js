// The comparison page: choosing the rival plan and the layout.

import { linkCallTable } from "../charts/call_table.js";
import { Board } from "../charts/charts.js";

const page = document.querySelector(".comparison");
const element = page.querySelector(".board");
const board = new Board(element);
linkCallTable(page, board);

async function compareWith(rival) {
  page.dataset.against = rival;
  for (const part of page.querySelectorAll("[data-rival]")) part.hidden = part.dataset.rival !== rival;
  page.querySelector("[data-failure]").hidden = true;
  const charts = await board.fetch(`?against=${rival}`);
  // A slow answer must not replace that to a later click.
  if (charts && page.dataset.against === rival) await board.load(charts);
}

element.addEventListener("pick", ({ detail: key }) => {
  const chip = page.querySelector("[data-unpick]");
  chip.hidden = key === null;
  chip.firstElementChild.textContent = [...page.querySelectorAll("tr[data-call]")].find((row) => row.dataset.call === key)?.dataset.label ?? "";
});

element.addEventListener("click", ({ target }) => {
  const button = target.closest("button");
  if (button?.dataset.compare) {
    for (const tab of button.parentElement.children) tab.setAttribute("aria-pressed", tab === button);
    history.replaceState(null, "", `?against=${button.dataset.compare}`);
    compareWith(button.dataset.compare);
  } else if (button?.matches("[data-wide]")) {
    button.setAttribute("aria-pressed", element.classList.toggle("wide"));
    if (board.board) board.draw();
  }
});

compareWith(page.dataset.against);
