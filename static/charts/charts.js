// Draws a board of charts (app/charts/board.py) with one time axis and one picked call.
//
// Inside the board's element:
//   [data-chart="berths"][data-plan="fixed"]   is drawn, unless it is hidden
//   button[data-zoom="0.5"], [data-pan="-0.4"], [data-view="all"]   move the time axis
//   input[data-scroll]   moves it too
//   [data-chart][data-range="0,168"]   keeps these hours, and fills its own height: for paper
//   [data-failure]   is shown when the charts cannot be fetched from the element's data-source
// The element is aria-busy while it draws. It fires "load", and "pick" with a call's key or null as
// detail. A chart fires "drawn", and then has a `scale` from its axes to pixels.

import { barLabel, literal } from "./labels.js";

const CONFIG = { displayModeBar: false, doubleClick: false, showTips: false };
const TICK_SPACINGS_H = [1, 3, 6, 12, 24, 48, 168];
const TICK_WIDTH_PX = 37;
const SHORTEST_VIEW_H = 6;

function offScreenPx(place) {
  const { top, bottom } = place.getBoundingClientRect();
  return Math.max(0, top - window.innerHeight, -bottom);
}

// The frame of a chart's first panel, whose heights count from the top.
function scaleOf({ width, height, margin, yaxis: { range: [bottom, top], domain = [0, 1] } }, [from, to]) {
  const frame = { left: margin.l, top: margin.t, width: width - margin.l - margin.r, height: (height - margin.t - margin.b) * (domain[1] - domain[0]) };
  return { frame, firstHour: from, hourPx: frame.width / (to - from), firstHeight: top, heightPx: frame.height / (bottom - top) };
}

// A trace with only some of its bars. Plotly spends as long on a bar that cannot be seen as on any other.
function withBars(trace, isKept) {
  const kept = (values) => (Array.isArray(values) ? values.filter((_, index) => isKept(index)) : values);
  const each = (part) => Object.fromEntries(Object.entries(part).map(([name, values]) => [name, kept(values)]));
  return { ...each(trace), marker: each(trace.marker), textfont: each(trace.textfont) };
}

export class Board {
  picked = null;
  #turn = 0;

