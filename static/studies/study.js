// Draws a study's charts from the JSON blocks in its page.

import { Board } from "../charts/charts.js";

const CONFIG = { displayModeBar: false, responsive: true, showTips: false };

async function draw(place) {
  const { data, layout } = JSON.parse(place.nextElementSibling.textContent);
  await Plotly.newPlot(place, data, layout, CONFIG);
  // A point that stands for a plan carries that plan's address.
  place.on("plotly_click", ({ points: [{ customdata }] }) => customdata && location.assign(customdata));
}

for (const place of document.querySelectorAll("[data-figure]")) {
  // A figure that is folded away has no width yet.
  const fold = place.closest("details:not([open])");
  if (fold) fold.addEventListener("toggle", () => draw(place), { once: true });
  else await draw(place);
}

for (const element of document.querySelectorAll(".board")) await new Board(element).loadOwn();
