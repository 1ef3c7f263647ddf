// Every row of the table of jobs and domains, and the notes and hints in the caller's words.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import { factor, factorAbsolute, factorInexact, InputError, minpoly, roots, rootsModulo } from "rootfactor";

const TABLE = readFileSync(new URL("../../../tests/table.tsv", import.meta.url), "utf8");

/** @param {import("rootfactor").Roots} answer */
const discs = (answer) => answer.roots.map(({ re, im, multiplicity }) => [re, im, multiplicity].join(" ")).join("; ");

/** @param {import("rootfactor").ModularRoots} answer */
const residues = (answer) => answer.roots.map(({ root, multiplicity }) => [root, multiplicity].join(" ")).join("; ");

/** @type {Record<string, (text: string, setting: string) => { toString(): string }>} */
const CALLS = {
  "factor rationals": (text) => factor(text),
  "factor complex": (text) => factorAbsolute(text),
  "factor number-field": (text, over) => factor(text, { over }),
  "factor prime-field": (text, modulus) => factor(text, { modulus }),
  "factor reals-within": (text, tolerance) => factorInexact(text, Number(tolerance)),
  "factor complex-within": (text, tolerance) => factorInexact(text, Number(tolerance), { absolute: true }),
  "roots reals": (text) => discs(roots(text, { digits: 4, real: true })),
  "roots complex": (text) => discs(roots(text, { digits: 4 })),
  "roots prime-field": (text, modulus) => residues(rootsModulo(text, modulus)),
  "minpoly rationals": (text) => minpoly(text),
};

/** @param {string[]} row */
function outcome([job = "", domain = "", setting = "", text = ""]) {
  try {
    return CALLS[`${job} ${domain}`]?.(text, setting).toString() ?? "refused";
  } catch (error) {
    if (error instanceof InputError) return "refused";
    throw error;
  }
}

test("the table of jobs and domains", () => {
  const lines = TABLE.split(/\r?\n/).filter((line) => line !== "" && !line.startsWith("#"));
  assert.ok(lines.length >= Object.keys(CALLS).length);
  for (const row of lines.map((line) => line.split("\t"))) assert.equal(outcome(row), row[4], row.join(" "));
});

test("remarks have a kind, and name the caller's settings", () => {
  const { remarks } = factor("xy + I");
  assert.deepEqual(
    remarks.map(({ kind, isHint }) => [kind, isHint]),
    [
      ["name", false],
      ["imaginary-unit", true],
    ],
  );
  assert.match(remarks[1]?.message ?? "", /the option over: "I"$/);
  assert.match(factor("x^2 - 0.3333333").hints.join(), /factorInexact/);
  const wording = { variables: "the box" };
  assert.match(factor("xy", { wording }).notes.join(), /the box settles it$/);
  assert.throws(() => factor("x + y", { variables: ["x"], wording }), /add it to the box$/);
  assert.throws(() => factor("x", { wording: /** @type {object} */ ({ vars: "the box" }) }), TypeError);
});
