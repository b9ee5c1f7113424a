// The terminal form works without this script. With it, adding or removing a row keeps the
// page where it is, and names are carried to the distance table as they are typed.

const form = document.getElementById("terminal");
let unsaved = "unsaved" in form.dataset;

const timeZone = document.getElementById("timezone");
if (!timeZone.value && !unsaved) timeZone.value = Intl.DateTimeFormat().resolvedOptions().timeZone;

form.addEventListener("input", ({ target }) => {
  unsaved = true;
  for (const label of form.querySelectorAll(`[data-follows="${target.name}"]`)) {
    label.textContent = target.value;
  }
});

form.addEventListener("submit", (event) => {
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

function lock(locked) {
  for (const control of form.elements) control.disabled = locked;
}

async function changeRows(button) {
  const body = new URLSearchParams(new FormData(form, button));
  // Anything typed before the answer comes would be lost with the old rows.
  lock(true);
  try {
    const response = await fetch(form.action, { method: "POST", body });
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    form.replaceChildren(...page.getElementById(form.id).childNodes);
  } catch (error) {
    const status = document.getElementById("form-status");
    status.className = "error";
    status.textContent = `That did not work (${error.message}). What you typed is still here.`;
  }
  lock(false);
  const next = form.querySelector("[autofocus]");
  next?.focus();
  next?.select?.();
}
