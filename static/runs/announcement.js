// The announcement page: finding a ship, and printing.

document.querySelector("[data-print]")?.addEventListener("click", () => window.print());

document.querySelector("[data-find]")?.addEventListener("input", ({ target }) => {
  const words = target.value.toLowerCase().split(/\s+/);
  const rows = [...document.querySelectorAll("tr[data-names]")];
  for (const row of rows) row.hidden = !words.every((word) => row.dataset.names.toLowerCase().includes(word));
  document.querySelector("[data-no-match]").hidden = rows.some((row) => !row.hidden);
});
