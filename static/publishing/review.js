// The berth chart of a review.

const element = document.getElementById("charts");
const { Board } = await import(element.dataset.module);
const response = await fetch(element.dataset.source, { cache: "no-store" }).catch(() => null);
if (response?.ok) {
  const board = await response.json();
  // The windows open days before the first ship, and are not drawn here.
  board.views.opening = board.views.ships;
  await new Board(element).load(board);
} else {
  element.querySelector("[data-failure]").hidden = false;
  element.setAttribute("aria-busy", "false");
}
