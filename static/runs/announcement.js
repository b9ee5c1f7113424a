// The announcement page: finding a ship.

import { isFound } from "../find.js";

document.querySelector("[data-find]")?.addEventListener("input", ({ target }) => {
  const rows = [...document.querySelectorAll("tr[data-names]")];
  for (const row of rows) row.hidden = !isFound(row, target.value);
  document.querySelector("[data-no-match]").hidden = rows.some((row) => !row.hidden);
});
