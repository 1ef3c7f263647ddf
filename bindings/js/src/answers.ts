// What each job returns. `JSON.stringify` of an answer is what the command prints with `--json`.

import type * as native from "./native.js";
import { type Format, Polynomial, spelling } from "./polynomial.js";

/** A note or a hint. */
export interface Remark {
  /** What it is about, such as `name`, `imaginary-unit` or `rounded`. */
  readonly kind: string;
  readonly isHint: boolean;
  readonly message: string;
}

/** What every answer has. */
export abstract class Answer {
  /** How each doubtful place in the text was read. Show these to whoever wrote it. */
  readonly notes: readonly string[];
  /** Advice on text that has one reading, which may still surprise. */
  readonly hints: readonly string[];
  /** The notes and the hints together, each with its kind. */
  readonly remarks: readonly Remark[];
  /** The text of an SVG file, if the option `plot` asked for one. */
  readonly svg: string | undefined;

  /** @internal */
  constructor(reply: native.Reply<unknown>) {
    this.notes = reply.remarks.filter(({ isHint }) => !isHint).map(({ message }) => message);
    this.hints = reply.remarks.filter(({ isHint }) => isHint).map(({ message }) => message);
    this.remarks = reply.remarks;
    this.svg = reply.svg;
  }

  abstract toString(): string;
  abstract toJSON(): object;
}

export interface Factor {
  readonly polynomial: Polynomial;
  /** Negative in the denominator. */
  readonly multiplicity: number;
}

/** An absolutely irreducible factor, which stands for itself and its conjugates. */
export interface AbsoluteFactor extends Factor {
  /** The minimal polynomial of the generator. The factor occurs once for each of its roots. */
  readonly field: Polynomial;
  /** The degree of `field`. */
  readonly conjugates: number;
}

export interface Stats {
  /** All that lies between reading and printing. */
  readonly seconds: number;
  /** Those that produced a factor. */
  readonly methods: readonly ("paper" | "numeric" | "modular")[];
}

/** A constant times powers of distinct factors. */
export abstract class Product extends Answer {
  readonly variables: readonly string[];
  readonly constant: Polynomial;
  readonly factors: readonly Factor[];
  readonly stats: Stats;
  readonly #texts: native.Texts;

  /** @internal */
  constructor(reply: native.Reply<native.Factors>) {
    super(reply);
    const { variables, constant, factors, stats, texts } = reply.answer;
    this.variables = variables;
    this.constant = new Polynomial(constant);
    this.factors = factors.map(({ polynomial, multiplicity }) => ({
      polynomial: new Polynomial(polynomial),
      multiplicity,
    }));
    this.stats = stats;
    this.#texts = texts;
  }

  text(format: Format = "plain"): string {
    return spelling(this.#texts, format);
  }

  toString(): string {
    return this.text();
  }
}

/** The irreducible factors over the rationals, a number field or a prime field. */
export class Factorization extends Product {
  /** The polynomial that gave the number field, if one did. Its one variable is the generator. */
  readonly field: Polynomial | undefined;
  /** The prime, if the coefficients are residues. */
  readonly modulus: bigint | undefined;

  /** @internal */
  constructor(reply: native.Reply<native.Answers["factor"]>) {
    super(reply);
    const { field, modulus } = reply.answer;
    this.field = field && new Polynomial(field);
    this.modulus = modulus === undefined ? undefined : BigInt(modulus);
  }

  toJSON(): object {
    const { variables, field, modulus, constant, factors } = this;
    return { variables, generator: field?.variables[0], field, modulus: modulus?.toString(), constant, factors };
  }
}

/** The irreducible factors over the complex numbers, one for each set of conjugates. */
export class AbsoluteFactorization extends Product {
  override readonly factors: readonly AbsoluteFactor[];
  /** The name of the generator of each factor's field. */
  readonly generator: string;

  /** @internal */
  constructor(reply: native.Reply<native.Answers["absolute"]>) {
    super(reply);
    this.generator = reply.answer.generator;
    this.factors = reply.answer.factors.map((factor) => {
      const [polynomial, field] = [new Polynomial(factor.polynomial), new Polynomial(factor.field)];
      return { polynomial, field, conjugates: field.terms[0]?.exponents[0] ?? 0, multiplicity: factor.multiplicity };
    });
  }

  toJSON(): object {
    const { variables, generator, constant, factors } = this;
    return { variables, generator, constant, factors };
  }
}

/** The factors of a polynomial near the input. */
export class InexactFactorization extends Product {
  /** A decimal that is proved to bound the relative distance from the input to the product. */
  readonly distance: string;
  /** With the option `relative`: a proved bound on the share of its own size by which any coefficient has moved. */
  readonly relativeDistance: string | undefined;

  /** @internal */
  constructor(reply: native.Reply<native.Answers["inexact"]>) {
    super(reply);
    this.distance = reply.answer.distance;
    this.relativeDistance = reply.answer.relativeDistance;
  }

  toJSON(): object {
    const { variables, constant, factors, distance, relativeDistance } = this;
    return { variables, constant, factors, distance, ...(relativeDistance && { relative_distance: relativeDistance }) };
  }
}

/** A disc that is proved to hold one root, and meets no other. Its numbers are decimals of any length. */
export interface Root {
  readonly re: string;
  /** `"0"` if and only if the root is real. */
  readonly im: string;
  readonly radius: string;
  readonly multiplicity: number;
}

/** The distinct roots, by real and then imaginary part. */
export class Roots extends Answer {
  readonly roots: readonly Root[];
  readonly #text: string;

  /** @internal */
  constructor(reply: native.Reply<native.Answers["roots"]>) {
    super(reply);
    this.roots = reply.answer.map(({ re, im, radius, multiplicity }) => ({ re, im, radius, multiplicity }));
    this.#text = reply.answer.map((root) => root.text).join("\n");
  }

  toString(): string {
    return this.#text;
  }

  toJSON(): object {
    return { roots: this.roots };
  }
}

/** The distinct roots modulo a prime, from 0 up. */
export class ModularRoots extends Answer {
  readonly modulus: bigint;
  readonly roots: readonly { readonly root: bigint; readonly multiplicity: number }[];

  /** @internal */
  constructor(reply: native.Reply<native.Answers["residues"]>) {
    super(reply);
    this.modulus = BigInt(reply.answer.modulus);
    this.roots = reply.answer.roots.map(([root, multiplicity]) => ({ root: BigInt(root), multiplicity }));
  }

  toString(): string {
    const times = (multiplicity: number): string => (multiplicity > 1 ? ` (multiplicity ${String(multiplicity)})` : "");
    return this.roots.map(({ root, multiplicity }) => String(root) + times(multiplicity)).join("\n");
  }

  toJSON(): object {
    return {
      modulus: String(this.modulus),
      roots: this.roots.map((entry) => ({ ...entry, root: String(entry.root) })),
    };
  }
}

/** An irreducible polynomial in x with a root that agrees with a number. */
export class MinimalPolynomial extends Answer {
  readonly polynomial: Polynomial;
  /** Chance gives so good a fit about once in 10^margin tries. Infinite for an exact number, whose answer is proved. */
  readonly margin: number;

  /** @internal */
  constructor(reply: native.Reply<native.Answers["minpoly"]>) {
    super(reply);
    this.polynomial = new Polynomial(reply.answer.polynomial);
    this.margin = reply.answer.margin;
  }

  toString(): string {
    return this.polynomial.text();
  }

  toJSON(): object {
    return { polynomial: this.polynomial, degree: this.polynomial.terms[0]?.exponents[0] };
  }
}
