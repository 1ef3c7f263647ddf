// What the jobs that find roots return. `JSON.stringify` of each is what the command prints with `--json`.

import { Answer } from "./answers.js";
import { type Definition, readDefinitions, readRoot, type Root, where } from "./discs.js";
import type * as native from "./native.js";
import { Polynomial } from "./polynomial.js";

/** Distinct roots of one kind. Those of a fraction are its zeros in lowest terms. */
export abstract class RootList<Entry> extends Answer {
  readonly roots: readonly Entry[];
  /** The roots of a fraction's denominator, in lowest terms. A polynomial has none. */
  readonly poles: readonly Entry[];
  readonly #isFraction: boolean;
  readonly #text: string;

  /** @internal */
  constructor(reply: native.Reply<{ text: string }>, roots: Entry[], poles: Entry[] | undefined) {
    super(reply);
    this.roots = roots;
    this.poles = poles ?? [];
    this.#isFraction = poles !== undefined;
    this.#text = reply.answer.text;
  }

  toString(): string {
    return this.#text;
  }

  /** @internal */
  protected sides(spell: (entry: Entry) => unknown = (entry) => entry): object {
    return { roots: this.roots.map(spell), ...(this.#isFraction && { poles: this.poles.map(spell) }) };
  }
}

/** The real or complex roots, by real and then imaginary part. */
export class Roots extends RootList<Root> {
  /** What the names of the roots and poles stand for. */
  readonly definitions: readonly Definition[];

  /** @internal */
  constructor(reply: native.Reply<native.Discs>) {
    super(reply, reply.answer.roots.map(readRoot), reply.answer.poles?.map(readRoot));
    this.definitions = readDefinitions(reply);
  }

  toJSON(): object {
    return this.withSteps({ ...this.sides(), ...where(this.definitions) });
  }
}

/** A root that is an element of a field. */
export interface Element<Value> {
  readonly root: Value;
  readonly multiplicity: number;
}

/** The roots modulo a prime, from 0 up. */
export class ModularRoots extends RootList<Element<bigint>> {
  readonly modulus: bigint;

  /** @internal */
  constructor(reply: native.Reply<native.Residues>) {
    const read = ([root, multiplicity]: [string, number]): Element<bigint> => ({ root: BigInt(root), multiplicity });
    super(reply, reply.answer.roots.map(read), reply.answer.poles?.map(read));
    this.modulus = BigInt(reply.answer.modulus);
  }

  toJSON(): object {
    return this.withSteps({
      modulus: String(this.modulus),
      ...this.sides((entry) => ({ ...entry, root: String(entry.root) })),
    });
  }
}

/** The roots in the rationals or in a number field, the rational ones first. Each is written as a constant is. */
export class FieldRoots extends RootList<Element<Polynomial>> {
  /** The polynomial that gave the number field, if just one did. Its one variable is the generator. */
  readonly field: Polynomial | undefined;

  /** @internal */
  constructor(reply: native.Reply<native.Elements>) {
    const read = ([root, multiplicity]: [native.Polynomial, number]): Element<Polynomial> => ({
      root: new Polynomial(root),
      multiplicity,
    });
    super(reply, reply.answer.roots.map(read), reply.answer.poles?.map(read));
    this.field = reply.answer.field && new Polynomial(reply.answer.field);
  }

  toJSON(): object {
    return this.withSteps({ generator: this.field?.variables[0], field: this.field, ...this.sides() });
  }
}
