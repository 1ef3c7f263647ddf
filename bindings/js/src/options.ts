// The options of each job, and the checks that they pass before they cross.

import { InputError } from "./errors.js";
import type { Job } from "./native.js";

/** A whole number of any size. Text may be a formula, such as `2^61 - 1`. */
export type Integer = bigint | number | string;

/** How far a call has come. */
export interface Progress {
  /** The step under way, in words for people. */
  readonly stage: string;
  readonly done: number;
  /** The parts of that step in all, or 0 if that is not known. */
  readonly total: number;
}

/** What notes and errors call the settings that they advise. A program with its own controls can name those. */
export interface Wording {
  readonly variables: string;
  /** The number field of the imaginary unit. */
  readonly gaussianField: string;
  /** Complex factors within a tolerance. */
  readonly complexNumbers: string;
  /** Every factor over the complex numbers, exactly. */
  readonly complexListed?: string | undefined;
  readonly tolerance: string;
  /** A tolerance for each coefficient. */
  readonly relative?: string | undefined;
  /** The variable of partial fractions. */
  readonly expansionVariable?: string | undefined;
  /** The way to give one polynomial a line, if there is one. */
  readonly lines?: string | undefined;
}

const WORDING: Wording = {
  variables: "the option variables",
  gaussianField: 'the option over: "I"',
  complexNumbers: "the option absolute: true",
  complexListed: 'factor with the option over: "C"',
  tolerance: "factorInexact with a tolerance such as 1e-6",
  relative: "the option relative: true",
  expansionVariable: "the option variable",
};

/** `apart` has as options what are functions of their own for factors. */
const APART_WORDING: Wording = {
  ...WORDING,
  complexListed: 'the option over: "C"',
  tolerance: "the option tolerance, such as 1e-6",
};

/** What every job takes. A callback stops the call by throwing. */
export interface Options {
  /** In milliseconds. */
  timeout?: number | undefined;
  /** Of every random choice, from 0 to 2⁶⁴ − 1. */
  seed?: bigint | number | undefined;
  progress?: ((progress: Progress) => void) | undefined;
  /** Also give the answer's `steps`, which tell how it was found and why it is right. */
  steps?: boolean | undefined;
  /** Gets each line of the methods' log as they work. The wording is for people, and may change. */
  explain?: ((line: string) => void) | undefined;
  /** By default, messages name this package's options. */
  wording?: Partial<Wording> | undefined;
}

/** What every job that factors takes. */
export interface FactoringOptions extends Options {
  /** The variables and their order; by default those of the text, in natural order. */
  variables?: readonly string[] | undefined;
  /** Also draw the curves of two variables, or the zeros and poles of one: `true`, or the window to show. */
  plot?: boolean | readonly [x0: number, x1: number, y0: number, y1: number] | undefined;
}

export interface AbsoluteOptions extends FactoringOptions {
  /** How the factors are found. The answer is the same. */
  method?: "auto" | "paper" | "numeric" | "modular" | undefined;
  /** With the method `paper`: the values of y to use first, such as `["97/101", 1]`. */
  nodes?: readonly (bigint | number | string)[] | undefined;
}

export interface FactorOptions extends AbsoluteOptions {
  /**
   * A number field: `I`, radicals such as `sqrt(2), 2^(1/3)`, or minimal polynomials such as `a^2 - 2, b^2 - 3`.
   * With `R` or `C`, every real or complex factor is listed, with exact coefficients.
   */
  over?: string | undefined;
  /** A prime to reduce the coefficients by. */
  modulus?: Integer | undefined;
  /**
   * Also give the answer's `certificate`: for a polynomial over the rationals, or in one variable modulo a prime.
   * Any other input is an `InputError`, and if no certificate is found that is a `LimitError`.
   */
  certificate?: boolean | undefined;
}

