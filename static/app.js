// Behaviour that every page shares. Pages carry no inline script, so they ask for it by attribute.

// <form data-confirm="Question?"> asks before it is sent.
document.addEventListener("submit", (event) => {
  const question = event.target.dataset.confirm;
  if (question && !window.confirm(question)) event.preventDefault();
});

// A viewer may read a form of stored values, but not fill it in.
for (const form of document.querySelectorAll('.read-only form[method="post"]:has(.save-bar)')) {
  for (const control of form.elements) control.disabled = true;
}

// A form that comes back with faults opens at the first of them, clear of the bar at its foot.
const firstFault = document.querySelector('[aria-invalid="true"]');
firstFault?.focus();
firstFault?.scrollIntoView({ block: "center" });

document.querySelector("[data-print]")?.addEventListener("click", () => window.print());

// <button data-back hidden> appears if there is a page to go back to.
for (const button of document.querySelectorAll("[data-back]")) {
  button.hidden = history.length < 2;
  button.addEventListener("click", () => history.back());
}
