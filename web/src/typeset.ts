// Turns mathematics and messages into elements.

import katex from "katex";

import { create } from "./dom.js";
import type { Formula } from "./messages.js";

export function typeset<E extends HTMLElement>(element: E, { plain, latex }: Formula, style = ""): E {
  element.textContent = plain;
  if (latex === undefined) return element;
  try {
    // Without trust, no command can make a link, load an image or set an attribute.
    katex.render(style + latex, element, { trust: false, strict: "ignore", maxSize: 10, maxExpand: 2000 });
  } catch {
    element.textContent = plain;
  }
  return element;
}

/** A message of the library, with what it quotes in backticks set as code. */
export function prose(message: string): (HTMLElement | string)[] {
  return message.split(/`([^`]+)`/).map((piece, index) => (index % 2 === 1 ? create("code", piece) : piece));
}
