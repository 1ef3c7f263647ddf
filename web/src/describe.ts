// From the library's answers to what the page shows. This runs in the worker, so that size never stalls the page.

import type * as library from "rootfactor";
import { roots } from "rootfactor";

import { breakable, shortened } from "./latex.js";
import type { Answer, Formula, Picture, Table, Task } from "./messages.js";
import { clipped, counted, LONGEST_MESSAGE } from "./wording.js";

export type Factors = library.Factorization | library.AbsoluteFactorization | library.InexactFactorization;

const FORMATS = {
  Text: "plain",
  LaTeX: "latex",
  Python: "python",
  SymPy: "sympy",
  Mathematica: "mathematica",
} as const;
/** The most characters of LaTeX in a whole answer, and in one row. */
const LONGEST_FORMULA = 1500;
const LONGEST_CELL = 240;
const MOST_ROWS = 2000;
/** The most factors that a legend typesets. */
const MOST_LABELS = 24;
/** The values of a generator are listed for so many fields, of up to this degree. */
const MOST_FIELDS = 6;
const MOST_CONJUGATES = 8;

function texts(answer: Pick<library.Polynomial, "text">): Record<string, string> {
  return Object.fromEntries(Object.entries(FORMATS).map(([name, format]) => [name, answer.text(format)]));
}

function remarks(answer: Pick<Factors, "remarks">): string[] {
  return answer.remarks.map(
    ({ isHint, message }) => `${isHint ? "Hint" : "Note"}: ${clipped(message, LONGEST_MESSAGE)}`,
  );
}

function formula(f: library.Polynomial, most = LONGEST_CELL): Formula {
  return { plain: clipped(String(f), most), latex: shortened(f.text("latex"), most) };
}

function words(value: string | number | bigint): Formula {
  return { plain: clipped(String(value), 2 * LONGEST_CELL).replace(/-/g, "−") };
}

function table<T>(
  title: string,
  columns: string[],
  items: readonly T[],
  row: (item: T) => Formula[],
): Table | undefined {
  return items.length > 0
    ? { title, columns, rows: items.slice(0, MOST_ROWS).map(row), total: items.length }
    : undefined;
}

function centre({ re, im }: library.Root): string {
  if (im === "0") return re;
  return re === "0" ? `${im}i` : `${re} ${im.startsWith("-") ? `- ${im.slice(1)}` : `+ ${im}`}i`;
}

function summary(answer: Factors, task: Task): string {
  const conjugates = (factor: library.Factor | library.AbsoluteFactor): number =>
    "conjugates" in factor ? factor.conjugates : 1;
  const count = answer.factors.reduce((sum, factor) => sum + conjugates(factor), 0);
  if ("distance" in answer) {
    const domain = task.domain === "inexact" ? "the reals" : "the complex numbers";
    const nearness =
      answer.relativeDistance === undefined
        ? `at a relative distance of at most ${answer.distance}`
        : `with each coefficient within ${answer.relativeDistance} of its own size`;
    return `${counted(count, "factor")} over ${domain}, ${nearness}`;
  }
  if (count === 0) return "A constant, with no factors";
  const isIrreducible = count === 1 && answer.factors[0]?.multiplicity === 1;
  return `${isIrreducible ? "Irreducible" : counted(count, "irreducible factor")} ${domain(answer, task)}`;
}

function domain(answer: library.Factorization | library.AbsoluteFactorization, task: Task): string {
  if ("generator" in answer) return "over the complex numbers";
  if (answer.modulus !== undefined) return `modulo ${clipped(String(answer.modulus), 80)}`;
  // The text may bring a field of its own, with a radical or a pasted option.
  const numbers = answer.constant.variables.slice(answer.variables.length);
  if (numbers.length > 0) return `over ℚ(${clipped(numbers.join(", ").replace(/sqrt\((\d+)\)/g, "√$1"), 80)})`;
  return task.domain === "field" ? "over the given field" : "over the rationals";
}

/** What the generators stand for. */
function conditions(answer: Factors): Formula[] {
  const where = (field: library.Polynomial, values = ""): Formula => {
    const { plain, latex } = formula(field);
    const tail = values.replace(/e(-?\d+)/g, "\\cdot 10^{$1}").replace(/, /g, ",\\ \\allowbreak ");
    return { plain: `where ${plain} = 0${values}`, latex: latex && `\\text{where } ${latex} = 0${tail}` };
  };
  if (!("generator" in answer)) return "field" in answer && answer.field ? [where(answer.field)] : [];
  const listed = answer.factors.filter(({ conjugates }) => conjugates > 1 && conjugates <= MOST_CONJUGATES);
  const fields = [...new Map(listed.map(({ field }) => [String(field), field])).values()].slice(0, MOST_FIELDS);
  const values = (field: library.Polynomial): string => roots(field, { digits: 6 }).roots.map(centre).join(", ");
  return fields.map((field) => where(field, `, ${answer.generator} ≈ ${values(field)}`));
}

