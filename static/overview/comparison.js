// The comparison page: choosing the rival plan and the layout, and picking a call.

const page = document.querySelector(".comparison");
const element = page.querySelector(".board");
const failure = page.querySelector("[data-failure]");
const { Board } = await import(element.dataset.module);
const board = new Board(element);
const rows = [...page.querySelectorAll("tr[data-call]")];

function press(button) {
  for (const other of button.parentElement.children) other.setAttribute("aria-pressed", other === button);
}

async function compareWith(rival) {
  page.dataset.against = rival;
  for (const part of page.querySelectorAll("[data-rival]")) part.hidden = part.dataset.rival !== rival;
  element.setAttribute("aria-busy", "true");
  try {
    const response = await fetch(`${element.dataset.source}?against=${rival}`);
    if (!response.ok) throw new Error(response.statusText);
    const charts = await response.json();
    // A slow answer must not replace that to a later click.
    if (page.dataset.against === rival) await board.load(charts);
    failure.hidden = true;
  } catch (error) {
    failure.hidden = false;
    throw error;
  }
}

element.addEventListener("pick", ({ detail: key }) => {
  for (const row of rows) row.querySelector("button").setAttribute("aria-pressed", row.dataset.call === key);
  const chip = page.querySelector("[data-unpick]");
  chip.hidden = key === null;
  chip.firstElementChild.textContent = rows.find((row) => row.dataset.call === key)?.dataset.label ?? "";
});

page.addEventListener("click", ({ target }) => {
  if (target.closest("a")) return;
  const button = target.closest("button");
  const key = target.closest("tr[data-call]")?.dataset.call;
  if (key) {
    board.pick(key === board.picked ? null : key);
  } else if (button?.dataset.compare) {
    press(button);
    history.replaceState(null, "", `?against=${button.dataset.compare}`);
    compareWith(button.dataset.compare);
  } else if (button?.matches("[data-wide]")) {
    button.setAttribute("aria-pressed", element.classList.toggle("wide"));
    if (board.board) board.draw();
  } else if (button?.matches("[data-unpick]")) {
    board.pick(null);
  }
});

document.addEventListener("keydown", (event) => {
  if (event.key === "Escape" && board.picked !== null) board.pick(null);
});

page.querySelector("[data-find]").addEventListener("input", ({ target }) => {
  const wanted = target.value.trim().toLowerCase();
  for (const row of rows) row.hidden = !row.cells[0].textContent.toLowerCase().includes(wanted);
});

compareWith(page.dataset.against);
