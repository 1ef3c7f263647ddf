// Factorizations and minimal polynomials. `JSON.stringify` of an answer is what the command prints with `--json`.

import { type Definition, readDefinitions, where } from "./discs.js";
import type * as native from "./native.js";
import { type Format, Polynomial, spelling } from "./polynomial.js";
import type { Step } from "./steps.js";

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
  /** How the answer was found and why it is right, if the option `steps` asked for that. */
  readonly steps: readonly Step[];

  /** @internal */
  constructor(reply: native.Reply<unknown>) {
    this.notes = reply.remarks.filter(({ isHint }) => !isHint).map(({ message }) => message);
    this.hints = reply.remarks.filter(({ isHint }) => isHint).map(({ message }) => message);
    this.remarks = reply.remarks;
    this.svg = reply.svg;
    this.steps = reply.steps;
  }

  abstract toString(): string;
  abstract toJSON(): object;

  /** @internal */
  protected withSteps(fields: object): object {
    return this.steps.length > 0 ? { ...fields, steps: this.steps } : fields;
  }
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
      polynomial: new Polynomial(polynomial, reply.definitions),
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

/** The irreducible factors over the rationals, a number field, a prime field, the reals or the complex numbers. */
export class Factorization extends Product {
  /** The polynomial that gave the number field, if just one did. Its one variable is the generator. */
  readonly field: Polynomial | undefined;
  /** The prime, if the coefficients are residues. */
  readonly modulus: bigint | undefined;
  /** What names such as `r1` stand for, over the reals or the complex numbers. */
  readonly definitions: readonly Definition[];
  /** One line of JSON that proves these factors to `verify.py`, if the option `certificate` asked for it. */
  readonly certificate: string | undefined;

  /** @internal */
  constructor(reply: native.Reply<native.Answers["factor"]>) {
    super(reply);
    const { field, modulus } = reply.answer;
    this.field = field && new Polynomial(field);
    this.modulus = modulus === undefined ? undefined : BigInt(modulus);
    this.certificate = reply.certificate;
    this.definitions = readDefinitions(reply);
  }

  toJSON(): object {
    const { variables, field, modulus, constant, factors } = this;
    const domain = { generator: field?.variables[0], field, modulus: modulus?.toString() };
    return this.withSteps({ variables, ...domain, constant, factors, ...where(this.definitions) });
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
    return this.withSteps({ variables, generator, constant, factors });
  }
}

/** The factors of a polynomial or a fraction near the input. */
export class InexactFactorization extends Product {
  /** A decimal that is proved to bound the relative distance from the input to the product. */
  readonly distance: string;
  /** For a fraction, `distance` is that of the numerator and this that of the denominator. Cancelled factors count. */
  readonly denominatorDistance: string | undefined;
  /** With the option `relative`: a proved bound on the share of its own size by which any coefficient has moved. */
  readonly relativeDistance: string | undefined;

  /** @internal */
  constructor(reply: native.Reply<native.Answers["inexact"]>) {
    super(reply);
    this.distance = reply.answer.distance;
    this.denominatorDistance = reply.answer.denominatorDistance;
    this.relativeDistance = reply.answer.relativeDistance;
  }

  toJSON(): object {
    const { variables, constant, factors, distance, denominatorDistance, relativeDistance } = this;
    return this.withSteps({
      variables,
      constant,
      factors,
      distance,
      ...(denominatorDistance && { denominator_distance: denominatorDistance }),
      ...(relativeDistance && { relative_distance: relativeDistance }),
    });
  }
}

/** An irreducible polynomial in x with a root that agrees with a number. */
export class MinimalPolynomial extends Answer {
  /** Over a larger field than the rationals it is monic, and its further variables are numbers. */
  readonly polynomial: Polynomial;
  /** The degree in x. */
  readonly degree: number;
  /** Chance gives so good a fit about once in 10^margin tries. Infinite for an exact number, whose answer is proved. */
  readonly margin: number;
  /** What the names of numbers in the polynomial stand for. */
  readonly definitions: readonly Definition[];
  readonly #texts: native.Texts;

  /** @internal */
  constructor(reply: native.Reply<native.Answers["minpoly"]>) {
    super(reply);
    this.polynomial = new Polynomial(reply.answer.polynomial, reply.definitions);
    this.margin = reply.answer.margin;
    this.degree = reply.answer.degree;
    this.definitions = readDefinitions(reply);
    this.#texts = reply.answer.texts;
  }

  text(format: Format = "plain"): string {
    return spelling(this.#texts, format);
  }

  toString(): string {
    return this.text();
  }

  toJSON(): object {
    return this.withSteps({ polynomial: this.polynomial, degree: this.degree, ...where(this.definitions) });
  }
}
