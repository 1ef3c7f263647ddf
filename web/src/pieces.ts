// The pieces that the descriptions of all jobs are made of.

import type * as library from "rootfactor";

import { breakable, shortened, slashed } from "./latex.js";
import type { Formula, Table } from "./messages.js";
import { clipped, LONGEST_MESSAGE } from "./wording.js";

/** Whatever can be written in every format. */
type Spelled = Pick<library.Polynomial, "text">;

export const TOO_LONG = "The answer is too long to typeset whole, but a copy holds all of it.";
const FORMATS = {
  Text: "plain",
  LaTeX: "latex",
  Python: "python",
  SymPy: "sympy",
  Mathematica: "mathematica",
  FORM: "form",
} as const;
/** The most characters of LaTeX in a whole answer. */
export const LONGEST_FORMULA = 1500;
/** What follows a formula with named numbers in it. The page sets that apart, on lines that can break. */
const WHERE = { plain: "\nwhere ", latex: " \\quad \\text{where }" };
/** The most characters of LaTeX in one row. */
const LONGEST_CELL = 240;
const MOST_ROWS = 2000;
/** The most lines that say what names stand for, and the most names on one. */
const MOST_DEFINITIONS = 12;
const MOST_NAMES = 24;

export function remarks(answer: Pick<library.Roots, "remarks">): string[] {
  return answer.remarks.map(
    ({ isHint, message }) => `${isHint ? "Hint" : "Note"}: ${clipped(message, LONGEST_MESSAGE)}`,
  );
}

export function texts(answer: Spelled): Record<string, string> {
  return Object.fromEntries(Object.entries(FORMATS).map(([name, format]) => [name, answer.text(format)]));
}

/** An answer without its `where` lines, or nothing if it is too long to typeset. */
export function whole(answer: Spelled): Formula | undefined {
  const [plain = ""] = answer.text().split(WHERE.plain, 1);
  const [latex = ""] = answer.text("latex").split(WHERE.latex, 1);
  return latex.length <= LONGEST_FORMULA ? { plain, latex: breakable(slashed(latex)) } : undefined;
}

export function formula(f: Spelled, most = LONGEST_CELL): Formula {
  return { plain: clipped(f.text(), most), latex: shortened(f.text("latex"), most) };
}

export function words(value: string | number | bigint): Formula {
  return { plain: clipped(String(value), 2 * LONGEST_CELL).replace(/-/g, "−") };
}

/** The cells for the total degree of `f` in its first so many `variables`, and for the number of its terms. */
export function sizes({ terms }: library.Polynomial, variables: number): Formula[] {
  const total = ({ exponents }: library.Term): number => exponents.slice(0, variables).reduce((sum, e) => sum + e, 0);
  const degree = terms.reduce((most, term) => Math.max(most, total(term)), 0);
  return [words(terms.length > 0 ? degree : ""), words(terms.length)];
}

/**
 * Names a prime field, or the rationals with some `numbers`. Those need not come from the form's `choice`: the text
 * may bring a field of its own, with a radical or a pasted option.
 */
export function fieldName(modulus: bigint | undefined, numbers: string[], choice: string | undefined): string {
  if (modulus !== undefined) return `modulo ${clipped(String(modulus), 80)}`;
  if (numbers.length > 0) return `over ℚ(${clipped(numbers.join(", ").replace(/sqrt\((\d+)\)/g, "√$1"), 80)})`;
  return choice === "field" ? "over the given field" : "over the rationals";
}

/** How far an answer within a tolerance is from the input. */
export function nearness(
  answer: Pick<library.PartialFractions, "distance" | "denominatorDistance" | "relativeDistance">,
): string {
  const { distance = "0", denominatorDistance: below, relativeDistance } = answer;
  if (relativeDistance !== undefined) return `with each coefficient within ${relativeDistance} of its own size`;
  const sides = below === undefined ? distance : `${distance} in the numerator and ${below} in the denominator`;
  return `at a relative distance of at most ${sides}`;
}

export function table<T>(
  title: string,
  columns: string[],
  items: readonly T[],
  row: (item: T) => Formula[],
): Table | undefined {
  return items.length > 0
    ? { title, columns, rows: items.slice(0, MOST_ROWS).map(row), total: items.length }
    : undefined;
}

export function centre({ re, im }: library.Root): string {
  if (im === "0") return re;
  return re === "0" ? `${im}i` : `${re} ${im.startsWith("-") ? `- ${im.slice(1)}` : `+ ${im}`}i`;
}

/** A name such as `r12`, with its number as a subscript. */
export function named(name: string): Formula {
  return { plain: name, latex: name.replace(/\d+$/, "_{$&}") };
}

/** Says that `f` is zero, and then gives the decimal `values` of some of its roots. */
export function where(f: library.Polynomial, values: Formula[] = []): Formula {
  const { plain, latex } = formula(f);
  const typeset = (value: Formula): string => (value.latex ?? value.plain).replace(/e(-?\d+)/g, "\\cdot 10^{$1}");
  return {
    plain: [`where ${plain} = 0`, ...values.map((value) => value.plain)].join(", "),
    latex: latex && [`\\text{where } ${latex} = 0`, ...values.map(typeset)].join(",\\ \\allowbreak "),
  };
}

/** What the names of numbers stand for. */
export function definitions(list: readonly library.Definition[]): Formula[] {
  const value = (root: library.Root): Formula => {
    const { plain, latex = plain } = named(root.name ?? "");
    const digits = clipped(centre(root), LONGEST_CELL);
    return { plain: `${plain} ≈ ${digits}`, latex: `{${latex} ≈ ${digits}}` };
  };
  const line = ({ polynomial, roots }: library.Definition): Formula =>
    where(polynomial, [
      ...roots.slice(0, MOST_NAMES).map(value),
      ...(roots.length > MOST_NAMES ? [{ plain: "…" }] : []),
    ]);
  const isCut = list.length > MOST_DEFINITIONS || list.some(({ roots }) => roots.length > MOST_NAMES);
  return [...list.slice(0, MOST_DEFINITIONS).map(line), ...(isCut ? [{ plain: "A copy defines every name." }] : [])];
}
