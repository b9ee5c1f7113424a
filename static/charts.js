// Draws a board of charts (app/charts/board.py) with one time axis and one picked call.
//
// Inside the board's element:
//   [data-chart="berths"][data-plan="fixed"]   is drawn, unless it is hidden
//   button[data-zoom="0.5"], [data-pan="-0.4"], [data-view="all"]   move the time axis
// The element fires "pick", with the call's key or null as its detail.

const CONFIG = { displayModeBar: false, doubleClick: false, showTips: false };
const TICK_SPACINGS_H = [1, 3, 6, 12, 24, 48, 168];
const TICK_WIDTH_PX = 37;
const SHORTEST_VIEW_H = 6;
const LINE_HEIGHT_PX = 12;

const ruler = document.createElement("canvas").getContext("2d");
ruler.font = "10px system-ui, Arial, sans-serif";
const fits = (text, widthPx) => ruler.measureText(text).width <= widthPx;
const literal = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

function shortened(text, widthPx) {
  if (fits(text, widthPx)) return text;
  const letters = [...text];
  while (letters.length > 1 && !fits(letters.join("") + ".", widthPx)) letters.pop();
  return letters.length > 1 ? letters.join("").trimEnd() + "." : "";
}

// Plotly would shrink a long name until it cannot be read. Wrap it and cut it instead.
function fitted(name, widthPx, mostLines) {
  const lines = [];
  for (const word of name.split(" ")) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length && (lines.length >= mostLines || fits(longer, widthPx))) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines.map((line) => literal(shortened(line, widthPx))).filter(Boolean).join("<br>");
}

export class Board {
  picked = null;

  constructor(element) {
    this.element = element;
    element.addEventListener("click", (event) => this.#steer(event.target.closest("button")?.dataset ?? {}));
    let width = element.clientWidth;
    new ResizeObserver(() => {
      if (this.board && width !== element.clientWidth) this.draw();
      width = element.clientWidth;
    }).observe(element);
  }

  /** Show new charts. The zoom and the picked call stay. */
  load(board) {
    this.board = board;
    return this.show(this.range ?? board.views.ships);
  }

  /** Move all the time axes, no farther than the plans reach. */
  show([from, to]) {
    const [first, last] = this.board.views.all;
    const length = Math.min(Math.max(to - from, SHORTEST_VIEW_H), last - first);
    const start = Math.min(Math.max((from + to - length) / 2, first), last - length);
    this.range = [start, start + length];
    return this.draw();
  }

  pick(key) {
    this.picked = key;
    this.element.dispatchEvent(new CustomEvent("pick", { detail: key }));
    if (this.board) this.draw();
  }

  async draw() {
    const places = [...this.element.querySelectorAll("[data-chart]")].filter((place) => place.offsetParent);
    // Measure first: drawing one chart would make the browser lay the page out again for the next.
    const widths = places.map((place) => place.clientWidth);
    await Promise.all(places.map((place, index) => this.#drawChart(place, widths[index])));
  }

  #steer({ zoom, pan, view }) {
    if (!this.board) return;
    const [from, to] = this.range;
    const middle = (from + to) / 2;
    if (view) this.show(this.board.views[view]);
    if (zoom) this.show([middle - (middle - from) * zoom, middle + (to - middle) * zoom]);
    if (pan) this.show([from + (to - from) * pan, to + (to - from) * pan]);
  }

  async #drawChart(place, width) {
    const chart = this.board.charts[place.dataset.plan]?.[place.dataset.chart];
    if (!chart) return;
    const layout = structuredClone(chart.layout);
    const hourPx = (width - layout.margin.l - layout.margin.r) / (this.range[1] - this.range[0]);
    const spots = Object.hasOwn(chart.spots, this.picked) ? chart.spots[this.picked] : [];
    Object.assign(layout.xaxis, { range: [...this.range] }, this.#ticks(hourPx));
    Object.assign(layout, { width, shapes: [...(layout.shapes ?? []), ...spots] });
    const data = chart.data.map((trace) => (trace.meta?.names ? this.#dress(trace, layout, hourPx) : trace));
    const isNew = !place.on;
    await Plotly.react(place, data, layout, CONFIG);
    if (isNew) this.#listen(place);
  }

  #ticks(hourPx) {
    const spacing = TICK_SPACINGS_H.find((hours) => hours * hourPx >= TICK_WIDTH_PX) ?? 168;
    const stride = Math.ceil(TICK_WIDTH_PX / (spacing * hourPx));
    const ticks = this.board.ticks.filter(([, every]) => every >= spacing).filter((_, index) => index % stride === 0);
    return { tickvals: ticks.map(([hour]) => hour), ticktext: ticks.map(([, , label]) => label) };
  }

  // Give bars their names, and fade those of other calls than the picked one.
  #dress(trace, layout, hourPx) {
    const [from, to] = this.range;
    const rowPx = (layout.height - layout.margin.t - layout.margin.b) / Math.abs(layout.yaxis.range[0] - layout.yaxis.range[1]);
    const mostLines = Math.max(1, Math.floor((rowPx * trace.width) / LINE_HEIGHT_PX));
    const text = trace.meta.names.map((name, index) => {
      const visibleH = Math.min(to, trace.base[index] + trace.x[index]) - Math.max(from, trace.base[index]);
      return name && visibleH > 0 ? fitted(name, visibleH * hourPx - 3, mostLines) : "";
    });
    const own = trace.customdata.flatMap((key, index) => (key === this.picked ? [index] : []));
    return { ...trace, text, selectedpoints: this.picked === null ? null : own };
  }

  #listen(place) {
    place.on("plotly_click", ({ points: [{ customdata: key }] }) => {
      if (key) this.pick(key === this.picked ? null : key);
    });
    place.on("plotly_relayout", (change) => {
      if (Object.keys(change).some((name) => name.startsWith("xaxis.range"))) this.show(place.layout.xaxis.range);
    });
    place.on("plotly_doubleclick", () => this.show(this.board.views.ships));
  }
}
