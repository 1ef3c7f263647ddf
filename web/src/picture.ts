// Shows the library's picture, which has two panels side by side and a legend below.
//
// Each panel becomes an image of its own, so that a narrow screen can stack them, and the legend becomes text that
// wraps. Nothing in an image can run or load anything.

import { save } from "./copying.js";
import { button, byId, create } from "./dom.js";
import type { Formula, Picture } from "./messages.js";
import { typeset } from "./typeset.js";

/** The room for a panel and its labels, in the picture's units. */
const PANEL = { width: 480, height: 484 };
const MOST_LEGEND_ENTRIES = 24;

function panel(whole: Element, group: Element, index: number): HTMLImageElement {
  const svg = whole.cloneNode() as Element;
  svg.setAttribute("viewBox", `${index * PANEL.width} 0 ${PANEL.width} ${PANEL.height}`);
  for (const [name, size] of Object.entries(PANEL)) svg.setAttribute(name, String(size));
  svg.append(group);
  const image = new Image(PANEL.width, PANEL.height);
  image.alt = group.querySelector("[font-weight]")?.textContent ?? "";
  image.src = URL.createObjectURL(new Blob([new XMLSerializer().serializeToString(svg)], { type: "image/svg+xml" }));
  return image;
}

function legendEntry(text: Element, formula: Formula | undefined): HTMLElement {
  const swatch = create("span");
  swatch.className = "swatch";
  swatch.style.backgroundColor = text.previousElementSibling?.getAttribute("stroke") ?? "";
  const entry = text.textContent;
  // The library shortens a long factor, and that stays as it is.
  if (!formula || !entry.startsWith(formula.plain)) return create("span", swatch, entry);
  return create("span", swatch, typeset(create("span"), formula), entry.slice(formula.plain.length));
}

/** Shows these in place of the picture, or nothing at all if there are none. */
export function showCaption(...contents: (Node | string)[]): void {
  for (const image of byId("panels").querySelectorAll("img")) URL.revokeObjectURL(image.src);
  byId("panels").replaceChildren();
  byId("caption").replaceChildren(...contents);
  byId("picture").hidden = contents.length === 0;
}

export function showPicture({ svg, legend }: Picture, title?: string): void {
  const whole = new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
  const entries = [...whole.querySelectorAll(":scope > text")];
  const left = entries.length - MOST_LEGEND_ENTRIES;
  showCaption(
    ...(title === undefined ? [] : [create("span", title)]),
    ...entries.slice(0, MOST_LEGEND_ENTRIES).map((entry, index) => legendEntry(entry, legend[index])),
    ...(left > 0 ? [create("span", `and ${left} more`)] : []),
    button("Save the picture", () => {
      save(svg, "rootfactor.svg");
    }),
  );
  byId("panels").append(...[...whole.querySelectorAll(":scope > g")].map((group, index) => panel(whole, group, index)));
}
