// The berth plan's sheets. They have the paper's size on the screen too, so printing redraws nothing.

const element = document.querySelector(".sheets");
const { Board } = await import(element.dataset.module);
document.querySelector("[data-print]").addEventListener("click", () => window.print());
await new Board(element).load(JSON.parse(element.querySelector("script").textContent));
