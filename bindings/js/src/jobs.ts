// The package's functions.

import { AbsoluteFactorization, Factorization, InexactFactorization, MinimalPolynomial } from "./answers.js";
import { run } from "./engine.js";
import { InputError } from "./errors.js";
import {
  type Coefficients,
  fromCoefficients,
  fromInput,
  fromInputs,
  type Input,
  isCoefficients,
  type Source,
} from "./input.js";
import type { Answers, Job, Reply } from "./native.js";
import {
  type AbsoluteOptions,
  type ApartOptions,
  checked,
  type ExactOptions,
  type FactorOptions,
  type FieldRootsOptions,
  type InexactOptions,
  type Integer,
  isArray,
  type MinpolyOptions,
  type ModularRootsOptions,
  numeral,
  type Options,
  type RootsOptions,
  wrongType,
} from "./options.js";
import { Gcd, LowestTerms, PartialFractions } from "./quotients.js";
import { FieldRoots, ModularRoots, Roots } from "./roots.js";

/** The library's job behind each function. */
const GOALS = {
  factor: "factor",
  absolute: "factor",
  inexact: "factor",
  roots: "roots",
  residues: "roots",
  minpoly: "minpoly",
  gcd: "gcd",
  cancel: "cancel",
  apart: "apart",
} satisfies Record<Job, string>;

function read(job: Job, input: unknown): Source {
  if (job === "gcd") return fromInputs(input);
  const inexact = job === "inexact" || job === "roots";
  return GOALS[job] === "roots" && isCoefficients(input) ? fromCoefficients(input, inexact) : fromInput(input, inexact);
}

function call<J extends Job>(job: J, input: unknown, options: Options, given: object = {}): Reply<Answers[J]> {
  const goal = GOALS[job];
  const source = read(job, input);
  // In the terms of a search for roots, the names that occur decide whether I is the imaginary unit.
  const variables = goal === "roots" && source.variables?.includes("I") ? [] : (source.variables ?? []);
  const request = { variables, others: source.others ?? [], ...checked(job, options), ...given, job, goal };
  const reply = run(source.text, request, options, typeof input === "string");
  // Only text that the caller wrote can be in doubt, but any input can have a small coefficient.
  const isWritten = (job === "gcd" && isArray(input) ? input : [input]).some((own) => typeof own === "string");
  const remarks = reply.remarks.filter(({ kind }) => isWritten || kind === "small-coefficient");
  return { ...reply, remarks };
}

/** Factors a polynomial or a rational function: over the rationals, or as `over` or `modulus` says. */
export function factor(input: Input, options: FactorOptions = {}): Factorization {
  return new Factorization(call("factor", input, options));
}

/** Factors an input with rational coefficients over the complex numbers, with one factor for each set of conjugates. */
export function factorAbsolute(input: Input, options: AbsoluteOptions = {}): AbsoluteFactorization {
  return new AbsoluteFactorization(call("absolute", input, options, { absolute: true }));
}

/** Factors a polynomial or a fraction with inexact coefficients, within a relative distance of `tolerance`. */
export function factorInexact(input: Input, tolerance: number, options: InexactOptions = {}): InexactFactorization {
  if (typeof tolerance !== "number") wrongType("the tolerance", "a number");
  return new InexactFactorization(call("inexact", input, options, { tolerance }));
}

/** The roots and poles that lie in a field. Those in `R` or `C` are discs, and those in any other are its elements. */
export function roots(input: Input | Coefficients, options: FieldRootsOptions & { over: "Q" }): FieldRoots;
export function roots(input: Input | Coefficients, options: FieldRootsOptions & { over: "R" | "C" }): Roots;
export function roots(input: Input | Coefficients, options: FieldRootsOptions): Roots | FieldRoots;
/** The complex roots of a polynomial in one variable, or the zeros and poles of a fraction, with proved error bounds. */
export function roots(input: Input | Coefficients, options?: RootsOptions): Roots;
export function roots(input: Input | Coefficients, options: RootsOptions = {}): Roots | FieldRoots {
  const { answer, ...rest } = call("roots", input, options);
  if (answer.kind === "residues") throw new InputError("the text names a modulus: use rootsModulo");
  return answer.kind === "roots" ? new Roots({ answer, ...rest }) : new FieldRoots({ answer, ...rest });
}

/** The roots of a polynomial in one variable modulo a prime. */
export function rootsModulo(
  input: Input | Coefficients,
  modulus: Integer,
  options: ModularRootsOptions = {},
): ModularRoots {
  return new ModularRoots(call("residues", input, options, { modulus: numeral(modulus, "the modulus") }));
}

/** The minimal polynomial of a decimal, or of an exact number. A double counts for 15 digits. */
export function minpoly(number: string | number, options: MinpolyOptions = {}): MinimalPolynomial {
  if (typeof number === "string") return new MinimalPolynomial(call("minpoly", number, options));
  if (typeof number !== "number") wrongType("the number", "a string or a number");
  return minpoly(Number(numeral(number, "the number", true)).toExponential(14), options);
}

/** The greatest common divisor, with cofactors. One string may hold all the polynomials, parted by commas or lines. */
export function gcd(inputs: readonly Input[] | string, options: ExactOptions = {}): Gcd {
  return new Gcd(call("gcd", inputs, options));
}

/** An expression as one fraction in lowest terms, with both sides multiplied out. */
export function cancel(input: Input, options: ExactOptions = {}): LowestTerms {
  return new LowestTerms(call("cancel", input, options));
}

/** The partial fractions of an expression in one variable, over the irreducible factors of its denominator. */
export function apart(input: Input, options: ApartOptions = {}): PartialFractions {
  return new PartialFractions(call("apart", input, options));
}
