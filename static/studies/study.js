// Draws a study's charts from the JSON blocks in its page.

import { Board } from "../charts/charts.js";

const CONFIG = { displayModeBar: false, responsive: true, showTips: false };

for (const place of document.querySelectorAll("[data-figure]")) {
  const { data, layout } = JSON.parse(place.nextElementSibling.textContent);
  await Plotly.newPlot(place, data, layout, CONFIG);
  // A point that stands for a plan carries that plan's address.
  place.on("plotly_click", ({ points: [{ customdata }] }) => customdata && location.assign(customdata));
}

for (const element of document.querySelectorAll(".board")) await new Board(element).loadOwn();