export interface InexactOptions extends FactoringOptions {
  /** Factor over the complex numbers, with `I` for the imaginary unit, and not over the reals. */
  absolute?: boolean | undefined;
  /** Each coefficient is right to the tolerance of its own size, whatever the units of the variables. */
  relative?: boolean | undefined;
}

export interface ModularRootsOptions extends Options {
  /** The variable; by default that of the text. To list `I` makes it the variable. */
  variables?: readonly string[] | undefined;
}

export interface RootsOptions extends ModularRootsOptions {
  /** Significant digits, 15 by default. Roots that lie closer together get more. */
  digits?: number | undefined;
  /** Only the real roots. */
  real?: boolean | undefined;
  /** Also give each root in radicals, or else a name. */
  exact?: boolean | undefined;
  /** Also draw the roots and poles. */
  plot?: boolean | undefined;
}

export interface FieldRootsOptions extends RootsOptions {
  /** `Q`, or a field as for `factor`. Radicals in the input extend it. */
  over: string;
}

export interface MinpolyOptions extends Options {
  /** A field as for `factor`; by default the rationals. */
  over?: string | undefined;
  /** The highest degree to try, 48 by default. */
  degree?: number | undefined;
  /** The largest coefficient to accept. */
  height?: Integer | undefined;
}

/** What `gcd` and `cancel` take. */
export interface ExactOptions extends Options {
  /** The variables and their order; by default those of the text, in natural order. */
  variables?: readonly string[] | undefined;
  /** A field as for `factor`; by default the rationals. */
  over?: string | undefined;
  /** A prime to reduce the coefficients by. */
  modulus?: Integer | undefined;
}

export interface ApartOptions extends ExactOptions {
  /** The variable of the partial fractions, which is needed if there are several. The others are parameters. */
  variable?: string | undefined;
  /** The relative error of the coefficients. Poles that agree within it stay together: real ones, unless `over` is `C`. */
  tolerance?: number | undefined;
  /** Each coefficient is right to the tolerance of its own size, whatever the unit of the variable. */
  relative?: boolean | undefined;
}

/** Checks the value of the option with this name, and gives its fields of the request. */
type Check = (value: unknown, name: string) => Record<string, unknown>;

export function wrongType(name: string, expected: string): never {
  throw new TypeError(`${name} must be ${expected}`);
}

export function isArray(value: unknown): value is readonly unknown[] {
  return Array.isArray(value);
}

/** The text of a number. A double that is no safe integer may have been rounded, so it serves only where `inexact`. */
export function numeral(value: unknown, name: string, inexact = false): string {
  if (typeof value === "string" || typeof value === "bigint") return String(value);
  if (typeof value !== "number") return wrongType(name, "a bigint, a number or a string");
  if (!Number.isFinite(value)) throw new InputError(`${name} must be finite`);
  if (inexact || Number.isSafeInteger(value)) return String(value);
  throw new InputError(`${name} is ${String(value)}, which may have been rounded: give it as a bigint or a string`);
}

/** A count that fits a 32-bit word. */
export function count(value: unknown, name: string): number {
  if (typeof value !== "number") return wrongType(name, "a number");
  if (value >>> 0 !== value) throw new InputError(`${name} must be a whole number from 0 to 2^32 - 1`);
  return value;
}

export function names(value: unknown, name: string): readonly string[] {
  const isList = isArray(value) && Array.from(value).every((item) => typeof item === "string");
  return isList ? (value as string[]) : wrongType(name, "an array of strings");
}

function size(value: unknown, name: string): number {
  if (typeof value !== "number") return wrongType(name, "a number");
  if (!(value >= 0)) throw new InputError(`${name} must be 0 or more`);
  return value;
}

function seed(value: unknown, name: string): bigint {
  if (typeof value !== "number" && typeof value !== "bigint") return wrongType(name, "a bigint or a number");
  const whole = BigInt(numeral(value, name));
  if (BigInt.asUintN(64, whole) !== whole) throw new InputError(`${name} must be from 0 to 2^64 - 1`);
  return whole;
}

