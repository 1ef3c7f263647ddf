// Roots and minimal polynomials.

import assert from "node:assert/strict";
import { test } from "node:test";

import { InputError, LimitError, minpoly, roots, rootsModulo } from "rootfactor";

test("roots come with their digits, radii and multiplicities", () => {
  const answer = roots("(x^3 - 1)*(x^2 - 2)^2", { digits: 4 });
  assert.deepEqual(answer.roots[2], { re: "-0.5000", im: "0.8660", radius: "3e-5", multiplicity: 1 });
  assert.equal(String(answer).split("\n")[0], "-1.414 +/- 3e-4 (multiplicity 2)");
  const digits = roots("x^2 - 2", { digits: 301 }).roots[1]?.re.replace(".", "") ?? "";
  assert.ok((BigInt(digits) - 1n) ** 2n < 2n * 10n ** 600n && 2n * 10n ** 600n < (BigInt(digits) + 1n) ** 2n);
});

test("real roots", () => {
  assert.equal(String(roots("x^3 - 1", { real: true })), "1");
  assert.deepEqual(roots("x^2 + 1", { real: true }).roots, []);
});

test("coefficients come as an array, a typed array or text", () => {
  for (const list of [[1, -2.5, 1], [2n, "-5", "4/2"], Float64Array.of(1e-30, -2.5e-30, 1e-30), "[2 -5 2]"]) {
    const answer = roots(list);
    assert.deepEqual([String(answer), answer.notes.length], ["0.5\n2", Number(typeof list === "string")]);
  }
  assert.deepEqual(roots([5]).roots, []);
  for (const list of [[], [1, NaN], ["1, 2", 3], [1, ""], [1, "x"]]) assert.throws(() => roots(list), InputError);
});

test("I is the imaginary unit only beside another name", () => {
  const answer = roots("x - 2*I");
  assert.deepEqual([answer.roots[0]?.re, Number(answer.roots[0]?.im), answer.hints], ["0", 2, []]);
  assert.equal(Number(roots([1, "-3 - 2i"]).roots[0]?.im), 2);
  assert.equal(String(roots("I - 2")), "2");
});

test("in terms, I is a variable unless another name occurs", () => {
  /** @type {(numerator: number, ...exponents: number[]) => { numerator: number, exponents: number[] }} */
  const term = (numerator, ...exponents) => ({ numerator, exponents });
  const alone = { variables: ["I", "x"], terms: [term(1, 2, 0), term(-4, 0, 0)] };
  assert.equal(String(roots(alone)), String(roots("x^2 - 4")));
  assert.equal(String(rootsModulo(alone, 7)), String(rootsModulo("x^2 - 4", 7)));
  const beside = { variables: ["I", "x"], terms: [term(1, 0, 1), term(-1, 1, 0)] };
  assert.equal(String(roots(beside)), String(roots("x - I")));
});

test("a picture of roots", () => {
  assert.match(roots("x^5 - x - 1", { plot: true }).svg ?? "", /5 of multiplicity 1/);
});

test("roots modulo a prime", () => {
  const answer = rootsModulo("x^5 + x^3", 5);
  assert.deepEqual([answer.modulus, String(answer)], [5n, "0 (multiplicity 3)\n2\n3"]);
  const prime = 2n ** 127n - 1n;
  assert.deepEqual(rootsModulo([1, 2, 1], prime).roots, [{ root: prime - 1n, multiplicity: 2 }]);
  assert.equal(JSON.stringify(rootsModulo("x + 1", 7)), '{"modulus":"7","roots":[{"root":"6","multiplicity":1}]}');
});

test("a modulus in the text is for rootsModulo", () => {
  assert.throws(() => roots("x^2 + 1 mod 5"), InputError);
  assert.equal(String(rootsModulo("x^2 + 1 mod 5", 5)), "2\n3");
});

test("minimal polynomials of decimals, doubles and radicals", () => {
  const found = minpoly("1.41421356237");
  assert.deepEqual([String(found), found.margin.toFixed(1)], ["x^2 - 2", "9.1"]);
  assert.equal(String(minpoly((1 + Math.sqrt(5)) / 2)), "x^2 - x - 1");
  assert.equal(String(minpoly(0.5)), "2*x - 1");
  const exact = minpoly("sqrt(2) + sqrt(3)");
  assert.deepEqual([exact.polynomial.text("python"), exact.margin], ["x**4 - 10*x**2 + 1", Infinity]);
});

test("digits that support no polynomial within the bounds are refused", () => {
  assert.throws(() => minpoly(Math.PI), LimitError);
  assert.throws(() => minpoly(Math.SQRT2, { degree: 1 }), LimitError);
  assert.throws(() => minpoly(Math.SQRT2, { height: 1n }), LimitError);
});