  constructor(element) {
    this.element = element;
    element.addEventListener("click", (event) => this.#steer(event.target.closest("button")?.dataset ?? {}));
    this.scroller = element.querySelector("[data-scroll]");
    this.scroller?.addEventListener("input", ({ target: { valueAsNumber: from } }) => this.show([from, from + this.range[1] - this.range[0]]));
    let width = element.clientWidth;
    new ResizeObserver(() => {
      if (this.board && width !== element.clientWidth) this.draw();
      width = element.clientWidth;
    }).observe(element);
  }

  /** The charts from the server, to `load`. Null if they did not come. */
  async fetch(query = "") {
    this.element.setAttribute("aria-busy", "true");
    try {
      const response = await fetch(this.element.dataset.source + query, { cache: "no-store" });
      if (!response.ok) throw new Error(response.statusText);
      return await response.json();
    } catch {
      this.element.querySelector("[data-failure]").hidden = false;
      this.element.setAttribute("aria-busy", "false");
      return null;
    }
  }

  /** Show the charts that came with the page. */
  loadOwn() {
    return this.load(JSON.parse(this.element.querySelector("script").textContent));
  }

  /** Show new charts. The reader's zoom and picked call stay; if `steady`, so does the first view. */
  load(board, steady = false) {
    const stays = this.board && (steady || String(this.range) !== String(this.board.views.opening));
    this.board = board;
    this.element.dispatchEvent(new Event("load"));
    return this.show(stays ? this.range : board.views.opening);
  }

  chartAt(place) {
    return this.board?.charts[place.dataset.plan]?.[place.dataset.chart];
  }

  /** Bring these hours into view, if none of them is. */
  reveal([from, to]) {
    const half = (this.range[1] - this.range[0]) / 2;
    if (to <= this.range[0] || from >= this.range[1]) this.show([(from + to) / 2 - half, (from + to) / 2 + half]);
  }

  /** Move all the time axes, no farther than the plans reach. */
  show([from, to]) {
    const [first, last] = this.board.views.all;
    const length = Math.min(Math.max(to - from, SHORTEST_VIEW_H), last - first);
    const start = Math.min(Math.max((from + to - length) / 2, first), last - length);
    this.range = [start, start + length];
    if (this.scroller) Object.assign(this.scroller, { min: first, max: last - length, value: start, disabled: length >= last - first });
    return this.draw();
  }

  pick(key, reveals = true) {
    this.picked = key;
    this.element.dispatchEvent(new CustomEvent("pick", { detail: key }));
    if (!this.board) return;
    const { spots } = Object.values(this.board.charts)[0].berths;
    const stay = Object.hasOwn(spots, key) && spots[key][0];
    if (stay && reveals) this.reveal([stay.x0, stay.x1]);
    this.draw();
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
    const chart = this.chartAt(place);
    if (!chart) return;
    const onPaper = "range" in place.dataset;
    const range = onPaper ? place.dataset.range.split(",").map(Number) : [...this.range];
    const layout = { ...structuredClone(chart.layout), width: place.clientWidth };
    if (onPaper) layout.height = Math.min(place.clientHeight, 2.5 * layout.height);
    const scale = scaleOf(layout, range);
    const spots = Object.hasOwn(chart.spots, this.picked) ? chart.spots[this.picked] : [];
    Object.assign(layout.xaxis, { range }, this.#ticks(range, scale.hourPx));
    layout.shapes = [...(layout.shapes ?? []), ...spots];
    const data = chart.data.filter((trace) => trace.x?.length !== 0).flatMap((trace) => (trace.meta?.names ? this.#dress(trace, layout, scale, onPaper) : trace));
    const isNew = !place.on;
    await Plotly.react(place, data, layout, { ...CONFIG, staticPlot: onPaper });
    if (isNew) this.#listen(place);
    place.scale = scale;
    place.dispatchEvent(new Event("drawn"));
  }

  #ticks(range, hourPx) {
    const spacing = TICK_SPACINGS_H.find((hours) => hours * hourPx >= (hours < 24 ? 1.4 : 1) * TICK_WIDTH_PX) ?? 168;
    const stride = Math.ceil(TICK_WIDTH_PX / (spacing * hourPx));
    const ticks = this.board.ticks.filter(([, every]) => every >= spacing).filter((_, index) => index % stride === 0);
    // With a line at each midnight, a day's name goes between its two lines.
    const shiftH = spacing === 24 ? 12 : 0;
    const hasRoom = (hour) => (range[1] - hour - shiftH) * hourPx > 10;
    return {
      tickvals: ticks.map(([hour]) => hour),
      ticktext: ticks.map(([hour, , label]) => (hasRoom(hour) ? label : "")),
      ticklabelshift: Math.round(shiftH * hourPx),
    };
  }

  // Give bars their names, and fade those of other calls than the picked one.
  #dress(trace, layout, { hourPx, heightPx }, onPaper) {
    const [from, to] = layout.xaxis.range;
    // Cut each bar to the view, so that its name stands in the part that can be seen.
    const base = trace.base.map((begins) => Math.max(from, begins));
    const x = trace.x.map((hours, index) => Math.max(0, Math.min(to, trace.base[index] + hours) - base[index]));
    const labels = trace.meta.names.map((name, index) => {
      if (!name || !x[index]) return {};
      return trace.meta.overhang ? { level: literal(name) } : barLabel(name, trace.meta.lines[index], x[index] * hourPx, trace.width[index] * heightPx, onPaper);
    });
    const faded = trace.customdata.map((key) => this.picked !== null && key !== this.picked);
    const bars = {
      ...trace,
      base,
      x,
      text: labels.map(({ level }) => level ?? ""),
      marker: { ...trace.marker, opacity: faded.map((is) => (is ? 0.45 : 1)) },
      textfont: {
        size: labels.map(({ size }) => size ?? trace.textfont.size),
        color: faded.map((is) => (is ? layout.font.color : trace.textfont.color)),
      },
    };
    // The first always stays, so that the trace keeps its axes.
    const inView = withBars(bars, (index) => x[index] || !index);
    if (!labels.some(({ upright }) => upright)) return inView;
    // A trace has one text angle, so the upright names ride on an invisible copy.
    const text = labels.map(({ upright }) => upright ?? "");
    return [inView, withBars({ ...bars, text, textangle: -90, marker: { opacity: 0 }, hoverinfo: "skip" }, (index) => text[index])];
  }

  #listen(place) {
    place.on("plotly_click", ({ points: [{ customdata: key }] }) => {
      if (key) this.pick(key === this.picked ? null : key, false);
    });
    place.on("plotly_relayout", (change) => {
      if (Object.keys(change).some((name) => name.startsWith("xaxis.range"))) this.show(place.layout.xaxis.range);
    });
    place.on("plotly_doubleclick", () => this.show(this.board.views.opening));
  }
}
