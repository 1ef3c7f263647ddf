// Every row of the table of jobs and domains, and the notes and hints in the caller's words.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import {
  apart,
  cancel,
  factor,
  factorAbsolute,
  factorInexact,
  gcd,
  InputError,
  minpoly,
  roots,
  rootsModulo,
} from "rootfactor";

const TABLE = readFileSync(new URL("../../../tests/table.tsv", import.meta.url), "utf8");

/** @param {import("rootfactor").Roots | import("rootfactor").ModularRoots | import("rootfactor").FieldRoots} answer */
function listing(answer) {
  /** @param {(typeof answer.roots)[number]} entry */
  const value = (entry) =>
    String("root" in entry ? entry.root : (entry.exact ?? entry.name ?? `${entry.re} ${entry.im}`));
  const zeros = answer.roots.map((entry) => `${value(entry)} ${String(entry.multiplicity)}`);
  return [...zeros, ...answer.poles.map((entry) => `${value(entry)} -${String(entry.multiplicity)}`)].join("; ");
}

/** @type {Partial<Record<string, string>>} */
const FIELDS = { rationals: "Q", reals: "R", complex: "C", "complex-listed": "C" };

/**
 * A row that the package has no way to ask for counts as refused.
 * @param {string[]} row
 */
function answer([job = "", domain = "", setting = "", text = ""]) {
  const over = FIELDS[domain] ?? setting;
  if (domain.endsWith("-within")) {
    const absolute = domain === "complex-within";
    if (job === "apart") return apart(text, { tolerance: Number(setting), over: absolute ? "C" : "R" });
    return job === "factor" ? factorInexact(text, Number(setting), { absolute }) : "refused";
  }
  if (job === "minpoly") return domain === "prime-field" ? "refused" : minpoly(text, { over });
  if (job === "factor" && domain === "complex") return factorAbsolute(text);
  if (job === "factor" || job === "gcd" || job === "cancel" || job === "apart") {
    return { factor, gcd, cancel, apart }[job](text, domain === "prime-field" ? { modulus: setting } : { over });
  }
  assert.match(job, /^(exact-)?roots$/);
  if (domain === "prime-field") return listing(rootsModulo(text, setting));
  return listing(roots(text, { digits: 4, over, exact: job === "exact-roots" }));
}

/** @param {string[]} row */
function outcome(row) {
  try {
    return String(answer(row)).split("\n")[0];
  } catch (error) {
    if (error instanceof InputError) return "refused";
    throw error;
  }
}

test("the table of jobs and domains", () => {
  const lines = TABLE.split(/\r?\n/).filter((line) => line !== "" && !line.startsWith("#"));
  assert.ok(lines.length > 0);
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
