// Exact factors and roots, named numbers, and poles.

import assert from "node:assert/strict";
import { test } from "node:test";

import { factor, factorAbsolute, factorInexact, InputError, minpoly, roots, rootsModulo } from "rootfactor";

/** @param {{ toJSON(): object }} answer */
const keys = (answer) => Object.entries(answer.toJSON()).flatMap(([key, value]) => (value === undefined ? [] : [key]));

test("a number with no closed form has a name and a definition", () => {
  const answer = factor("x^5 - x - 1", { over: "R" });
  const { polynomial, roots: named } = answer.definitions[0] ?? assert.fail();
  assert.deepEqual([String(polynomial), named.map(({ name }) => name)], ["r^5 - r - 1", ["r1", "r2", "r3"]]);
  assert.match(String(answer), /\nwhere r\^5 - r - 1 = 0: r1 = 1\.167303978 /);
  for (const own of answer.factors) assert.throws(() => factor(own.polynomial), /is a named number/);
  assert.match(answer.text("sympy"), /CRootOf/);
  assert.deepEqual(keys(answer), ["variables", "constant", "factors", "where"]);
  assert.deepEqual(keys(factor("x^2 + 2", { over: "C" })), ["variables", "constant", "factors"]);
  assert.throws(() => factorAbsolute("x - sqrt(2)"), /over: "C"$/);
  assert.throws(() => factorAbsolute("x - sqrt(2)", { wording: { complexListed: "the list" } }), /the list$/);
});

test("exact roots, and the poles of a fraction", () => {
  const answer = roots("(x^2 - 2)/(x^5 - x - 1)", { digits: 4, real: true, exact: true, plot: true });
  assert.equal(answer.roots[1]?.exact?.text("latex"), String.raw`\sqrt{2}`);
  assert.deepEqual(answer.poles, [{ re: "1.167", im: "0", radius: "4e-4", multiplicity: 1, name: "r1" }]);
  assert.match(String(answer), /^zero: -sqrt\(2\) = .*\npole: r1 = .*\nwhere /s);
  assert.match(answer.svg ?? "", /1 pole/);
  assert.deepEqual(keys(answer), ["roots", "poles", "where"]);
  assert.deepEqual([roots("x").poles, keys(roots("x")), keys(roots("x^2/x"))], [[], ["roots"], ["roots", "poles"]]);
  const residues = '{"modulus":"7","roots":[],"poles":[{"root":"6","multiplicity":2}]}';
  assert.equal(JSON.stringify(rootsModulo("1/(x + 1)^2", 7)), residues);
});

test("roots in a field", () => {
  const { numerator, denominator } = roots([2, -1, 4, -2], { over: "Q" }).roots[0]?.root.terms[0] ?? assert.fail();
  assert.deepEqual([numerator, denominator], [1n, 2n]);
  const json = '{"generator":"a","field":"a^3 - 2","roots":[{"root":"a","multiplicity":1}]}';
  assert.equal(JSON.stringify(roots("x^3 - 2", { over: "a^3 - 2" })), json);
  assert.equal(roots("x^3 - 8", { over: "R" }).roots[0]?.re, "2");
  assert.throws(() => roots("Factor[x, Modulus -> 7]", { over: "Q" }), InputError);
});

test("a tolerance cancels factors, and says which", () => {
  const answer = factorInexact("(x^2 - 1)/(x^2 + 3*x + 2.000000000000001)", 1e-9);
  assert.match(answer.remarks.find(({ kind }) => kind === "cancelled")?.message ?? "", /x \+ 1/);
  assert.ok(Number(answer.denominatorDistance) > 0 && keys(answer).includes("denominator_distance"));
});

test("a minimal polynomial over a larger field", () => {
  const found = minpoly("sqrt(2) + sqrt(3)", { over: "sqrt(2)" });
  assert.equal(JSON.stringify(found), '{"polynomial":"x^2 - 2*sqrt(2)*x - 1","degree":2}');
  assert.match(String(minpoly("cos(2*pi/11)", { over: "R" })), /^x - r1\nwhere /);
});
