// From factors and minimal polynomials to what the page shows. This runs in the worker, so that size never stalls the page.

import type * as library from "rootfactor";
import { roots } from "rootfactor";

import type { Answer, Formula, Picture, Task } from "./messages.js";
import {
  centre,
  definitions,
  fieldName,
  formula,
  LONGEST_FORMULA,
  nearness,
  remarks,
  sizes,
  table,
  texts,
  TOO_LONG,
  where,
  whole,
  words,
} from "./pieces.js";
import { clipped, counted } from "./wording.js";

export type Factors = library.Factorization | library.AbsoluteFactorization | library.InexactFactorization;

/** The most factors that a legend typesets. */
const MOST_LABELS = 24;
/** The values of a generator are listed for so many fields, of up to this degree. */
const MOST_FIELDS = 6;
const MOST_CONJUGATES = 8;

function summary(answer: Factors, task: Task): string {
  const conjugates = (factor: library.Factor | library.AbsoluteFactor): number =>
    "conjugates" in factor ? factor.conjugates : 1;
  const count = answer.factors.reduce((sum, factor) => sum + conjugates(factor), 0);
  if ("distance" in answer) {
    const domain = task.domain === "inexact" ? "the reals" : "the complex numbers";
    return `${counted(count, "factor")} over ${domain}, ${nearness(answer)}`;
  }
  if (count === 0) return "A constant, with no factors";
  const isIrreducible = count === 1 && answer.factors[0]?.multiplicity === 1;
  return `${isIrreducible ? "Irreducible" : counted(count, "irreducible factor")} ${domain(answer, task)}`;
}

function domain(answer: library.Factorization | library.AbsoluteFactorization, task: Task): string {
  if ("generator" in answer || task.domain === "complex-listed") return "over the complex numbers";
  if (task.domain === "real") return "over the reals";
  const numbers = answer.definitions.length === 0 ? answer.constant.variables.slice(answer.variables.length) : [];
  return fieldName(answer.modulus, numbers, task.domain);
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
  const field = "field" in factor ? [factor.conjugates > 1 ? formula(factor.field, 80) : words("")] : [];
  return [formula(factor.polynomial), ...field, ...sizes(factor.polynomial, variables), words(factor.multiplicity)];
}

export function describeFactors(answer: Factors, task: Task): Answer {
  const variables = answer.variables.length;
  const shown = whole(answer);
  const field = "generator" in answer ? [`${answer.generator} is a root of`] : [];
  const columns = ["Factor", ...field, "Degree", "Terms", "Multiplicity"];
  const constant = clipped(String(answer.constant), 80);
  const apology = `${TOO_LONG} Its constant is ${constant}.`;
  const isDrawn = answer.factors.length > 0 && !("modulus" in answer && answer.modulus !== undefined);
  return {
    summary: summary(answer, task),
    formula: shown,
    conditions: conditions(answer),
    remarks: [...remarks(answer), ...(shown ? [] : [apology])],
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
