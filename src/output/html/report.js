// Sorts and filters the cards, copies text and saves drawings. The page reads well without it.
"use strict";

const cards = Array.from(document.querySelectorAll("article"));
const sortButtons = Array.from(document.querySelectorAll("button[data-sort]"));

/** @type {(selector: string, action: (element: Element) => void) => void} */
const onClick = (selector, action) => {
  for (const element of document.querySelectorAll(selector)) element.addEventListener("click", () => action(element));
};

let sortKey = "rank";
let direction = 1;
onClick("button[data-sort]", (button) => {
  const key = button.getAttribute("data-sort") ?? "rank";
  direction = key === sortKey ? -direction : key === "rank" ? 1 : -1;
  sortKey = key;
  /** @type {(card: Element) => number} */
  const value = (card) => Number(card.getAttribute(`data-${key}`));
  document.getElementById("motifs")?.append(...[...cards].sort((a, b) => direction * (value(a) - value(b))));
  for (const other of sortButtons) other.setAttribute("aria-pressed", String(other === button));
});

const filter = document.querySelector("input");
filter?.addEventListener("input", () => {
  const words = filter.value.toLowerCase().split(/\s+/);
  for (const card of cards) {
    const text = Array.from(card.querySelectorAll("h2, .implications, .facts, pre, figure"), (part) => part.textContent).join(" ");
    card.hidden = !words.every((word) => text.toLowerCase().includes(word));
  }
  const shown = cards.filter((card) => !card.hidden).length;
  document.getElementById("shown")?.replaceChildren(shown < cards.length ? `${shown} of ${cards.length} shown` : "");
});

// A box leads to its table even if the filter has hidden that.
onClick("svg a", () => {
  if (!filter?.value) return;
  filter.value = "";
  filter.dispatchEvent(new Event("input"));
});

const NOTICE_MILLISECONDS = 2000;
for (const button of document.querySelectorAll("button.copy")) {
  const caption = button.textContent ?? "";
  let timer = 0;
  /** @type {(notice: string) => void} */
  const showBriefly = (notice) => {
    button.replaceChildren(notice);
    clearTimeout(timer);
    timer = setTimeout(() => button.replaceChildren(caption), NOTICE_MILLISECONDS);
  };
  button.addEventListener("click", async () => {
    const text = button.nextElementSibling;
    if (!text) return;
    // Where the clipboard is closed to the page, the text is at least selected.
    getSelection()?.selectAllChildren(text);
    try {
      await navigator.clipboard.writeText(text.textContent ?? "");
      showBriefly("Copied");
    } catch {
      showBriefly("Selected: now copy it");
    }
  });
}

onClick("button.save", (button) => {
  const drawing = button.closest("article, section")?.querySelector("svg");
  if (!drawing) return;
  const link = document.createElement("a");
  link.href = `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(drawing))}`;
  link.download = `${button.closest("article, section")?.id}.svg`;
  link.click();
});
