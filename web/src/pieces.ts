// The pieces that the descriptions of all jobs are made of.

import type * as library from "rootfactor";

import { shortened } from "./latex.js";
import type { Formula, Table } from "./messages.js";
import { clipped, LONGEST_MESSAGE } from "./wording.js";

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

export function formula(f: library.Polynomial, most = LONGEST_CELL): Formula {
  return { plain: clipped(String(f), most), latex: shortened(f.text("latex"), most) };
}

export function words(value: string | number | bigint): Formula {
  return { plain: clipped(String(value), 2 * LONGEST_CELL).replace(/-/g, "−") };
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
