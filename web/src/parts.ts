// From a task to calls of the library. This runs in the worker.

import * as library from "rootfactor";
import { type FactorOptions, InputError, type Options, type Span } from "rootfactor";

import { describeCurve, describeFactors, describeMinpoly, type Factors } from "./describe.js";
import type { Answer, Parts, Picture, Task } from "./messages.js";
import { describeElements, describeRoots } from "./roots.js";
import { clipped, counted } from "./wording.js";

/** What the library calls the fields that need no text. */
const FIELDS: Task = { rational: "Q", real: "R", complex: "C", "complex-listed": "C" };
const MOST_STEPS = 1000;
const LONGEST_STEP = 600;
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

function factors(task: Task, given: Options & Pick<FactorOptions, "plot">): Factors {
  const { input = "", domain } = task;
  const options = { ...given, variables: names(task.variables) };
  if (domain === "inexact" || domain === "inexact-complex") {
    const tolerance = required(number(task.tolerance, "the tolerance"), "a tolerance, such as 1e-6");
    const kind = { absolute: domain === "inexact-complex", relative: task.relative === "each" };
    return library.factorInexact(input, tolerance, { ...options, ...kind });
  }
  const exact = { ...options, method: task.method as FactorOptions["method"] };
  if (domain === "complex") return library.factorAbsolute(input, exact);
  const over = domain === "rational" ? undefined : field(domain, task);
  const modulus = domain === "prime" ? required(task.modulus, "a prime") : undefined;
  return library.factor(input, { ...exact, over, modulus });
}

function answer(task: Task, options: Options): Answer {
  const { input = "", job, among } = task;
  if (job === "minpoly") {
    const settings = { over: field(task.over, task), degree: number(task.degree, "the degree") };
    return describeMinpoly(library.minpoly(input, { ...options, ...settings }));
  }
  if (job !== "roots") return describeFactors(factors(task, options), task);
  if (among === "prime") {
    const residues = library.rootsModulo(input, required(task.modulus, "a prime"), options);
    return describeElements(residues, `modulo ${clipped(String(residues.modulus), 80)}`);
  }
  const settings = { exact: task.form === "exact", digits: number(task.digits, "the digits") };
  const found = library.roots(input, { ...options, ...settings, over: field(among, task) ?? "C" });
  if ("definitions" in found) return describeRoots(found, among === "real");
  return describeElements(found, among === "field" ? "in the given field" : "among the rationals");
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
  const drawn = task.domain?.startsWith("inexact") ? task : { ...task, domain: "rational" };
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

function steps(task: Task, options: Options): string[] {
  const lines: string[] = [];
  let count = 0;
  const explain = (line: string): void => {
    if (++count <= MOST_STEPS) lines.push(clipped(line, LONGEST_STEP));
  };
  answer(task, { ...options, explain });
  return count > MOST_STEPS ? [...lines, `… and ${counted(count - MOST_STEPS, "more step")}`] : lines;
}

export const make: { [Part in keyof Parts]: (task: Task, options: Options) => Parts[Part] } = {
  answer,
  curve,
  roots,
  steps,
};

export function spanOf(error: unknown): Span | undefined {
  return error instanceof InputError ? error.span : undefined;
}
