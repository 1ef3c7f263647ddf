// From the library's roots and poles to what the page shows. This runs in the worker.

import type * as library from "rootfactor";

import type { Answer, Formula } from "./messages.js";
import { centre, definitions, formula, named, remarks, table, where, words } from "./pieces.js";
import { counted } from "./wording.js";

type Found = library.Roots | library.ModularRoots | library.FieldRoots;

/** A closed form cannot lose its middle terms and stay one, so it gets more room than a factor. */
const LONGEST_FORM = 1000;

/** A heading, and the cell below it for each zero or pole. */
type Column<Entry> = [heading: string, cell: (entry: Entry) => Formula];

/** As "2 real roots", or "1 real zero and 3 real poles". */
function counts({ roots, poles }: Found, adjectives = ""): string {
  if (poles.length === 0) return counted(roots.length, `${adjectives}root`);
  return `${counted(roots.length, `${adjectives}zero`)} and ${counted(poles.length, `${adjectives}pole`)}`;
}

/** The zeros and then the poles, in one table. */
function listing<Entry>(
  answer: Found & { roots: readonly Entry[]; poles: readonly Entry[] },
  columns: Column<Entry>[],
): Pick<Answer, "table" | "remarks" | "texts"> {
  const poles = new Set<Entry>(answer.poles);
  const kind: Column<Entry> = ["Kind", (entry) => words(poles.has(entry) ? "pole" : "zero")];
  const shown = poles.size > 0 ? [...columns.slice(0, 1), kind, ...columns.slice(1)] : columns;
  const title = poles.size > 0 ? "Each zero and pole" : "Each root";
  const headings = shown.map(([heading]) => heading);
  const entries: Entry[] = [...answer.roots, ...answer.poles];
  return {
    table: table(title, headings, entries, (entry) => shown.map(([, cell]) => cell(entry))),
    remarks: remarks(answer),
    texts: { Text: String(answer), JSON: JSON.stringify(answer) },
  };
}

export function describeRoots(answer: library.Roots, real: boolean): Answer {
  const all = [...answer.roots, ...answer.poles];
  const isSimple = all.every((root) => root.multiplicity === 1);
  const isExact = all.some((root) => root.exact ?? root.name);
  const columns: Column<library.Root>[] = [
    // A line may break before the imaginary part's sign, but not after it.
    [isExact ? "Decimal" : "Root", (root) => words(centre(root).replace(/([-+]) /, "$1\u00a0"))],
    ["Error", ({ radius }) => words(radius === "0" ? "exact" : radius)],
  ];
  if (isExact)
    columns.unshift(["Root", ({ exact, name = "" }) => (exact ? formula(exact, LONGEST_FORM) : named(name))]);
  if (!isSimple) columns.push(["Multiplicity", ({ multiplicity }) => words(multiplicity)]);
  const adjectives = (isSimple ? "" : "distinct ") + (real ? "real " : "");
  return {
    summary: counts(answer, adjectives) + (all.length > 0 ? ", with proved error bounds" : ""),
    conditions: definitions(answer.definitions),
    ...listing<library.Root>(answer, columns),
    picture: all.length > 0 ? "roots" : undefined,
  };
}

/** The roots in a field, which `place` names. */
export function describeElements(answer: library.ModularRoots | library.FieldRoots, place: string): Answer {
  type Entry = (typeof answer.roots)[number];
  return {
    summary: `${counts(answer)} ${place}`,
    conditions: "field" in answer && answer.field ? [where(answer.field)] : [],
    ...listing<Entry>(answer, [
      ["Root", ({ root }) => (typeof root === "bigint" ? words(root) : formula(root, LONGEST_FORM))],
      ["Multiplicity", ({ multiplicity }) => words(multiplicity)],
    ]),
  };
}
