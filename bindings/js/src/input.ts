// Turns every kind of input into text, which the library reads.

import { InputError } from "./errors.js";
import { count, isArray, names, numeral, wrongType } from "./options.js";
import { Polynomial } from "./polynomial.js";

/** A polynomial as data. Each term has an exponent for each variable. */
export interface Terms {
  readonly variables: readonly string[];
  readonly terms: readonly {
    readonly numerator: bigint | number | string;
    readonly denominator?: bigint | number | string | undefined;
    readonly exponents: readonly number[];
  }[];
}

/** Text as the command reads it, a factor of an earlier answer, or terms. */
export type Input = string | Polynomial | Terms;

/** The highest first. A string may be a fraction, or complex as `"2 - 0.5i"` is. */
export type Coefficients = readonly (bigint | number | string)[] | Float64Array;

export interface Source {
  readonly text: string;
  /** The texts after the first, which only a gcd has. */
  readonly others?: readonly string[];
  /** The names that the text is to be read with, if the input settles them. */
  readonly variables?: readonly string[];
}

/** Where `inexact`, a double counts as the decimal that it prints as. */
export function fromInput(input: unknown, inexact: boolean): Source {
  if (typeof input === "string") return { text: input };
  if (input instanceof Polynomial) return { text: input.toInput() };
  if (typeof input !== "object" || input === null || !("variables" in input && "terms" in input)) {
    return wrongType("the input", "a string, a Polynomial or { variables, terms }");
  }
  const variables = names(input.variables, "variables");
  if (!isArray(input.terms)) return wrongType("terms", "an array");
  return { text: Array.from(input.terms, (term) => spell(term, variables, inexact)).join(" + ") || "0", variables };
}

/** The polynomials of a gcd. They settle the names only if each of them does. */
export function fromInputs(inputs: unknown): Source {
  if (typeof inputs === "string") return { text: inputs };
  if (!isArray(inputs)) return wrongType("the inputs", "an array, or a string that holds them all");
  const sources = Array.from(inputs, (input) => fromInput(input, false));
  const [text, ...others] = sources.map((source) => source.text);
  if (text === undefined) throw new InputError("there are no polynomials");
  if (sources.some((source) => source.variables === undefined)) return { text, others };
  return { text, others, variables: [...new Set(sources.flatMap((source) => source.variables ?? []))] };
}

export function fromCoefficients(list: Coefficients, inexact: boolean): Source {
  const entries = Array.from<unknown, string>(list as ArrayLike<unknown>, (entry) =>
    numeral(entry, "a coefficient", inexact),
  );
  if (entries.length === 0) throw new InputError("there are no coefficients");
  if (entries.some((entry) => /[,;]|^\s*$/.test(entry))) throw new InputError("a coefficient must be one number");
  // A list has at least two entries, and a leading zero changes nothing.
  return { text: `[0, ${entries.join(", ")}]` };
}

export function isCoefficients(input: unknown): input is Coefficients {
  return isArray(input) || input instanceof Float64Array;
}

function spell(term: unknown, variables: readonly string[], inexact: boolean): string {
  const { numerator, denominator = 1, exponents } = (term ?? {}) as Record<string, unknown>;
  if (!isArray(exponents)) return wrongType("a term", "{ numerator, denominator, exponents }");
  if (exponents.length !== variables.length) throw new InputError("a term must have an exponent for each variable");
  const powers = variables.map((name, index) => {
    const exponent = count(exponents[index], "an exponent");
    return exponent === 0 ? "" : `*${name}^${String(exponent)}`;
  });
  return `(${decimal(numerator, "a numerator", inexact)})/(${decimal(denominator, "a denominator", inexact)})${powers.join("")}`;
}

function decimal(value: unknown, name: string, inexact: boolean): string {
  const text = numeral(value, name, inexact);
  if (!/^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i.test(text)) throw new InputError(`${name} must be a decimal number`);
  return text;
}
