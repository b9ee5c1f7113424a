// <button data-copy="id"> copies the text of that input.

for (const button of document.querySelectorAll("[data-copy]")) {
  button.addEventListener("click", async () => {
    const input = document.getElementById(button.dataset.copy);
    input.select();
    // The clipboard is offered only to a page on HTTPS or on this computer.
    const copied = await navigator.clipboard?.writeText(input.value).then(() => true, () => false);
    button.textContent = copied ? "Copied" : "Press Ctrl+C";
  });
}
