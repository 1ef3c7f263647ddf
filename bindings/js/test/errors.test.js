// Every failure is an exception of the right class, and the next call works.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";

import {
  factor,
  factorAbsolute,
  InputError,
  InternalError,
  LimitError,
  minpoly,
  roots,
  TimeoutError,
} from "rootfactor";

/**
 * @param {() => unknown} call
 * @param {import("node:assert").AssertPredicate} expected
 */
function fails(call, expected) {
  assert.throws(call, expected);
  assert.equal(String(factor("x^2 - y^2")), "(x - y)*(x + y)");
}

test("a fault's place counts in UTF-16 code units", () => {
  for (const start of ["x", "α²", "𝑥 # 😀 \ud800\n"]) {
    const text = `${start} + 1/(2 - 2) + 1`;
    fails(
      () => factor(text),
      (/** @type {unknown} */ error) =>
        error instanceof InputError && text.slice(error.span?.start, error.span?.end) === "(2 - 2)",
    );
  }
});

test("a fault outside the caller's text has no place", () => {
  const unplaced = { name: "InputError", span: undefined };
  fails(() => factor("x^2 + 1", { modulus: "7 +" }), unplaced);
  fails(() => factor("x^2 + 1", { over: "sqrt(" }), unplaced);
  fails(() => factor({ variables: ["x"], terms: [{ numerator: 1, denominator: 0, exponents: [1] }] }), unplaced);
});

test("bad values are input errors", () => {
  /** @type {import("rootfactor").FactorOptions[]} */
  const bad = [
    ...[{ modulus: 561 }, { modulus: 2 ** 61 }, { modulus: 5, over: "I" }, { variables: ["x", "x"] }],
    ...[{ timeout: -1 }, { timeout: NaN }, { seed: -1 }, { seed: 0.5 }, { seed: 2n ** 64n }, { nodes: [1] }],
    { method: /** @type {"auto"} */ ("fast") },
  ];
  for (const options of bad) fails(() => factor("x^2 - 1", options), InputError);
  for (const digits of [0, -1, 1.5, 2 ** 32]) fails(() => roots("x^2 - 2", { digits }), InputError);
  for (const term of [{ numerator: 0.1 }, { numerator: "x" }, { exponents: [-1] }, { exponents: [1, 1] }]) {
    fails(() => factor({ variables: ["x"], terms: [{ numerator: 1, exponents: [1], ...term }] }), InputError);
  }
  fails(() => factor({ variables: ["x + 1"], terms: [{ numerator: 1, exponents: [1] }] }), InputError);
});

test("wrong types and unknown options are type errors", () => {
  const untyped = /** @type {(...values: unknown[]) => unknown} */ (factor);
  for (const input of [undefined, null, 5, [1, 2], {}, { variables: ["x"], terms: [null] }]) {
    fails(() => untyped(input), TypeError);
  }
  for (const options of [null, 7, { modulo: 7 }, { over: 2 }, { variables: "x" }, { plot: [1] }, { explain: true }]) {
    fails(() => untyped("x", options), TypeError);
  }
  fails(() => factorAbsolute("x", /** @type {object} */ ({ modulus: 7 })), TypeError);
});

test("limits", () => {
  fails(() => factor("(x + y + z + 1)^100000 + 1"), LimitError);
  fails(() => factor(`${"(".repeat(10_001)}x${")".repeat(10_001)}`), LimitError);
  assert.equal(String(factor(`${"(".repeat(9_999)}x${")".repeat(9_999)}`)), "x");
  assert.equal(factor("x^(2^53 - 1)").factors[0]?.multiplicity, Number.MAX_SAFE_INTEGER);
  fails(() => factor("x^(2^53)"), LimitError);
});

test("a time-out stops every job, at the start or under way", (context) => {
  for (const job of [factor, factorAbsolute, roots]) fails(() => job("x^5 - x - 1", { timeout: 0 }), TimeoutError);
  fails(() => minpoly(Math.SQRT2, { timeout: 0 }), TimeoutError);
  assert.equal(String(factor("x", { timeout: Infinity })), "x");
  let now = 0;
  context.mock.method(performance, "now", () => now);
  assert.equal(roots("x^5 - x - 1", { timeout: 1000, progress: () => (now = 999) }).roots.length, 5);
  fails(() => roots("x^5 - x - 1", { timeout: 1000, progress: () => (now = 2000) }), TimeoutError);
});

test("a callback stops the call by throwing, and earlier answers live on", () => {
  const [earlier, reason] = [factor("x^2 - 1"), new RangeError("enough")];
  const stop = () => {
    throw reason;
  };
  for (const options of [{ progress: stop }, { explain: stop }]) {
    fails(
      () => factor("x^4 - y^4 + x^2 - y^2", options),
      (/** @type {unknown} */ error) => error === reason,
    );
  }
  assert.equal(earlier.text("latex"), String.raw`\left(x - 1\right) \left(x + 1\right)`);
});

test("a callback may call the package", () => {
  const inner = new Set();
  const answer = factor("x^4 - y^4", { progress: () => inner.add(String(factor("t^2 - 1"))) });
  assert.deepEqual([String(answer), [...inner]], ["(x - y)*(x + y)*(x^2 + y^2)", ["(t - 1)*(t + 1)"]]);
});

test("a call that breaks off inside the module is an internal error, or a limit if the stack is full", (context) => {
  /** @returns {number} */
  const descend = () => descend() + 1;
  // The module reads the clock, so that is where a test can break it off.
  for (const [clock, expected] of /** @type {const} */ ([
    [() => assert.fail("no clock"), InternalError],
    [descend, LimitError],
  ])) {
    context.mock.method(performance, "now", clock, { times: 1 });
    fails(() => factor("x^2 - 1", { timeout: 1000 }), expected);
  }
});

test("running out of memory is a limit", () => {
  const program = `
    import { factor } from "rootfactor";
    try { factor("(1 + x + y + z)^150 + 1"); } catch (error) { console.log(String(error)); }
    console.log(String(factor("x^2 - 1")));`;
  const flags = ["--wasm-max-mem-pages=256", "--input-type=module", "--eval", program];
  const output = execFileSync(process.execPath, flags, { cwd: new URL("..", import.meta.url), encoding: "utf8" });
  assert.equal(output, "LimitError: there is not enough memory\n(x - 1)*(x + 1)\n");
});
