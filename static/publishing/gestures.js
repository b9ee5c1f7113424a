// What a drag or a key asks for, in a draft's charts. Hours count from the plan's start, and heights
// are those of the chart's axis (app/charts/berths.py). Only the server says whether it can be had.
//
// A gesture has `box`, where to draw it; `sight`, the hours to keep in view; `fields`, which are
// empty until something has changed; `drag(hours, heights, scale)`, counted from where it began;
// and `press(key, fine)`.

const STILL_PX = 6;
const MAGNET_PX = 7;
const CRANE_PX = 22;
const TIME_STEP_H = 0.25;
const METRE_STEP = 5;
const SIDEWAYS = { ArrowLeft: -1, ArrowRight: 1 };
const UPRIGHT = { ArrowUp: -1, ArrowDown: 1 };
const MORE = { "+": 1, "=": 1, "-": -1 };

const clamp = (value, low, high) => Math.max(low, Math.min(value, high));
const rounded = (value, step) => Math.round(value / step) * step;
const nextMinute = (hour) => Math.ceil(hour * 60 - 1e-6) / 60;

function snapped(value, step, magnets, reach) {
  const [nearest] = magnets.filter((one) => Math.abs(one - value) <= reach).sort((a, b) => Math.abs(a - value) - Math.abs(b - value));
  return nearest ?? rounded(value, step);
}

// One step on, but no farther than the first magnet on the way.
function stepped(value, step, magnets) {
  const next = rounded(value + step, Math.abs(step));
  const passed = magnets.filter((one) => (one - value) / step > 1e-3 && (next - one) / step > 0);
  return step > 0 ? Math.min(next, ...passed) : Math.max(next, ...passed);
}

export class ShipGesture {
  constructor(call, grips, part) {
    Object.assign(this, { call, grips, part });
    this.#reset();
  }

  get fields() {
    const { call, lane } = this;
    const moved = lane.name !== call.berth;
    return {
      ...(moved && { berth: lane.name }),
      ...(lane.length && (moved || this.position !== call.position) && { position_m: this.position }),
      ...(this.hour !== call.hours[0] && { berthing_h: this.hour }),
      ...(!moved && this.cranes !== call.cranes && { cranes: this.cranes }),
    };
  }

  get box() {
    const { call, lane } = this;
    const at = (metre) => lane.top + ((lane.bottom - lane.top) * metre) / lane.length;
    return {
      hours: [this.hour, this.hour + call.hours[1] - call.hours[0]],
      heights: lane.length ? [at(this.position), at(this.position + this.#length)] : lane.stay,
    };
  }

  get sight() {
    return this.box.hours;
  }

  drag(hours, heights, { hourPx, heightPx }) {
    const { call, grips } = this;
    this.#reset();
    if (this.part === "cranes") {
      this.cranes = Math.max(1, call.cranes - Math.round((hours * hourPx) / CRANE_PX));
      return;
    }
    if (Math.abs(heights * heightPx) > STILL_PX) {
      const middle = (call.heights[0] + call.heights[1]) / 2 + heights;
      this.lane = grips.lanes.find((lane) => middle < lane.bottom + 6) ?? grips.lanes.at(-1);
    }
    if (Math.abs(hours * hourPx) > STILL_PX) this.hour += hours;
    if (this.lane.length && Math.abs(heights * heightPx) > STILL_PX) {
      const metres = this.lane.length / (this.lane.bottom - this.lane.top);
      const middle = ((call.heights[0] + call.heights[1]) / 2 + heights - this.lane.top) * metres;
      this.#lie(snapped(middle - this.#length / 2, METRE_STEP, this.#metreMagnets(), (MAGNET_PX * metres) / heightPx));
    }
    if (this.hour !== call.hours[0]) this.hour = snapped(this.hour, TIME_STEP_H, this.#hourMagnets(), MAGNET_PX / hourPx);
  }

  press(key, fine) {
    if (SIDEWAYS[key]) this.hour = stepped(this.hour, SIDEWAYS[key] * (fine ? TIME_STEP_H : 1), [this.call.hours[0], ...this.#hourMagnets()]);
    else if (UPRIGHT[key]) this.#shift(UPRIGHT[key], fine);
    else if (MORE[key] && this.cranes) this.cranes = Math.max(1, this.cranes + MORE[key]);
    else return false;
    return true;
  }

  get #length() {
    return this.call.length ?? 0;
  }

  #reset() {
    const { call } = this;
    this.lane = this.grips.lanes.find((lane) => lane.name === call.berth);
    Object.assign(this, { hour: call.hours[0], position: call.position, cranes: call.cranes });
  }

  #lie(position) {
    this.position = clamp(position, 0, Math.max(0, this.lane.length - this.#length));
  }

  // Along a quay, and from its end on to the next berth.
  #shift(way, fine) {
    const before = this.position;
    if (this.lane.length) this.#lie(stepped(before, way * (fine ? METRE_STEP : 25), [this.call.position ?? 0, ...this.#metreMagnets()]));
    if (this.lane.length && this.position !== before) return;
    const next = this.grips.lanes[this.grips.lanes.indexOf(this.lane) + way];
    if (!next) return;
    this.lane = next;
    if (next.length) this.#lie(way > 0 ? 0 : next.length);
  }

  #others() {
    return this.grips.calls.filter((one) => one.berth === this.lane.name && one.key !== this.call.key);
  }

  // Her ETA, and just after each ship that lies in her place.
  #hourMagnets() {
    const { clearance, changeover } = this.grips;
    const clashes = (one) =>
      !this.lane.length || (one.position < this.position + this.#length + clearance && this.position < one.position + one.length + clearance);
    return [this.call.eta, ...this.#others().filter(clashes).map((one) => nextMinute(one.hours[1] + changeover))];
  }

  // Just clear of each ship that is there at the same time.
  #metreMagnets() {
    const { clearance, changeover } = this.grips;
    const stay = this.call.hours[1] - this.call.hours[0];
    return this.#others()
      .filter((one) => one.hours[0] < this.hour + stay + changeover && this.hour < one.hours[1] + changeover)
      .flatMap((one) => [one.position - clearance - this.#length, one.position + one.length + clearance]);
  }
}

export class WindowGesture {
  constructor(call, _grips, part) {
    Object.assign(this, { call, part, end: part === "opens" ? 0 : 1 });
    this.hour = call.hours[this.end];
  }

  get fields() {
    return this.hour === this.call.hours[this.end] ? {} : { [`${this.part}_h`]: this.hour };
  }

  get box() {
    return { hours: this.call.hours.with(this.end, this.hour).sort((a, b) => a - b), heights: this.call.heights };
  }

  get sight() {
    return [this.hour - 1, this.hour + 1];
  }

  drag(hours) {
    this.hour = this.call.hours[this.end] + Math.round(hours);
  }

  press(key) {
    this.hour += SIDEWAYS[key] ?? 0;
    return key in SIDEWAYS;
  }
}
