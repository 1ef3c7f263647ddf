// Gcds, fractions in lowest terms and partial fractions. `JSON.stringify` of each is what the command prints with `--json`.

import { Answer } from "./answers.js";
import { type Definition, readDefinitions, where } from "./discs.js";
import type * as native from "./native.js";
import { type Format, Polynomial, spelling } from "./polynomial.js";

/** A quotient of two polynomials. */
export class Fraction {
  readonly numerator: Polynomial;
  readonly denominator: Polynomial;
  readonly #texts: native.Texts;

  /** @internal */
  constructor(data: native.Fraction, definitions: native.Definition[]) {
    this.numerator = new Polynomial(data.numerator, definitions);
    this.denominator = new Polynomial(data.denominator, definitions);
    this.#texts = data.texts;
  }

  /** A denominator of 1 is left out. */
  text(format: Format = "plain"): string {
    return spelling(this.#texts, format);
  }

  toString(): string {
    return this.text();
  }

  toJSON(): string {
    return this.text();
  }
}

/** An answer that is one expression, in some variables over some field. */
export abstract class Expression extends Answer {
  readonly variables: readonly string[];
  /** The polynomial that gave the number field, if just one did. Its one variable is the generator. */
  readonly field: Polynomial | undefined;
  /** The prime, if the coefficients are residues. */
  readonly modulus: bigint | undefined;
  readonly #texts: native.Texts;

  /** @internal */
  constructor(reply: native.Reply<native.Quotients<unknown>>) {
    super(reply);
    const { variables, field, modulus, texts } = reply.answer;
    this.variables = variables;
    this.field = field && new Polynomial(field);
    this.modulus = modulus === undefined ? undefined : BigInt(modulus);
    this.#texts = texts;
  }

  text(format: Format = "plain"): string {
    return spelling(this.#texts, format);
  }

  toString(): string {
    return this.text();
  }

  /**
   * The whole JSON, from the fields that only this job has.
   * @internal
   */
  protected json(own: object): object {
    const { variables, field, modulus } = this;
    return this.withSteps({ variables, generator: field?.variables[0], field, modulus: modulus?.toString(), ...own });
  }
}

/** The greatest common divisor of some polynomials, and what is left of each. */
export class Gcd extends Expression {
  /** Over the rationals it leaves whole cofactors with no common divisor. Over any other field it is monic. */
  readonly polynomial: Polynomial;
  /** For each input in turn, its quotient by the gcd. */
  readonly cofactors: readonly Polynomial[];

  /** @internal */
  constructor(reply: native.Reply<native.Answers["gcd"]>) {
    super(reply);
    this.polynomial = new Polynomial(reply.answer.value.polynomial);
    this.cofactors = reply.answer.value.cofactors.map((cofactor) => new Polynomial(cofactor));
  }

  toJSON(): object {
    return this.json({ gcd: this.polynomial, cofactors: this.cofactors });
  }
}

/** One fraction, whose sides are multiplied out and have no common factor. */
export class LowestTerms extends Expression {
  readonly numerator: Polynomial;
  /** Over the rationals both sides have whole coefficients. Over any other field this one is monic. */
  readonly denominator: Polynomial;

  /** @internal */
  constructor(reply: native.Reply<native.Answers["cancel"]>) {
    super(reply);
    this.numerator = new Polynomial(reply.answer.value.numerator);
    this.denominator = new Polynomial(reply.answer.value.denominator);
  }

  toJSON(): object {
    return this.json({ numerator: this.numerator, denominator: this.denominator });
  }
}

/** A `numerator` over a `factor` to a `power`. */
export interface PartialFraction {
  /** Of a lower degree in the variable than the factor. Its denominator has only parameters. */
  readonly numerator: Fraction;
  /** An irreducible factor of the input's denominator. */
  readonly factor: Polynomial;
  readonly power: number;
}

/** A polynomial in one variable, plus proper fractions. The other variables are parameters. */
export class PartialFractions extends Expression {
  readonly variable: string;
  /** The part that is a polynomial in the variable. Its denominator has only parameters. */
  readonly polynomial: Fraction;
  /** In the order of their factors, and then by rising power. */
  readonly fractions: readonly PartialFraction[];
  /** What names such as `r1` stand for, over the reals or the complex numbers. */
  readonly definitions: readonly Definition[];
  /** Within a tolerance, a proved bound on the relative distance by which the input's numerator has moved. */
  readonly distance: string | undefined;
  /** The same for the denominator. */
  readonly denominatorDistance: string | undefined;
  /** With the option `relative`: a proved bound on the share of its own size by which any coefficient has moved. */
  readonly relativeDistance: string | undefined;

  /** @internal */
  constructor(reply: native.Reply<native.Answers["apart"]>) {
    super(reply);
    const { value } = reply.answer;
    this.variable = value.variable;
    this.polynomial = new Fraction(value.polynomial, reply.definitions);
    this.fractions = value.fractions.map(({ numerator, factor, power }) => ({
      numerator: new Fraction(numerator, reply.definitions),
      factor: new Polynomial(factor, reply.definitions),
      power,
    }));
    this.definitions = readDefinitions(reply);
    this.distance = value.distance;
    this.denominatorDistance = value.denominatorDistance;
    this.relativeDistance = value.relativeDistance;
  }

  toJSON(): object {
    return this.json({
      variable: this.variable,
      polynomial: this.polynomial,
      fractions: this.fractions,
      distance: this.distance,
      denominator_distance: this.denominatorDistance,
      relative_distance: this.relativeDistance,
      ...where(this.definitions),
    });
  }
}
