// From factors and minimal polynomials to what the page shows. This runs in the worker, so that size never stalls the page.

import type * as library from "rootfactor";
import { roots } from "rootfactor";

import { breakable, slashed } from "./latex.js";
import type { Answer, Formula, Picture, Task } from "./messages.js";
import { centre, definitions, formula, remarks, table, where, words } from "./pieces.js";
import { clipped, counted } from "./wording.js";

export type Factors = library.Factorization | library.AbsoluteFactorization | library.InexactFactorization;

const FORMATS = {
  Text: "plain",
  LaTeX: "latex",
  Python: "python",
  SymPy: "sympy",
  Mathematica: "mathematica",
} as const;
/** The most characters of LaTeX in a whole answer. */
const LONGEST_FORMULA = 1500;
/** What follows a formula with named numbers in it. The page sets that apart, on lines that can break. */
const WHERE = { plain: "\nwhere ", latex: " \\quad \\text{where }" };
/** The most factors that a legend typesets. */
const MOST_LABELS = 24;
/** The values of a generator are listed for so many fields, of up to this degree. */
const MOST_FIELDS = 6;
const MOST_CONJUGATES = 8;

function texts(answer: Pick<library.Polynomial, "text">): Record<string, string> {
  return Object.fromEntries(Object.entries(FORMATS).map(([name, format]) => [name, answer.text(format)]));
}

function summary(answer: Factors, task: Task): string {
  const conjugates = (factor: library.Factor | library.AbsoluteFactor): number =>
    "conjugates" in factor ? factor.conjugates : 1;
  const count = answer.factors.reduce((sum, factor) => sum + conjugates(factor), 0);
  if ("distance" in answer) {
    const domain = task.domain === "inexact" ? "the reals" : "the complex numbers";
    const below = answer.denominatorDistance;
    const distance =
      below === undefined ? answer.distance : `${answer.distance} in the numerator and ${below} in the denominator`;
    const nearness =
      answer.relativeDistance === undefined
        ? `at a relative distance of at most ${distance}`
        : `with each coefficient within ${answer.relativeDistance} of its own size`;
    return `${counted(count, "factor")} over ${domain}, ${nearness}`;
  }
  if (count === 0) return "A constant, with no factors";
  const isIrreducible = count === 1 && answer.factors[0]?.multiplicity === 1;
  return `${isIrreducible ? "Irreducible" : counted(count, "irreducible factor")} ${domain(answer, task)}`;
}

function domain(answer: library.Factorization | library.AbsoluteFactorization, task: Task): string {
  if ("generator" in answer || task.domain === "complex-listed") return "over the complex numbers";
  if (task.domain === "real") return "over the reals";
  if (answer.modulus !== undefined) return `modulo ${clipped(String(answer.modulus), 80)}`;
  // The text may bring a field of its own, with a radical or a pasted option.
  const numbers = answer.constant.variables.slice(answer.variables.length);
  if (numbers.length > 0 && answer.definitions.length === 0)
    return `over ℚ(${clipped(numbers.join(", ").replace(/sqrt\((\d+)\)/g, "√$1"), 80)})`;
  return task.domain === "field" ? "over the given field" : "over the rationals";
}

/** What the generators and the named numbers stand for. */
function conditions(answer: Factors): Formula[] {
  if ("distance" in answer) return [];
  if (!("generator" in answer)) return answer.field ? [where(answer.field)] : definitions(answer.definitions);
  const listed = answer.factors.filter(({ conjugates }) => conjugates > 1 && conjugates <= MOST_CONJUGATES);
  const fields = [...new Map(listed.map(({ field }) => [String(field), field])).values()].slice(0, MOST_FIELDS);
  const value = (root: library.Root, index: number): Formula => ({
    plain: (index === 0 ? `${answer.generator} ≈ ` : "") + centre(root),
  });
  return fields.map((field) => where(field, roots(field, { digits: 6 }).roots.map(value)));
}

function factorRow(factor: library.Factor | library.AbsoluteFactor, variables: number): Formula[] {
  const { terms } = factor.polynomial;
  const total = ({ exponents }: library.Term): number => exponents.slice(0, variables).reduce((sum, e) => sum + e, 0);
  const degree = terms.reduce((most, term) => Math.max(most, total(term)), 0);
  const field = "field" in factor ? [factor.conjugates > 1 ? formula(factor.field, 80) : words("")] : [];
  return [formula(factor.polynomial), ...field, ...[degree, terms.length, factor.multiplicity].map(words)];
}

export function describeFactors(answer: Factors, task: Task): Answer {
  const variables = answer.variables.length;
  const [plain = ""] = String(answer).split(WHERE.plain, 1);
  const [latex = ""] = answer.text("latex").split(WHERE.latex, 1);
  const fits = latex.length <= LONGEST_FORMULA;
  const field = "generator" in answer ? [`${answer.generator} is a root of`] : [];
  const columns = ["Factor", ...field, "Degree", "Terms", "Multiplicity"];
  const constant = clipped(String(answer.constant), 80);
  const apology = `The answer is too long to typeset whole, but a copy holds all of it. Its constant is ${constant}.`;
  const isDrawn = answer.factors.length > 0 && !("modulus" in answer && answer.modulus !== undefined);
  return {
    summary: summary(answer, task),
    formula: fits ? { plain, latex: breakable(slashed(latex)) } : undefined,
    conditions: conditions(answer),
    remarks: [...remarks(answer), ...(fits ? [] : [apology])],
    table: table("Each factor", columns, answer.factors, (factor) => factorRow(factor, variables)),
    texts: texts(answer),
    picture: isDrawn ? ([undefined, "roots", "curve"] as const)[variables] : undefined,
    offersCertificate: task.domain === "rational" || task.domain === "prime",
  };
}

export function describeCurve({ svg, factors }: Factors): Picture | undefined {
  const legend = factors.slice(0, MOST_LABELS).map(({ polynomial }) => formula(polynomial));
  return svg === undefined ? undefined : { svg, legend };
}

export function describeMinpoly(answer: library.MinimalPolynomial): Answer {
  return {
    summary: Number.isFinite(answer.margin)
      ? `The minimal polynomial that these digits support, with ${answer.margin.toFixed(1)} digits to spare`
      : "The minimal polynomial, proved",
    formula: formula(answer.polynomial, LONGEST_FORMULA),
    conditions: definitions(answer.definitions),
    remarks: remarks(answer),
    texts: texts(answer),
  };
}
