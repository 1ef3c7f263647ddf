// Factors in each domain, and the ways in and out.

import assert from "node:assert/strict";
import { test } from "node:test";

import { factor, factorAbsolute, factorInexact, InputError } from "rootfactor";

const CURVES = "x^3*y + x*y^3 - 2*x^2 - x*y - 2*y^2 + 2";

/** @param {{ factors: readonly import("rootfactor").Factor[] }} answer */
const listed = ({ factors }) => factors.map(({ polynomial, multiplicity }) => [String(polynomial), multiplicity]);

test("an answer has its constant, its factors and every format", () => {
  const answer = factor("1.5x_1^2 + 3x_1 + 1.5");
  assert.deepEqual([answer.variables, String(answer.constant), listed(answer)], [["x_1"], "3/2", [["x_1 + 1", 2]]]);
  assert.equal(answer.text("python"), "3*(x_1 + 1)**2/2");
  assert.equal(answer.text("mathematica"), "3/2*(Subscript[x, 1] + 1)^2");
  assert.equal(answer.text("sympy"), "Rational(3, 2)*(x_1 + 1)**2");
  assert.equal(answer.text("latex"), String.raw`\frac{3}{2} \left(x_{1} + 1\right)^{2}`);
  assert.equal(answer.factors[0]?.polynomial.text("latex"), "x_{1} + 1");
  assert.throws(() => answer.text(/** @type {"plain"} */ ("toString")), InputError);
});

test("constants have no factors", () => {
  assert.deepEqual([listed(factor("0")), factor("0").constant.terms], [[], []]);
  assert.deepEqual(factor("-6/4").constant.terms, [{ numerator: -3n, denominator: 2n, exponents: [] }]);
});

test("every method and seed gives the same answer", () => {
  for (const method of /** @type {const} */ (["paper", "numeric", "modular"])) {
    for (const seed of [1, 2n ** 64n - 1n]) {
      const answer = factor(CURVES, { method, seed });
      assert.deepEqual([String(answer), answer.stats.methods], ["(x*y - 2)*(x^2 + y^2 - 1)", [method]]);
    }
  }
});

test("large integers cross exactly in both directions", () => {
  const big = 3n ** 500n;
  const terms = [
    { numerator: 1, exponents: [2, 0] },
    { numerator: -big * big, denominator: "49", exponents: [0, 2] },
  ];
  const answer = factor({ variables: ["t", "mass"], terms });
  assert.deepEqual(answer.variables, ["t", "mass"]);
  assert.deepEqual(answer.constant.terms[0]?.denominator, 49n);
  assert.deepEqual(answer.factors[0]?.polynomial.terms, [
    { numerator: 7n, denominator: 1n, exponents: [1, 0] },
    { numerator: -big, denominator: 1n, exponents: [0, 1] },
  ]);
});

test("terms keep names that text would split", () => {
  const variables = ["x", "y", "xy", "e", "t_{k-1}"];
  const terms = variables.map((_, k) => ({ numerator: 2, exponents: variables.map((_, j) => Number(j === k)) }));
  const { polynomial } = factor({ variables, terms }).factors[0] ?? assert.fail();
  assert.deepEqual([polynomial.variables, polynomial.terms.length], [variables, 5]);
  assert.deepEqual(factor(polynomial, { variables }).factors[0]?.polynomial.terms, polynomial.terms);
  assert.equal(String(factor({ variables: [], terms: [] })), "0");
});

test("a factor is an input", () => {
  const { polynomial } = factor("x^4 - 1").factors[2] ?? assert.fail();
  assert.equal(String(factor(polynomial, { over: "I" })), "(x - I)*(x + I)");
});

test("a denominator has negative multiplicities", () => {
  assert.deepEqual(listed(factor("(x^2 - 1)/(x + 1)^3")), [
    ["x - 1", 1],
    ["x + 1", -2],
  ]);
});

test("number fields", () => {
  assert.equal(String(factor("x^2 - 2y^2", { over: "sqrt(2)" })), "(x - sqrt(2)*y)*(x + sqrt(2)*y)");
  assert.deepEqual(JSON.parse(JSON.stringify(factor("x^2 + x + 1", { over: "a^2 + a + 1" }))), {
    variables: ["x"],
    generator: "a",
    field: "a^2 + a + 1",
    constant: "1",
    factors: [
      { polynomial: "x - a", multiplicity: 1 },
      { polynomial: "x + a + 1", multiplicity: 1 },
    ],
  });
});