function factorRow(factor: library.Factor | library.AbsoluteFactor, variables: number): Formula[] {
  const { terms } = factor.polynomial;
  const total = ({ exponents }: library.Term): number => exponents.slice(0, variables).reduce((sum, e) => sum + e, 0);
  const degree = terms.reduce((most, term) => Math.max(most, total(term)), 0);
  const field = "field" in factor ? [factor.conjugates > 1 ? formula(factor.field, 80) : words("")] : [];
  return [formula(factor.polynomial), ...field, ...[degree, terms.length, factor.multiplicity].map(words)];
}

export function describeFactors(answer: Factors, task: Task): Answer {
  const [latex, variables] = [answer.text("latex"), answer.variables.length];
  const fits = latex.length <= LONGEST_FORMULA;
  const field = "generator" in answer ? [`${answer.generator} is a root of`] : [];
  const columns = ["Factor", ...field, "Degree", "Terms", "Multiplicity"];
  const whole = fits ? [{ plain: String(answer), latex: breakable(latex) }] : [];
  const constant = clipped(String(answer.constant), 80);
  const apology = `The answer is too long to typeset whole, but a copy holds all of it. Its constant is ${constant}.`;
  const isDrawn = answer.factors.length > 0 && !("modulus" in answer && answer.modulus !== undefined);
  return {
    summary: summary(answer, task),
    formulas: fits ? [...whole, ...conditions(answer)] : [],
    remarks: [...remarks(answer), ...(fits ? [] : [apology])],
    table: table("Each factor", columns, answer.factors, (factor) => factorRow(factor, variables)),
    texts: texts(answer),
    picture: isDrawn ? ([undefined, "roots", "curve"] as const)[variables] : undefined,
  };
}

export function describeCurve({ svg, factors }: Factors): Picture | undefined {
  const legend = factors.slice(0, MOST_LABELS).map(({ polynomial }) => formula(polynomial));
  return svg === undefined ? undefined : { svg, legend };
}

export function describeRoots(answer: library.Roots, real: boolean): Answer {
  const isSimple = answer.roots.every((root) => root.multiplicity === 1);
  const columns = ["Root", "Error", "Multiplicity"].slice(0, isSimple ? 2 : 3);
  const row = (root: library.Root): Formula[] => {
    // A line may break before the imaginary part's sign, but not after it.
    const cells = [centre(root).replace(/([-+]) /, "$1\u00a0"), root.radius === "0" ? "exact" : root.radius];
    return [...cells, root.multiplicity].slice(0, columns.length).map(words);
  };
  const count = answer.roots.length;
  return {
    summary:
      counted(count, (isSimple ? "" : "distinct ") + (real ? "real root" : "root")) +
      (count > 0 ? ", with proved error bounds" : ""),
    formulas: [],
    remarks: remarks(answer),
    table: table("Each root", columns, answer.roots, row),
    texts: { Text: String(answer), JSON: JSON.stringify(answer) },
    picture: count > 0 ? "roots" : undefined,
  };
}

export function describeResidues(answer: library.ModularRoots): Answer {
  const row = ({ root, multiplicity }: (typeof answer.roots)[number]): Formula[] => [root, multiplicity].map(words);
  return {
    summary: `${counted(answer.roots.length, "root")} modulo ${clipped(String(answer.modulus), 80)}`,
    formulas: [],
    remarks: remarks(answer),
    table: table("Each root", ["Root", "Multiplicity"], answer.roots, row),
    texts: { Text: String(answer), JSON: JSON.stringify(answer) },
  };
}

export function describeMinpoly(answer: library.MinimalPolynomial): Answer {
  return {
    summary: Number.isFinite(answer.margin)
      ? `The minimal polynomial that these digits support, with ${answer.margin.toFixed(1)} digits to spare`
      : "The minimal polynomial, proved",
    formulas: [formula(answer.polynomial, LONGEST_FORMULA)],
    remarks: remarks(answer),
    texts: texts(answer.polynomial),
  };
}
