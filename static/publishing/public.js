// The page for trucking firms: finding a ship as you type, and the calendar feed's address.

import { isFound } from "../find.js";

const finder = document.querySelector("[data-find]");
const onlyChanged = document.querySelector("[data-only-changed]");

function find() {
  const parts = [...document.querySelectorAll("[data-windows]")];
  for (const part of parts) {
    const rows = [...part.querySelectorAll("tr[data-names]")];
    for (const row of rows) row.hidden = !isFound(row, finder.value) || Boolean(onlyChanged?.checked && !("changed" in row.dataset));
    part.hidden = rows.every((row) => row.hidden);
    if ((finder.value || onlyChanged?.checked) && part.matches("details")) part.open = true;
  }
  document.querySelector("[data-no-match]").hidden = parts.some((part) => !part.hidden);
}

if (finder) {
  finder.addEventListener("input", find);
  if (finder.value) find();
}

if (onlyChanged) {
  onlyChanged.closest("label").hidden = false;
  onlyChanged.addEventListener("change", find);
}

// The server caches one page for every host name, so the whole address is made here.
const feed = document.querySelector("[data-feed]");
feed.value = new URL(feed.dataset.feed, location).href;
feed.hidden = false;
feed.addEventListener("focus", () => feed.select());
document.querySelector("[data-subscribe]").href = feed.value.replace(/^https?:/, "webcal:");
