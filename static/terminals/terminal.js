// The terminal form works without this script. With it, adding or removing a row keeps the
// page where it is, and the pictures and the folded settings follow the answers as they are typed.

const form = document.getElementById("terminal");
let unsaved = "unsaved" in form.dataset;
let edits = 0;
let drawn = 0;

const timeZone = document.getElementById("timezone");
if (!timeZone.value && !unsaved) timeZone.value = Intl.DateTimeFormat().resolvedOptions().timeZone;

form.addEventListener("input", ({ target }) => {
  unsaved = true;
  edits += 1;
  for (const label of form.querySelectorAll(`[data-follows="${target.name}"]`)) {
    label.textContent = target.value;
  }
});

form.addEventListener("submit", (event) => {
  edits += 1;
  unsaved = event.submitter?.name === "change";
  if (!unsaved) return;
  event.preventDefault();
  changeRows(event.submitter);
});

form.addEventListener("click", ({ target }) => {
  if ("discards" in target.dataset) unsaved = false;
});

window.addEventListener("beforeunload", (event) => {
  if (unsaved) event.preventDefault();
});

form.addEventListener("change", follow);

// A link to a setting opens the fold that holds it.
function unfold() {
  const target = document.getElementById(decodeURIComponent(location.hash.slice(1)));
  const fold = target?.closest("details");
  if (!fold) return;
  fold.open = true;
  target.scrollIntoView();
  target.focus();
}
window.addEventListener("hashchange", unfold);
unfold();

async function askServer(body) {
  const response = await fetch(form.action, { method: "POST", body });
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  const page = new DOMParser().parseFromString(await response.text(), "text/html");
  return page.getElementById(form.id);
}

// Saving works all of this out again, so an answer that is late or lost can be dropped.
async function follow() {
  const asked = ++edits;
  const body = new URLSearchParams(new FormData(form));
  body.set("change", "follow");
  const fresh = await askServer(body).catch(() => null);
  if (!fresh || asked < drawn) return;
  drawn = asked;
  const swap = (part) => document.getElementById(part.id)?.replaceChildren(...part.childNodes);
  fresh.querySelectorAll("[data-picture]").forEach(swap);
  const busy = asked !== edits || document.activeElement.closest("#each-block");
  if (busy || fresh.querySelector("p.error")) return;
  for (const input of fresh.querySelectorAll(".field input, input[type=radio]")) {
    const own = form.elements[input.name];
    const differs = own && own.value.trim() !== input.value;
    if (differs && (input.type !== "radio" || input.checked)) own.value = input.value;
  }
  fresh.querySelectorAll("#shown, #each-block").forEach(swap);
}

function lock(locked) {
  for (const control of form.elements) control.disabled = locked;
}

async function changeRows(button) {
  const body = new URLSearchParams(new FormData(form, button));
  drawn = edits;
  // Anything typed before the answer comes would be lost with the old rows.
  lock(true);
  try {
    const fresh = await askServer(body);
    for (const { id } of form.querySelectorAll("details[open]")) {
      fresh.querySelector(`#${id}`)?.setAttribute("open", "");
    }
    form.replaceChildren(...fresh.childNodes);
  } catch (error) {
    const status = document.getElementById("form-status");
    status.className = "error";
    status.textContent = `That did not work (${error.message}). What you typed is still here.`;
  }
  lock(false);
  const next = form.querySelector("[autofocus], [aria-invalid=true]");
  next?.focus();
  next?.select?.();
}
