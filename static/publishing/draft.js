// A draft. Picking a call opens its editor. Each change replaces the page's [data-live] parts,
// so that the charts keep their zoom.

import { Dragging } from "./drag.js";
import { ShipGesture, WindowGesture } from "./gestures.js";
import { board, markRows, page } from "./plan.js";

const { element } = board;
const failure = page.querySelector("[data-failure]");
const version = () => document.getElementById("standing")?.dataset.version;
const editing = () => document.getElementById("editor")?.dataset.picked || null;
const PINS = { berth: "berth", position_m: "berth", cranes: "cranes", berthing: "time", order: "order", zone: "zone", opens: "window", closes: "window" };

// One request at a time, in the order asked, so that a slow answer never replaces a later one.
let pending = Promise.resolve();
let waiting = 0;
function inTurn(work) {
  page.setAttribute("aria-busy", ++waiting > 0);
  pending = pending
    .then(work)
    .then(() => true, () => false)
    .then((done) => {
      failure.hidden = done;
      page.setAttribute("aria-busy", --waiting > 0);
    });
}

let charted = null;
async function loadCharts() {
  const wanted = version();
  const charts = await board.fetch();
  if (!charts || wanted !== version()) return;
  // After an edit the axis stays, or the ship that was just dropped would jump.
  const drawing = board.load(charts, true);
  charted = wanted;
  await drawing;
}

async function parsed(response) {
  return new DOMParser().parseFromString(await response.text(), "text/html");
}

async function loadTable() {
  const fresh = await parsed(await fetch(page.dataset.address, { cache: "no-store" }));
  if (fresh.getElementById("standing")?.dataset.version !== version()) return;
  document.getElementById("calls").replaceWith(fresh.getElementById("calls"));
  markRows();
}

async function show(response, dropped = false) {
  const fresh = await parsed(response);
  // Published or discarded meanwhile, or signed out: the page's own address tells which.
  if (!fresh.getElementById("standing")) return location.assign(page.dataset.address);
  const [before, focused] = [version(), document.activeElement];
  const changed = before !== fresh.getElementById("standing").dataset.version;
  const chartTop = element.getBoundingClientRect().top;
  for (const part of fresh.querySelectorAll("[data-live]")) document.getElementById(part.id).replaceWith(part);
  const legends = fresh.querySelectorAll(".legend");
  page.querySelectorAll(".legend").forEach((legend, index) => legend.replaceWith(legends[index]));
  // The notices above the chart change in height, and the chart must stay under the pointer.
  if (dropped) scrollBy(0, element.getBoundingClientRect().top - chartTop);
  (page.querySelector('[aria-invalid="true"]') ?? document.getElementById(focused.id))?.focus({ preventScroll: true });
  history.replaceState(null, "", `${page.dataset.address}?${new URLSearchParams({ call: editing() ?? "" })}`);
  if (editing() !== board.picked && dropped) board.pick(editing(), false);
  if (changed || dropped) Promise.all([loadCharts(), loadTable()]).catch(() => (failure.hidden = false));
}

element.addEventListener("pick", ({ detail: key }) => {
  if (key !== editing()) {
    const address = `${page.dataset.address}?brief&${new URLSearchParams({ call: key ?? "" })}`;
    inTurn(async () => show(await fetch(address, { cache: "no-store" })));
  }
});

page.addEventListener("submit", (event) => {
  const form = event.target;
  if (!form.matches("[data-in-place]")) return;
  event.preventDefault();
  // A second click would name a version that the first is replacing.
  if (waiting) return;
  const body = new URLSearchParams(new FormData(form, event.submitter));
  inTurn(async () => show(await fetch(`${form.action}?brief`, { method: "POST", body })));
});

// The order, the metres and the cranes of one berth mean nothing at another.
function followBerth({ form, value, selectedOptions: [option] }) {
  for (const name of ["order", "position_m", "cranes"]) {
    if (form.elements[name]) form.elements[name].value = option.defaultSelected ? form.elements[name].defaultValue : "";
  }
  for (const part of form.querySelectorAll("[data-at]")) part.hidden = !JSON.parse(part.dataset.at).includes(value);
}

// A decision that is changed by hand is meant to stay, so its pin is ticked.
page.addEventListener("input", ({ target }) => {
  const pin = target.closest(".load-parts") ? "zone" : PINS[target.name];
  if (!target.closest("#editor") || !pin) return;
  target.form.querySelector(`[name="pin"][value="${pin}"]`).checked = true;
  if (target.name === "berth") followBerth(target);
});

function allowDragging() {
  const address = `${page.dataset.address}/drop`;
  const draft = {
    ready: () => charted === version() && !dropping,
    async ask(question) {
      const response = await fetch(`${address}?version=${version()}&${question}`, { cache: "no-store" }).catch(() => null);
      const answer = await response?.json().catch(() => null);
      return answer?.verdict ? answer : { verdict: "refused", says: "The server did not answer. Reload the page." };
    },
    drop(question) {
      dropping = true;
      const body = new URLSearchParams(`version=${version()}&${question}`);
      inTurn(() => fetch(`${address}?brief`, { method: "POST", body }).then((response) => show(response, true)).finally(() => (dropping = false)));
    },
  };
  let dropping = false;
  for (const [chart, Gesture, parts] of [["berths", ShipGesture, ["ship", "cranes"]], ["windows", WindowGesture, ["opens", "closes"]]]) {
    const place = page.querySelector(`[data-chart="${chart}"]`);
    if (place) new Dragging(board, place, Gesture, parts, draft);
  }
}

board.pick(editing());
if (!document.body.matches(".read-only")) allowDragging();
await loadCharts();
if (board.picked !== null) board.pick(board.picked);
