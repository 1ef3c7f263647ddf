// Gcds, lowest terms and partial fractions.

import assert from "node:assert/strict";
import { test } from "node:test";

import { apart, cancel, factor, gcd, InputError, TimeoutError } from "rootfactor";

test("a gcd has a cofactor for each input, however the inputs are given", () => {
  const json = '{"variables":["x"],"gcd":"2*x - 2","cofactors":["2*x + 2","3","0"]}';
  for (const inputs of [["4x^2 - 4", "6x - 6", "0"], "4x^2 - 4, 6x - 6, 0", "4x^2 - 4\n6x - 6\n0"]) {
    assert.equal(JSON.stringify(gcd(inputs)), json);
  }
  const square = { variables: ["t"], terms: [{ numerator: 10n ** 30n, exponents: [2] }] };
  const { polynomial, cofactors } = gcd([square, gcd("t^2 + t, t^3 + t^2").polynomial, "t*u"]);
  assert.equal(String(polynomial), "t");
  assert.deepEqual(cofactors[0]?.terms, [{ numerator: 10n ** 30n, denominator: 1n, exponents: [1, 0] }]);
});

test("terms keep the order of their variables, and only text has notes", () => {
  const first = { variables: ["z", "xy"], terms: [{ numerator: 1, exponents: [1, 1] }] };
  const second = { variables: ["a", "xy"], terms: [{ numerator: 1, exponents: [1, 2] }] };
  const answer = gcd([first, second]);
  assert.deepEqual(
    [answer.variables, answer.cofactors.map(String)],
    [
      ["z", "xy", "a"],
      ["z", "xy*a"],
    ],
  );
  assert.deepEqual(gcd([answer.polynomial, answer.polynomial]).notes, []);
  assert.match(gcd(["x", "xy + 1"]).notes.join(), /^input 2, .*the option variables/);
});

test("a fault among the inputs of a gcd is placed, in a list by its message", () => {
  assert.throws(() => gcd("α, x + )"), { name: "InputError", span: { start: 7, end: 8 } });
  assert.throws(() => gcd(["x", "x + )"]), { name: "InputError", message: /^input 2, /, span: undefined });
  assert.throws(() => gcd([]), InputError);
  // @ts-expect-error: The polynomials are one argument.
  assert.throws(() => gcd("x", "x^2"), TypeError);
  // @ts-expect-error: A number is no input.
  assert.throws(() => gcd(["x", 2]), TypeError);
  // @ts-expect-error: A common factor is exact.
  assert.throws(() => gcd("x, x", { tolerance: 1e-6 }), TypeError);
});

test("lowest terms have both sides, which are inputs again", () => {
  const answer = cancel("1/(x - 1) - 2/(x^2 - 1) + 1/y");
  assert.equal(JSON.stringify(answer), '{"variables":["x","y"],"numerator":"x + y + 1","denominator":"x*y + y"}');
  assert.equal(String(factor(answer.denominator)), "y*(x + 1)");
  assert.equal(answer.text("latex"), String.raw`\frac{x + y + 1}{x y + y}`);
  assert.deepEqual(cancel("1/x + 1/y - (x + y)/(x*y)").numerator.terms, []);
  assert.throws(() => cancel("x + 1/(y - y)"), { name: "InputError", span: { start: 6, end: 13 } });
});

test("every answer and polynomial can be written for FORM", () => {
  const answer = cancel("x_1/(2*y)");
  assert.deepEqual([answer.text("form"), answer.numerator.text("form")], ["rat([x_1], 2*y)", "[x_1]"]);
  assert.equal(factor("1/x - 1/y").text("form"), "rat(-(x - y), x*y)");
});

test("an answer names its field or its prime", () => {
  const inField = gcd("x^2 - 2, x - a", { over: "a^2 - 2" });
  assert.equal(
    JSON.stringify(inField),
    '{"variables":["x"],"generator":"a","field":"a^2 - 2","gcd":"x - a","cofactors":["x + a","1"]}',
  );
  const residues = cancel("(x^2 + 1)/(x + 2)", { modulus: 5 });
  assert.equal(residues.modulus, 5n);
  assert.equal(JSON.stringify(residues), '{"variables":["x"],"modulus":"5","numerator":"x + 3","denominator":"1"}');
});

test("partial fractions are in one variable, and the others may divide", () => {
  const answer = apart("(x^3 + a)/(a*x^2 - a)", { variable: "x" });
  assert.deepEqual(JSON.parse(JSON.stringify(answer)), {
    variables: ["x", "a"],
    variable: "x",
    polynomial: "x/a",
    fractions: [
      { numerator: "(a + 1)/(2*a)", factor: "x - 1", power: 1 },
      { numerator: "(-a + 1)/(2*a)", factor: "x + 1", power: 1 },
    ],
  });
  assert.deepEqual([answer.polynomial.numerator, answer.polynomial.denominator].map(String), ["x", "a"]);
  assert.equal(answer.fractions[0]?.numerator.text("latex"), String.raw`\frac{a + 1}{2 a}`);
  assert.equal(answer.distance, undefined);
});

test("advice on partial fractions names the package's options, or the caller's", () => {
  assert.throws(() => apart("1/(x^2 - y^2)"), /the option variable$/);
  assert.throws(() => apart("1/(x^2 - y^2)", { wording: { expansionVariable: "the box" } }), /the box$/);
  assert.throws(() => apart("1/(x^2 + sqrt(-1))", { over: "R" }), /(?<!factor with )the option over: "C"/);
  assert.throws(() => apart("1/x", { relative: true }), /needs a tolerance/);
  assert.throws(() => apart("1/x", { tolerance: -1 }), InputError);
});

test("poles with no closed form are named, and a named number is no input", () => {
  const answer = apart("1/(x^5 - x - 1)", { over: "C" });
  assert.deepEqual(
    answer.definitions[0]?.roots.map(({ name }) => name),
    ["r1", "r2", "r3", "r4", "r5"],
  );
  assert.match(String(answer), /\nwhere r\^5 - r - 1 = 0/);
  assert.ok("where" in answer.toJSON());
  const [first] = answer.fractions;
  assert.ok(first);
  for (const f of [first.factor, first.numerator.numerator]) assert.throws(() => gcd([f, "x"]), /r1 is a named number/);
});

test("within a tolerance a repeated pole stays together, and the distances are given", () => {
  const text = "x/(x^2 - 0.6666667*x + 0.1111111)";
  const answer = apart(text, { tolerance: 1e-6 });
  assert.deepEqual(
    answer.fractions.map(({ power }) => power),
    [1, 2],
  );
  assert.ok(Number(answer.distance) < 1e-6);
  assert.ok(Number(answer.denominatorDistance) > 0 && Number(answer.denominatorDistance) < 1e-6);
  assert.ok(Number(apart(text, { tolerance: 1e-6, relative: true }).relativeDistance) < 1e-6);
  assert.match(JSON.stringify(answer), /"distance":"[^"]+","denominator_distance":"[^"]+"\}$/);
});

test("each job has steps and a time-out", () => {
  for (const job of [gcd, cancel, apart]) {
    const text = job === gcd ? "x^2 - 1, x^3 - 1" : "(x^2 - 1)/(x^3 - 1)";
    const answer = job(text, { steps: true });
    assert.equal(answer.steps[0]?.kind, "input");
    assert.ok("steps" in answer.toJSON());
    assert.throws(() => job(text, { timeout: 0 }), TimeoutError);
  }
});
