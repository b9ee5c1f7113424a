// Redraws a run's progress until it ends. The run's own address then leads to the outcome.

const PAUSE_MS = 400;
const panel = document.getElementById("progress");
const offline = document.getElementById("offline");
const spoken = document.getElementById("spoken");

async function refresh() {
  try {
    const response = await fetch(panel.dataset.source, { cache: "no-store" });
    if (response.status === 204 || (response.status >= 400 && response.status < 500)) {
      location.replace(location.pathname);
      return;
    }
    offline.hidden = response.ok;
    if (response.ok) show(await response.text());
  } catch {
    offline.hidden = false;
  }
  setTimeout(refresh, PAUSE_MS);
}

let shown = "";

function show(html) {
  // Redrawing the same thing would restart the waiting bar's animation.
  if (html === shown) return;
  panel.innerHTML = shown = html;
  // A screen reader hears each stage once, and not every new figure.
  const stage = panel.querySelector("h2").textContent;
  if (spoken.textContent !== stage) spoken.textContent = stage;
}

refresh();