function plot(value: unknown, name: string): Record<string, unknown> {
  if (typeof value === "boolean") return { plot: value };
  const isWindow = isArray(value) && value.length === 4 && Array.from(value).every((edge) => typeof edge === "number");
  return isWindow ? { plot: true, window: value } : wrongType(name, "a boolean or [x0, x1, y0, y1]");
}

function wording(value: unknown, name: string): Partial<Wording> {
  const given = typeof value === "object" && value !== null ? Object.entries(value) : wrongType(name, "an object");
  const entries = given.filter(([, words]) => words !== undefined);
  const isValid = entries.every(([key, words]) => typeof words === "string" && (key in WORDING || key === "lines"));
  return isValid ? Object.fromEntries(entries) : wrongType(name, "strings for known settings");
}

function field(convert: (value: unknown, name: string) => unknown): Check {
  return (value, name) => ({ [name]: convert(value, name) });
}

const flag = field((value, name) => (typeof value === "boolean" ? value : wrongType(name, "a boolean")));
const text = field((value, name) => (typeof value === "string" ? value : wrongType(name, "a string")));
const double = field((value, name) => (typeof value === "number" ? value : wrongType(name, "a number")));
const callback = field((value, name) => typeof value === "function" || wrongType(name, "a function"));
const nodes = field((value, name) =>
  isArray(value) ? Array.from(value, (node) => numeral(node, "a node")) : wrongType(name, "an array"),
);

const COMMON = {
  timeout: field(size),
  seed: field(seed),
  progress: callback,
  steps: flag,
  explain: callback,
  wording: field(wording),
};
const READING = { ...COMMON, variables: field(names) };
const FACTORING = { ...READING, plot };
const ABSOLUTE = { ...FACTORING, method: text, nodes };
const EXACT = { ...READING, over: text, modulus: field(numeral) } satisfies Record<keyof ExactOptions, Check>;

const CHECKS: Record<Job, Record<string, Check>> = {
  factor: { ...ABSOLUTE, over: text, modulus: field(numeral), certificate: flag } satisfies Record<
    keyof FactorOptions,
    Check
  >,
  absolute: ABSOLUTE satisfies Record<keyof AbsoluteOptions, Check>,
  inexact: { ...FACTORING, absolute: flag, relative: flag } satisfies Record<keyof InexactOptions, Check>,
  roots: { ...READING, digits: field(count), real: flag, exact: flag, over: text, plot: flag } satisfies Record<
    keyof FieldRootsOptions,
    Check
  >,
  residues: READING satisfies Record<keyof ModularRootsOptions, Check>,
  minpoly: { ...COMMON, over: text, degree: field(count), height: field(numeral) } satisfies Record<
    keyof MinpolyOptions,
    Check
  >,
  gcd: EXACT,
  cancel: EXACT,
  apart: { ...EXACT, variable: text, tolerance: double, relative: flag } satisfies Record<keyof ApartOptions, Check>,
};

/**
 * The fields of a request. A misspelt option is refused, since it could change the domain unseen.
 * @internal
 */
export function checked(job: Job, options: unknown): Record<string, unknown> {
  if (typeof options !== "object" || options === null) return wrongType("the options", "an object");
  const checks = CHECKS[job];
  const request: Record<string, unknown> = {};
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined) continue;
    const check = Object.hasOwn(checks, name) ? checks[name] : undefined;
    if (!check) throw new TypeError(`${name} is not among this function's options: ${Object.keys(checks).join(", ")}`);
    Object.assign(request, check(value, name));
  }
  if (request.nodes && request.method !== "paper") throw new InputError('nodes need the method "paper"');
  if (job === "apart" && request.relative && request.tolerance === undefined) {
    throw new InputError("relative needs a tolerance");
  }
  const words = request.wording as Partial<Wording> | undefined;
  return { ...request, wording: { ...(job === "apart" ? APART_WORDING : WORDING), ...words } };
}