test("a modulus is a number, a bigint or text", () => {
  assert.equal(String(factor("x^2 + y^2", { modulus: 5 })), "(x + 2*y)*(x + 3*y)");
  const prime = 2n ** 255n - 19n;
  for (const modulus of [prime, "2^255 - 19"]) {
    const answer = factor("x^2 + 1", { modulus });
    const squares = answer.factors.map(({ polynomial }) => (polynomial.terms[1]?.numerator ?? 0n) ** 2n % prime);
    assert.deepEqual([answer.modulus, squares], [prime, [prime - 1n, prime - 1n]]);
  }
});

test("over the complex numbers", () => {
  const answer = factorAbsolute("(2x - 1)(x^2 + y^2)^3");
  assert.deepEqual([String(answer), answer.generator], ["2*(x - 1/2)*prod(x + a*y, a^2 + 1 = 0)^3", "a"]);
  const { field, conjugates, multiplicity } = answer.factors[1] ?? assert.fail();
  assert.deepEqual([String(field), conjugates, multiplicity], ["a^2 + 1", 2, 3]);
  assert.match(factorAbsolute("x^2 + i").notes.join(), /i is read as a variable/);
  assert.equal(factorAbsolute("1/(x^2 + 1)").factors[0]?.multiplicity, -1);
});

test("inexact coefficients, over the reals and over the complex numbers", () => {
  const text = "x^2 + 0.0000001*x + y^2";
  assert.equal(factorInexact(text, 1e-5).factors.length, 1);
  const answer = factorInexact(text, 1e-5, { absolute: true });
  assert.equal(answer.factors.length, 2);
  assert.ok(Number(answer.distance) <= 1e-5);
  assert.deepEqual(answer.factors[0]?.polynomial.variables, ["x", "y", "I"]);
  const terms = [1, -0.2, 0.1 * 0.1].map((numerator, k) => ({ numerator, exponents: [2 - k] }));
  assert.equal(factorInexact({ variables: ["x"], terms }, 1e-12).factors[0]?.multiplicity, 2);
  assert.throws(() => factorInexact(text, -1), InputError);
});

test("a relative tolerance keeps small roots apart, and a hint names it", () => {
  const terms = [1, 0, -1e-14].map((numerator, k) => ({ numerator, exponents: [2 - k] }));
  const merged = factorInexact({ variables: ["s"], terms }, 1e-9);
  assert.deepEqual([String(merged), merged.relativeDistance], ["s^2", undefined]);
  assert.match(merged.hints.join(), /relative: true/);
  const apart = factorInexact("s^2 - 1e-14", 1e-9, { relative: true });
  assert.deepEqual([String(apart), apart.relativeDistance, apart.hints], ["(s - 1e-7)*(s + 1e-7)", "0", []]);
});

test("notes and hints", () => {
  assert.match(factor("1/2x - 1").notes.join(), /column/);
  assert.match(factor("x + I").hints.join(), /imaginary unit/);
  const { notes, hints } = factor("ab + ac", { variables: ["a", "b", "c"] });
  assert.deepEqual([notes, hints], [[], []]);
});

test("pictures", () => {
  assert.equal(factor(CURVES).svg, undefined);
  assert.match(factor(CURVES, { plot: true }).svg ?? "", /^<svg.*x\*y - 2/s);
  assert.match(factorAbsolute(CURVES, { plot: [100, 200, 100, 200] }).svg ?? "", /no real points in this window/);
  assert.match(factorInexact("x^2 - 1.0000001*y^2", 1e-5, { plot: true }).svg ?? "", /^<svg/);
  assert.match(factor("(x^2 - 1)/x", { plot: true }).svg ?? "", /1 pole/);
  assert.throws(() => factor("x*y*z", { plot: true }), /two variables/);
  assert.throws(() => factor(CURVES, { plot: [1, 0, 0, 1] }), InputError);
  assert.throws(() => factor(CURVES, { plot: true, modulus: 5 }), InputError);
});

test("steps and progress are reported, and the paper's method takes its nodes", () => {
  const [lines, stages] = [/** @type {string[]} */ ([]), new Set()];
  factor(CURVES, {
    method: "paper",
    nodes: ["97/101", 3],
    explain: (line) => lines.push(line),
    progress: ({ stage }) => stages.add(stage),
  });
  assert.match(lines.join("\n"), /97\/101/);
  assert.ok(stages.has("reducing"));
});
