// The public interface.

export type {
  AbsoluteFactor,
  AbsoluteFactorization,
  Factor,
  Factorization,
  InexactFactorization,
  MinimalPolynomial,
  Remark,
} from "./answers.js";
export type { Definition, Root } from "./discs.js";
export { InputError, InternalError, LimitError, type Span, TimeoutError } from "./errors.js";
export type { Coefficients, Input } from "./input.js";
export { apart, cancel, factor, factorAbsolute, factorInexact, gcd, minpoly, roots, rootsModulo } from "./jobs.js";
export type {
  AbsoluteOptions,
  ApartOptions,
  ExactOptions,
  FactorOptions,
  FieldRootsOptions,
  InexactOptions,
  MinpolyOptions,
  ModularRootsOptions,
  Options,
  Progress,
  RootsOptions,
  Wording,
} from "./options.js";
export type { Format, Polynomial, Term } from "./polynomial.js";
export type { Fraction, Gcd, LowestTerms, PartialFraction, PartialFractions } from "./quotients.js";
export type { FieldRoots, ModularRoots, Roots } from "./roots.js";
export type { Step, StepPart } from "./steps.js";
