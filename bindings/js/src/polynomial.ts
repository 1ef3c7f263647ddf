// Polynomials in answers, and their spellings.

import { InputError } from "./errors.js";
import type * as native from "./native.js";

/**
 * How a polynomial is spelled: `3/2*x^2`, `3*x**2/2` in Python, Mathematica's subscripts, `\frac{3}{2} x^{2}`,
 * `Rational(3, 2)*x**2`, which SymPy's `sympify` reads with no names defined, or for FORM, where a fraction is `rat(a, b)`.
 */
export type Format = "plain" | "python" | "mathematica" | "latex" | "sympy" | "form";

/** A coefficient in lowest terms, times a power of each variable. */
export interface Term {
  readonly numerator: bigint;
  readonly denominator: bigint;
  readonly exponents: readonly number[];
}

/** @internal */
export function spelling(texts: native.Texts, format: Format): string {
  if (Object.hasOwn(texts, format)) return texts[format];
  throw new InputError(`unknown format "${format}": use plain, python, sympy, mathematica, latex or form`);
}

/** A polynomial with rational coefficients. The numbers that extend a field count as its last variables. */
export class Polynomial {
  readonly #data: native.Polynomial;
  readonly #definitions: native.Definition[];
  #terms: readonly Term[] | undefined;

  /** @internal */
  constructor(data: native.Polynomial, definitions: native.Definition[] = []) {
    this.#data = data;
    this.#definitions = definitions;
  }

  /**
   * Its text as an input. A named number is refused, since the library would take it for a variable.
   * @internal
   */
  toInput(): string {
    const names = this.#definitions.flatMap(({ roots }) => roots.map(({ name = "" }) => name));
    const words = new Set(names.length > 0 ? this.text().match(/\w+/g) : []);
    const used = names.find((name) => words.has(name));
    if (used === undefined) return this.text();
    throw new InputError(`${used} is a named number, which no input can hold: give its definition as the option over`);
  }

  /** In the order of the exponents. */
  get variables(): readonly string[] {
    return this.#data.variables ? this.#data.variables.split("\n") : [];
  }

  /** The nonzero terms, in descending lexicographic order. */
  get terms(): readonly Term[] {
    if (!this.#terms) {
      const width = this.variables.length;
      this.#terms = this.#data.terms
        .split("\n")
        .slice(0, -1)
        .map((line) => readTerm(line, width));
    }
    return this.#terms;
  }

  text(format: Format = "plain"): string {
    return spelling(this.#data.texts, format);
  }

  toString(): string {
    return this.text();
  }

  toJSON(): string {
    return this.text();
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return `Polynomial(${this.text()})`;
  }
}

function readTerm(line: string, width: number): Term {
  const [above = "", below = "", ...powers] = line.split(" ");
  const exponents = new Array<number>(width).fill(0);
  for (let k = 0; k < powers.length; k += 2) exponents[Number(powers[k])] = Number(powers[k + 1]);
  // BigInt reads no sign before hexadecimal digits.
  const numerator = above.startsWith("-") ? -BigInt(above.slice(1)) : BigInt(above);
  return { numerator, denominator: BigInt(below), exponents };
}
