// Discs round roots, and the named numbers that they define.

import type * as native from "./native.js";
import { Polynomial } from "./polynomial.js";

/** A disc that is proved to hold one root, and meets no other. Its numbers are decimals of any length. */
export interface Root {
  readonly re: string;
  /** `"0"` if and only if the root is real. */
  readonly im: string;
  readonly radius: string;
  readonly multiplicity: number;
  /** With the option `exact`, the root in radicals: a polynomial in numbers such as `sqrt(5)` and `I`. */
  readonly exact?: Polynomial;
  /** For a root that has no such form, its name in a `Definition`. */
  readonly name?: string;
}

/** Numbers that have no form in radicals, and so have names such as `r1`: some roots of one polynomial. */
export interface Definition {
  /** In one variable, and irreducible over the rationals. */
  readonly polynomial: Polynomial;
  /** Each has its name, and a disc that holds no other root of the polynomial. */
  readonly roots: readonly Root[];
}

/** @internal */
export function readRoot({ re, im, radius, multiplicity, exact, name }: native.Root): Root {
  return { re, im, radius, multiplicity, ...(exact && { exact: new Polynomial(exact) }), ...(name && { name }) };
}

/** @internal */
export function readDefinitions({ definitions }: native.Reply<unknown>): Definition[] {
  return definitions.map((own) => ({ polynomial: new Polynomial(own.polynomial), roots: own.roots.map(readRoot) }));
}

/**
 * The definitions as a field of an answer's JSON, which is left out if there are none.
 * @internal
 */
export function where(definitions: readonly Definition[]): object {
  return definitions.length > 0 ? { where: definitions } : {};
}
