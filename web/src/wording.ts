// Words for people.

import type { Wording } from "rootfactor";

/** What the library's advice calls the page's fields. */
export const WORDING: Wording = {
  variables: "the option “Variables”",
  gaussianField: "the number field I",
  complexNumbers: "the complex numbers, with noise",
  complexListed: "the complex numbers",
  tolerance: "inexact coefficients, with a tolerance such as 1e-6",
  relative: "a tolerance relative to each coefficient",
  expansionVariable: "the field “In”",
};

/** The most characters of a message. */
export const LONGEST_MESSAGE = 1000;

/** The start and the end of a text that is longer than `most`. */
export function clipped(text: string, most: number): string {
  return text.length <= most ? text : `${text.slice(0, most * 0.7)} … ${text.slice(-most * 0.2)}`;
}

export function counted(count: number, noun: string): string {
  return `${count === 0 ? "No" : count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}
