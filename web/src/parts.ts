// From a task to calls of the library. This runs in the worker.

import * as library from "rootfactor";
import { type FactorOptions, InputError, type Options, type Span } from "rootfactor";

import { describeCurve, describeFactors, describeMinpoly, type Factors } from "./describe.js";
import { breakable } from "./latex.js";
import type { Answer, Explanation, Formula, Parts, Picture, Step, Task } from "./messages.js";
import { describeGcd, describeLowestTerms, describePartialFractions } from "./quotients.js";
import { describeElements, describeRoots } from "./roots.js";
import { clipped, counted } from "./wording.js";

/** What the library calls the fields that need no text. */
const FIELDS: Task = { rational: "Q", real: "R", complex: "C", "complex-listed": "C" };
const MOST_STEPS = 300;
const MOST_VALUES = 1000;
const LONGEST_VALUE = 600;
/** A picture needs no more digits than these. */
const PICTURE_DIGITS = 6;

function number(text: string | undefined, name: string): number | undefined {
  if (text === undefined) return undefined;
  if (text.trim() === "" || Number.isNaN(Number(text))) throw new InputError(`${name} must be a number`);
  return Number(text);
}

function required<T>(value: T | undefined, name: string): T {
  if (value === undefined) throw new InputError(`give ${name}`);
  return value;
}

/** Splits at the commas and spaces that are not in a subscript. */
function names(list: string | undefined): string[] | undefined {
  return list?.match(/(?:\{[^}]*\}|[^\s,])+/g) ?? undefined;
}

function plotWindow(text: string | undefined): FactorOptions["plot"] {
  if (text === undefined) return true;
  const edges = (names(text) ?? []).map(Number);
  if (edges.length !== 4) throw new InputError("a window is four numbers, such as -3, 3, -2, 2");
  return edges as [number, number, number, number];
}

/** The text of the field that a list of domains has picked. */
function field(choice: string | undefined, task: Task): string | undefined {
  return choice === "field"
    ? required(task.field, "a field, such as I or sqrt(2) or a^3 - a - 1")
    : FIELDS[choice ?? ""];
}

function isInexact(choice: string | undefined): boolean {
  return choice === "inexact" || choice === "inexact-complex";
}

function noise(task: Task): { tolerance: number; relative: boolean } {
  const tolerance = required(number(task.tolerance, "the tolerance"), "a tolerance, such as 1e-6");
  return { tolerance, relative: task.relative === "each" };
}

/** The options for the exact domain that a list has picked. */
function exactly(choice: string | undefined, task: Task): library.ExactOptions {
  return choice === "prime" ? { modulus: required(task.modulus, "a prime") } : { over: field(choice, task) };
}

function factors(task: Task, given: Options & Pick<FactorOptions, "plot" | "certificate">): Factors {
  const { input = "", domain } = task;
  const options = { ...given, variables: names(task.variables) };
  if (isInexact(domain)) {
    const { tolerance, relative } = noise(task);
    return library.factorInexact(input, tolerance, { ...options, absolute: domain === "inexact-complex", relative });
  }
  const exact = { ...options, method: task.method as FactorOptions["method"] };
  if (domain === "complex") return library.factorAbsolute(input, exact);
  return library.factor(input, { ...exact, ...(domain !== "rational" && exactly(domain, task)) });
}

/** The steps of the library's answer, and the way to describe that answer. */
interface Solved {
  steps: readonly library.Step[];
  describe(): Answer;
}

function solveQuotients(task: Task, given: Options): Solved {
  const { input = "", job, coefficients, poles } = task;
  const options = { ...given, variables: names(task.variables) };
  if (job === "gcd") {
    const gcd = library.gcd(input, { ...options, ...exactly(coefficients, task) });
    return { steps: gcd.steps, describe: () => describeGcd(gcd, coefficients) };
  }
  if (job === "cancel") {
    const fraction = library.cancel(input, { ...options, ...exactly(coefficients, task) });
    return { steps: fraction.steps, describe: () => describeLowestTerms(fraction, coefficients) };
  }
  const domain = isInexact(poles) ? { ...noise(task), over: poles === "inexact" ? "R" : "C" } : exactly(poles, task);
  const sum = library.apart(input, { ...options, ...domain, variable: task.variable?.trim() });
  return { steps: sum.steps, describe: () => describePartialFractions(sum, poles) };
}

