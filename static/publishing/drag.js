// Dragging in a draft's berth and window charts, with the pointer or the keyboard.
// While it lasts, the server is asked what the drop would do. It then does the drop by the same rule.

const EDGE_PX = 7;
const CLICK_PX = 4;
const SIGNS = { fits: "✓", caution: "!", refused: "✕", asking: "…" };
const NAMES = {
  ship: (label) => `Move ${label}`,
  cranes: (label) => `Cranes of ${label}`,
  opens: (label) => `Opening of the window of ${label}`,
  closes: (label) => `Cut-off of ${label}`,
};

function make(tag, className, parent) {
  return parent.appendChild(Object.assign(document.createElement(tag), { className }));
}

/** The layer over one chart. `draft` has ready(), ask(fields) and drop(fields). */
export class Dragging {
  #gesture = null;
  #pointer = null;
  #answer = null;
  #asking = null;

  constructor(board, place, Gesture, parts, draft) {
    Object.assign(this, { board, place, Gesture, parts, draft });
    const figure = place.parentElement;
    this.layer = make("div", "drag-layer", figure);
    this.shadows = make("div", "", this.layer);
    this.handles = Object.fromEntries(parts.map((part) => [part, this.#handle(part)]));
    this.ghost = make("div", "ghost", this.layer);
    this.verdict = make("p", "drag-verdict", figure);
    this.verdict.setAttribute("role", "status");
    figure.addEventListener("pointerdown", (event) => this.#down(event), true);
    figure.addEventListener("pointermove", (event) => this.#move(event));
    figure.addEventListener("pointerup", () => this.#up());
    figure.addEventListener("pointercancel", () => this.#end());
    document.addEventListener("keydown", (event) => event.key === "Escape" && this.#gesture && (event.stopPropagation(), this.#end()), true);
    place.addEventListener("drawn", () => this.#paint());
    board.element.addEventListener("load", () => this.#end());
    this.#paint();
  }

  get #grips() {
    return this.board.chartAt(this.place)?.grips;
  }

  // The picked call has the handles. With none picked, the first ship in view takes the keyboard.
  get #held() {
    const calls = this.#grips?.calls ?? [];
    if (this.board.picked !== null) return calls.find((call) => call.key === this.board.picked);
    return this.parts.includes("ship") ? calls.find((call) => call.hours[1] > this.board.range[0]) : undefined;
  }

  #handle(part) {
    const handle = make("button", `handle ${part}`, this.layer);
    Object.assign(handle, { type: "button", id: `handle-${part}`, tabIndex: part === "cranes" ? -1 : 0 });
    handle.setAttribute("aria-describedby", "drag-keys");
    handle.addEventListener("keydown", (event) => this.#key(event, part));
    handle.addEventListener("keyup", ({ key }) => key === "Tab" && this.board.reveal(new this.Gesture(this.#held, this.#grips, part).sight));
    handle.addEventListener("blur", () => this.#pointer || this.#end());
    return handle;
  }

  #pixels({ hours, heights }) {
    const scale = this.place.scale;
    const [left, right] = hours.map((hour) => (hour - scale.firstHour) * scale.hourPx);
    const [top, bottom] = heights.map((height) => (height - scale.firstHeight) * scale.heightPx);
    return { left, top, width: Math.max(right - left, 3), height: bottom - top };
  }

  #put(element, box) {
    element.hidden = !box;
    if (box) for (const [name, px] of Object.entries(box)) element.style[name] = `${px}px`;
  }

  #partBox(call, part) {
    const box = this.#pixels(call);
    if (part === "ship") return box;
    if (part === "cranes" && (!call.cranes || box.width < 4 * EDGE_PX)) return null;
    const left = { cranes: box.left + box.width - EDGE_PX, opens: box.left - EDGE_PX, closes: box.left + box.width - EDGE_PX }[part];
    return { ...box, left, width: part === "cranes" ? EDGE_PX : 2 * EDGE_PX };
  }

  #under(event) {
    if (!this.place.scale) return null;
    const frame = this.layer.getBoundingClientRect();
    const [x, y] = [event.clientX - frame.left, event.clientY - frame.top];
    if (x < 0 || x > frame.width) return null;
    for (const call of this.#grips?.calls ?? []) {
      for (const part of this.parts.toReversed()) {
        const box = this.#partBox(call, part);
        if (box && x >= box.left && x <= box.left + box.width && y >= box.top && y <= box.top + box.height) return { call, part };
      }
    }
    return null;
  }

  #down(event) {
    // A finger scrolls the page, unless it is on the picked call's handle.
    const scrolls = event.pointerType === "touch" && !event.target.matches(".handle");
    const found = event.button === 0 && !scrolls && this.draft.ready() && this.#under(event);
    if (!found) return;
    // Plotly then sees no mousedown, and does not zoom.
    event.preventDefault();
    this.#end();
    this.place.parentElement.setPointerCapture(event.pointerId);
    this.#pointer = { ...found, x: event.pageX, y: event.pageY };
  }

  #move(event) {
    const pointer = this.#pointer;
    if (!pointer) return void (this.place.dataset.over = this.#under(event)?.part ?? "");
    const [x, y] = [event.pageX - pointer.x, event.pageY - pointer.y];
    if (!this.#gesture && Math.hypot(x, y) < CLICK_PX) return;
    if (!this.#gesture) Plotly.Fx.unhover(this.place);
    this.#gesture ??= new this.Gesture(pointer.call, this.#grips, pointer.part);
    this.#gesture.drag(x / this.place.scale.hourPx, y / this.place.scale.heightPx, this.place.scale);
    this.#ask();
  }

  #up() {
    const pointer = this.#pointer;
    if (!pointer) return;
    this.#pointer = null;
    if (this.#gesture) return this.#drop();
    this.board.pick(pointer.call.key === this.board.picked ? null : pointer.call.key);
    this.handles[pointer.part === "cranes" ? "ship" : pointer.part].focus({ preventScroll: true });
  }

  #key(event, part) {
    const call = this.#held;
    const way = { PageDown: 1, PageUp: -1 }[event.key];
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (way) {
      this.#end();
      const { calls } = this.#grips;
      this.board.pick(calls.at((calls.indexOf(call) + way) % calls.length).key);
    } else if (event.key === "Enter" || event.key === " ") {
      if (this.#gesture) this.#drop();
      else this.board.pick(call.key);
    } else {
      const gesture = this.#gesture ?? new this.Gesture(call, this.#grips, part);
      if (!gesture.press(event.key, event.shiftKey)) return;
      if (this.draft.ready()) {
        this.#gesture = gesture;
        this.board.reveal(gesture.sight);
        this.#ask();
      }
    }
    event.preventDefault();
  }

  get #question() {
    const fields = this.#gesture?.fields ?? {};
    return Object.keys(fields).length ? String(new URLSearchParams({ call: this.#gesture.call.key, ...fields })) : null;
  }

  // One question at a time, and then one about wherever the drag has got to.
  #ask() {
    this.#paint();
    this.#asking ??= (async () => {
      await null;
      for (let question; (question = this.#question) && question !== this.#answer?.question; this.#paint()) {
        const gesture = this.#gesture;
        const answer = await this.draft.ask(question);
        if (gesture === this.#gesture) this.#answer = { ...answer, question };
      }
      this.#asking = null;
    })();
    return this.#asking;
  }

  // A refused drop stays in view with its reason. From the keyboard it can be moved on.
  async #drop() {
    const gesture = this.#gesture;
    await this.#ask();
    if (gesture !== this.#gesture || !this.draft.ready()) return;
    if (!this.#question) return this.#end();
    if (this.#answer.verdict !== "refused") return this.draft.drop(this.#question);
    this.#answer.says = `Not changed. ${this.#answer.says.replace(/^Not changed\. /, "")}`;
    this.#paint();
  }

  #end() {
    this.#gesture = this.#pointer = this.#answer = null;
    this.#paint();
  }

  #paint() {
    const { scale } = this.place;
    this.layer.hidden = !scale;
    if (!scale) return;
    this.#put(this.layer, { ...scale.frame, top: scale.frame.top + this.place.offsetTop });
    const held = this.#held;
    this.layer.classList.toggle("picked", this.board.picked !== null);
    for (const [part, handle] of Object.entries(this.handles)) {
      this.#put(handle, held && this.#partBox(held, part));
      handle.setAttribute("aria-label", NAMES[part](held?.label ?? ""));
    }
    this.#paintGesture();
  }

  #paintGesture() {
    const question = this.#question;
    const answer = question && this.#answer;
    const state = answer?.question === question ? answer?.verdict : "asking";
    const [own, ...pushed] = answer?.boxes && this.parts.includes("ship") ? answer.boxes : [];
    const box = question && this.#pixels(own && state !== "asking" ? own : this.#gesture.box);
    this.#put(this.ghost, box);
    // The last answer stays until the next comes, so that the colour does not flicker.
    this.ghost.dataset.verdict = this.verdict.dataset.verdict = answer?.verdict ?? "asking";
    this.ghost.setAttribute("aria-busy", state === "asking");
    this.ghost.textContent = SIGNS[answer?.verdict ?? "asking"];
    this.shadows.replaceChildren();
    for (const one of pushed) this.#put(make("div", "shadow", this.shadows), this.#pixels(one));
    const text = answer ? `${SIGNS[answer.verdict]} ${answer.says}` : "";
    if (this.verdict.textContent !== text) this.verdict.textContent = text;
    if (!text) return;
    const { frame } = this.place.scale;
    const beside = this.#pixels({ hours: this.#gesture.sight, heights: [0, 0] }).left;
    const left = Math.max(0, Math.min(frame.left + beside, frame.left + frame.width - this.verdict.offsetWidth));
    const top = this.layer.offsetTop + box.top;
    const below = this.layer.getBoundingClientRect().top + box.top + box.height + this.verdict.offsetHeight + 16 < innerHeight;
    this.#put(this.verdict, { left, top: below ? top + box.height + 8 : top - this.verdict.offsetHeight - 8 });
  }
}
