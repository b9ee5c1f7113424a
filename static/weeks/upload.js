// Uploading works without this script. It adds dropping a file, and a preview that keeps up.

const TYPING_PAUSE_MS = 450;

function offerDropping(form) {
  const input = form.elements.file;
  const zone = form.querySelector(".drop");
  const fits = () => {
    const tooLarge = input.files[0]?.size > Number(input.dataset.limit);
    document.getElementById("too-large").hidden = !tooLarge;
    return !tooLarge;
  };
  form.addEventListener("submit", (event) => fits() || event.preventDefault());
  input.addEventListener("change", fits);
  zone.addEventListener("dragover", (event) => {
    event.preventDefault();
    zone.classList.add("over");
  });
  zone.addEventListener("dragleave", () => zone.classList.remove("over"));
  zone.addEventListener("drop", (event) => {
    event.preventDefault();
    zone.classList.remove("over");
    input.files = event.dataTransfer.files;
    form.requestSubmit();
  });
}

// Swap in a newer preview, and leave the planner where they were.
function show(page) {
  const old = document.getElementById("preview");
  const fresh = page.getElementById("preview");
  const { id, selectionStart, selectionEnd } = document.activeElement;
  const hadFocus = old.contains(document.activeElement);
  for (const open of old.querySelectorAll("details[open]")) {
    page.getElementById(open.id)?.setAttribute("open", "");
  }
  old.replaceWith(fresh);
  const focused = hadFocus && document.getElementById(id);
  if (focused) {
    focused.focus({ preventScroll: true });
    if (typeof selectionStart === "number") focused.setSelectionRange(selectionStart, selectionEnd);
  }
  document.getElementById("name").placeholder = page.getElementById("name").placeholder;
  document.getElementById("save").ariaDisabled = page.getElementById("save").ariaDisabled;
  document.getElementById("state").textContent = page.getElementById("state").textContent;
}

function differsFromPreview(control) {
  if (control.options) return control.value !== (control.querySelector("[selected]")?.value ?? "");
  return control.value !== (control.defaultValue ?? control.value) || control.checked !== control.defaultChecked;
}

function keepPreviewCurrent(form) {
  const update = document.getElementById("update");
  let edits = 0;
  let timer;

  async function refresh() {
    const askedAt = edits;
    try {
      const response = await fetch(form.action, { method: "POST", body: new FormData(form) });
      const page = new DOMParser().parseFromString(await response.text(), "text/html");
      if (!page.getElementById("preview")) throw new Error(response.statusText);
      if (askedAt === edits) show(page);
    } catch {
      document.getElementById("preview").ariaBusy = "false";
      document.getElementById("state").textContent = "The preview could not be updated.";
      update.hidden = false;
    }
  }

  update.hidden = true;
  form.addEventListener("input", ({ target }) => {
    if (!target.closest("#preview")) return;
    edits += 1;
    document.getElementById("preview").ariaBusy = "true";
    clearTimeout(timer);
    timer = setTimeout(refresh, target.type === "text" ? TYPING_PAUSE_MS : 0);
  });
  form.addEventListener("submit", () => clearTimeout(timer));
  // A choice may have been made before this script arrived, or restored by the Back button.
  if ([...form.elements].some(differsFromPreview)) refresh();
}

const choose = document.getElementById("choose");
const upload = document.getElementById("upload");
if (choose) offerDropping(choose);
if (upload) keepPreviewCurrent(upload);