function solve(task: Task, options: Options): Solved {
  const { input = "", job, among } = task;
  if (job === "gcd" || job === "cancel" || job === "apart") return solveQuotients(task, options);
  if (job === "minpoly") {
    const settings = { over: field(task.over, task), degree: number(task.degree, "the degree") };
    const minimal = library.minpoly(input, { ...options, ...settings });
    return { steps: minimal.steps, describe: () => describeMinpoly(minimal) };
  }
  if (job !== "roots") {
    const product = factors(task, options);
    return { steps: product.steps, describe: () => describeFactors(product, task) };
  }
  if (among === "prime") {
    const residues = library.rootsModulo(input, required(task.modulus, "a prime"), options);
    const place = `modulo ${clipped(String(residues.modulus), 80)}`;
    return { steps: residues.steps, describe: () => describeElements(residues, place) };
  }
  const settings = { exact: task.form === "exact", digits: number(task.digits, "the digits") };
  const found = library.roots(input, { ...options, ...settings, over: field(among, task) ?? "C" });
  if ("definitions" in found) return { steps: found.steps, describe: () => describeRoots(found, among === "real") };
  const place = among === "field" ? "in the given field" : "among the rationals";
  return { steps: found.steps, describe: () => describeElements(found, place) };
}

function answer(task: Task, options: Options): Answer {
  return solve(task, options).describe();
}

/** Not every input has a picture: a curve with radicals has none, for one. */
function ifAny(draw: () => Picture | undefined): Picture | undefined {
  try {
    return draw();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function curve(task: Task, options: Options): Picture | undefined {
  const drawn = isInexact(task.domain) ? task : { ...task, domain: "rational" };
  const draw = (): Picture | undefined => describeCurve(factors(drawn, { ...options, plot: plotWindow(task.window) }));
  // Whoever gives a window expects a picture, and should hear why there is none.
  return task.window === undefined ? ifAny(draw) : draw();
}

function roots(task: Task, options: Options): Picture | undefined {
  const { input = "", job, domain, among } = task;
  // A number field changes no root, and the library draws no factors over one that a polynomial gives.
  const drawn = { ...options, plot: true };
  return ifAny(() => {
    const { svg } =
      job === "roots" || domain === "field"
        ? library.roots(input, { ...drawn, real: among === "real", digits: PICTURE_DIGITS })
        : factors(task, drawn);
    return svg === undefined ? undefined : { svg, legend: [] };
  });
}

/** A line may break after any formula, so the punctuation that follows one is typeset with it. */
function describeStep({ kind, parts }: library.Step): Step {
  const markAfter = (index: number): string =>
    parts[index]?.latex === undefined ? "" : (/^[,.:;](?= |$)/.exec(parts[index + 1]?.text ?? "")?.[0] ?? "");
  const describe = ({ text, latex }: library.StepPart, index: number): Formula => {
    if (latex === undefined) return { plain: text.slice(markAfter(index - 1).length) };
    return { plain: text + markAfter(index), latex: `${breakable(latex)}\\text{${markAfter(index)}}` };
  };
  return { kind, parts: parts.map(describe) };
}

function steps(task: Task, options: Options): Explanation {
  const values: string[] = [];
  let count = 0;
  const log = (line: string): void => {
    if (++count <= MOST_VALUES) values.push(clipped(line, LONGEST_VALUE));
  };
  const all = solve(task, { ...options, steps: true, explain: task.method === "paper" ? log : undefined }).steps;
  if (count > MOST_VALUES) values.push(`… and ${counted(count - MOST_VALUES, "more line")}`);
  const remark = all.length > MOST_STEPS ? `… and ${counted(all.length - MOST_STEPS, "more step")}` : "";
  return { steps: all.slice(0, MOST_STEPS).map(describeStep), remark, values };
}

function certificate(task: Task, options: Options): string {
  const found = factors(task, { ...options, certificate: true });
  return required("certificate" in found ? found.certificate : undefined, "the rationals or a prime field");
}

export const make: { [Part in keyof Parts]: (task: Task, options: Options) => Parts[Part] } = {
  answer,
  curve,
  roots,
  steps,
  certificate,
};

export function spanOf(error: unknown): Span | undefined {
  return error instanceof InputError ? error.span : undefined;
}
