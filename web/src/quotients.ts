// From gcds, lowest terms and partial fractions to what the page shows. This runs in the worker.

import type * as library from "rootfactor";

import type { Answer, Formula } from "./messages.js";
import {
  definitions,
  fieldName,
  formula,
  LONGEST_FORMULA,
  nearness,
  remarks,
  sizes,
  table,
  texts,
  TOO_LONG,
  where,
  whole,
  words,
} from "./pieces.js";
import { clipped, counted } from "./wording.js";

type Found = library.Gcd | library.LowestTerms | library.PartialFractions;

/** Names the field of an answer, of which `part` is any polynomial. `choice` is what the form's list has picked. */
function place(answer: Found, part: library.Polynomial, choice: string | undefined): string {
  if (choice === "real" || choice === "inexact") return "over the reals";
  if (choice === "complex" || choice === "inexact-complex") return "over the complex numbers";
  return fieldName(answer.modulus, part.variables.slice(answer.variables.length), choice);
}

/** What the generator and the named numbers stand for. */
function conditions(answer: Found): Formula[] {
  if (answer.field) return [where(answer.field)];
  return "definitions" in answer ? definitions(answer.definitions) : [];
}

export function describeGcd(answer: library.Gcd, choice: string | undefined): Answer {
  const { polynomial, cofactors, variables } = answer;
  const row = (cofactor: library.Polynomial): Formula[] => [formula(cofactor), ...sizes(cofactor, variables.length)];
  const list = table("Each polynomial divided by it", ["Cofactor", "Degree", "Terms"], cofactors, row);
  const inputs = counted(cofactors.length, "polynomial");
  return {
    summary: `The greatest common divisor of ${inputs} ${place(answer, polynomial, choice)}`,
    formula: formula(polynomial, LONGEST_FORMULA),
    conditions: conditions(answer),
    remarks: remarks(answer),
    table: list && { ...list, isOpen: true },
    // Only the JSON has the cofactors too.
    texts: { ...texts(answer), JSON: JSON.stringify(answer) },
  };
}

export function describeLowestTerms(answer: library.LowestTerms, choice: string | undefined): Answer {
  const shown = whole(answer);
  const row = (side: library.Polynomial): Formula[] => [formula(side), ...sizes(side, answer.variables.length)];
  const sides = [answer.numerator, answer.denominator];
  return {
    summary: `In lowest terms ${place(answer, answer.numerator, choice)}`,
    formula: shown,
    conditions: conditions(answer),
    remarks: [...remarks(answer), ...(shown ? [] : [TOO_LONG])],
    table: table("The numerator and the denominator", ["Side", "Degree", "Terms"], sides, row),
    texts: texts(answer),
  };
}

export function describePartialFractions(answer: library.PartialFractions, choice: string | undefined): Answer {
  const { polynomial, fractions, distance } = answer;
  const shown = whole(answer);
  const count = `${counted(fractions.length, "partial fraction")} in ${clipped(answer.variable, 80)}`;
  const moved = distance === undefined ? "" : `, ${nearness(answer)}`;
  const apology = `${TOO_LONG} Its polynomial part is ${clipped(String(polynomial), 80)}.`;
  const row = (own: library.PartialFraction): Formula[] => [
    formula(own.numerator),
    formula(own.factor),
    words(own.power),
  ];
  return {
    summary: `${count} ${place(answer, polynomial.numerator, choice)}${moved}`,
    formula: shown,
    conditions: conditions(answer),
    remarks: [...remarks(answer), ...(shown ? [] : [apology])],
    table: table("Each fraction", ["Numerator", "Factor", "Power"], fractions, row),
    texts: texts(answer),
  };
}
