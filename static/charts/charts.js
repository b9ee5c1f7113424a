// Draws a board of charts (app/charts/board.py) with one time axis and one picked call.
//
// Inside the board's element:
//   [data-chart="berths"][data-plan="fixed"]   is drawn, unless it is hidden
//   button[data-zoom="0.5"], [data-pan="-0.4"], [data-view="all"]   move the time axis
// The element is aria-busy while it draws. It fires "pick", with a call's key or null as detail.

const CONFIG = { displayModeBar: false, doubleClick: false, showTips: false };
const TICK_SPACINGS_H = [1, 3, 6, 12, 24, 48, 168];
const TICK_WIDTH_PX = 37;
const SHORTEST_VIEW_H = 6;
const LINE_HEIGHT_PX = 12.5;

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

// A name lies level in its bar, or stands upright if more of it can be read that way.
function barLabel(name, widthPx, heightPx) {
  const lines = (px) => Math.floor((px + 2) / LINE_HEIGHT_PX);
  const legible = (text) => text.replace(/<br>|[. ]/g, "").length;
  const level = fitted(name, widthPx - 3, lines(heightPx));
  const upright = lines(widthPx) ? fitted(name, heightPx - 3, lines(widthPx)) : "";
  return legible(upright) > legible(level) ? { upright } : { level };
}

function offScreenPx(place) {
  const { top, bottom } = place.getBoundingClientRect();
  return Math.max(0, top - window.innerHeight, -bottom);
}

export class Board {
  picked = null;
  #turn = 0;

  constructor(element) {
    this.element = element;
    element.addEventListener("click", (event) => this.#steer(event.target.closest("button")?.dataset ?? {}));
    let width = element.clientWidth;
    new ResizeObserver(() => {
      if (this.board && width !== element.clientWidth) this.draw();
      width = element.clientWidth;
    }).observe(element);
  }

  /** Show new charts. The reader's zoom and picked call stay. */
  load(board) {
    const zoomed = this.board && String(this.range) !== String(this.board.views.opening);
    this.board = board;
    return this.show(zoomed ? this.range : board.views.opening);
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

  /** Those on the screen first, one at a time: with hundreds of calls each takes a while. */
  async draw() {
    const turn = ++this.#turn;
    const places = [...this.element.querySelectorAll("[data-chart]")].filter((place) => place.offsetParent);
    this.element.setAttribute("aria-busy", "true");
    for (const place of places.sort((one, other) => offScreenPx(one) - offScreenPx(other))) {
      await new Promise((resume) => setTimeout(resume));
      if (turn !== this.#turn) return;
      await this.#drawChart(place);
    }
    if (turn === this.#turn) this.element.setAttribute("aria-busy", "false");
  }

  #steer({ zoom, pan, view }) {
    if (!this.board) return;
    const [from, to] = this.range;
    const middle = (from + to) / 2;
    if (view) this.show(this.board.views[view]);
    if (zoom) this.show([middle - (middle - from) * zoom, middle + (to - middle) * zoom]);
    if (pan) this.show([from + (to - from) * pan, to + (to - from) * pan]);
  }

  async #drawChart(place) {
    const chart = this.board.charts[place.dataset.plan]?.[place.dataset.chart];
    if (!chart) return;
    const width = place.clientWidth;
    const layout = structuredClone(chart.layout);
    const hourPx = (width - layout.margin.l - layout.margin.r) / (this.range[1] - this.range[0]);
    const spots = Object.hasOwn(chart.spots, this.picked) ? chart.spots[this.picked] : [];
    Object.assign(layout.xaxis, { range: [...this.range] }, this.#ticks(hourPx));
    Object.assign(layout, { width, shapes: [...(layout.shapes ?? []), ...spots] });
    const data = chart.data.flatMap((trace) => (trace.meta?.names ? this.#dress(trace, layout, hourPx) : trace));
    const isNew = !place.on;
    await Plotly.react(place, data, layout, CONFIG);
    if (isNew) this.#listen(place);
  }

  #ticks(hourPx) {
    const spacing = TICK_SPACINGS_H.find((hours) => hours * hourPx >= (hours < 24 ? 1.4 : 1) * TICK_WIDTH_PX) ?? 168;
    const stride = Math.ceil(TICK_WIDTH_PX / (spacing * hourPx));
    const ticks = this.board.ticks.filter(([, every]) => every >= spacing).filter((_, index) => index % stride === 0);
    // With a line at each midnight, a day's name goes between its two lines.
    const shiftH = spacing === 24 ? 12 : 0;
    const hasRoom = (hour) => (this.range[1] - hour - shiftH) * hourPx > 10;
    return {
      tickvals: ticks.map(([hour]) => hour),
      ticktext: ticks.map(([hour, , label]) => (hasRoom(hour) ? label : "")),
      ticklabelshift: Math.round(shiftH * hourPx),
    };
  }

  // Give bars their names, and fade those of other calls than the picked one.
  #dress(trace, layout, hourPx) {
    const [from, to] = this.range;
    const [bottom, top] = layout.yaxis.range;
    const heightPx = (trace.width * (layout.height - layout.margin.t - layout.margin.b)) / (bottom - top);
    // Cut each bar to the view, so that its name stands in the part that can be seen.
    const base = trace.base.map((begins) => Math.max(from, begins));
    const x = trace.x.map((hours, index) => Math.max(0, Math.min(to, trace.base[index] + hours) - base[index]));
    const labels = trace.meta.names.map((name, index) => {
      if (!name || !x[index]) return {};
      return trace.meta.overhang ? { level: literal(name) } : barLabel(name, x[index] * hourPx, heightPx);
    });
    const faded = trace.customdata.map((key) => this.picked !== null && key !== this.picked);
    const bars = {
      ...trace,
      base,
      x,
      text: labels.map(({ level }) => level ?? ""),
      marker: { ...trace.marker, opacity: faded.map((is) => (is ? 0.35 : 1)) },
      textfont: { ...trace.textfont, color: faded.map((is) => (is ? layout.font.color : trace.textfont.color)) },
    };
    if (!labels.some(({ upright }) => upright)) return bars;
    // A trace has one text angle, so the upright names ride on an invisible copy.
    const text = labels.map(({ upright }) => upright ?? "");
    return [bars, { ...bars, text, textangle: -90, marker: { opacity: 0 }, hoverinfo: "skip" }];
  }

  #listen(place) {
    place.on("plotly_click", ({ points: [{ customdata: key }] }) => {
      if (key) this.pick(key === this.picked ? null : key);
    });
    place.on("plotly_relayout", (change) => {
      if (Object.keys(change).some((name) => name.startsWith("xaxis.range"))) this.show(place.layout.xaxis.range);
    });
    place.on("plotly_doubleclick", () => this.show(this.board.views.opening));
  }
}
