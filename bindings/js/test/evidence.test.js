// Certificates, which the real checker reads, and the steps of each job.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";

import { factor, factorAbsolute, factorInexact, InputError, minpoly, roots, rootsModulo } from "rootfactor";

const CHECKER = fileURLToPath(new URL("../../../verify/verify.py", import.meta.url));

test("the checker accepts certificates over the rationals and modulo a prime", (context) => {
  const folder = mkdtempSync(join(tmpdir(), "rootfactor-"));
  context.after(() => {
    rmSync(folder, { recursive: true });
  });
  const answers = [
    factor("(x^4 + 1)*(x^2 + y^2 - 1)^2/3", { certificate: true }),
    factor("x^8 - 40*x^6 + 352*x^4 - 960*x^2 + 576", { certificate: true }),
    factor("x^9 - x", { modulus: 3, certificate: true }),
  ];
  const file = join(folder, "proofs.json");
  writeFileSync(file, answers.map(({ certificate }) => certificate).join("\n"));
  const { status, stdout, stderr } = spawnSync("python3", [CHECKER, file], { encoding: "utf8" });
  assert.deepEqual([status, stderr], [0, ""]);
  assert.equal(stdout.match(/irreducible/g)?.length, answers.length);
  assert.equal(factor("x^2 - 1").certificate, undefined);
});

test("other domains have no certificate", () => {
  const refusal = (/** @type {unknown} */ error) =>
    error instanceof InputError && error.message.includes("certificate");
  assert.throws(() => factor("x^2 + 1", { over: "C", certificate: true }), refusal);
  assert.throws(() => factor("x + y", { modulus: 5, certificate: true }), refusal);
  assert.throws(() => factor("1/x + 1", { certificate: true }), refusal);
  assert.throws(() => roots("x", /** @type {object} */ ({ certificate: true })), TypeError);
});

test("every job has steps, which its JSON holds too", () => {
  for (const steps of [true, false]) {
    const answers = [
      factor("x^4 - 1", { steps }),
      factorAbsolute("x^2 + y^2", { steps }),
      factorInexact("x^2 - 2.0000001*x + 1", 1e-6, { steps }),
      roots("x^2 - 2", { steps }),
      roots("x^2 - 4", { steps, over: "Q" }),
      rootsModulo("x^2 - 2", 7, { steps }),
      minpoly("sqrt(2)", { steps }),
    ];
    for (const answer of answers) {
      const formulas = answer.steps.flatMap(({ parts }) => parts).filter(({ latex }) => latex !== undefined);
      assert.equal(formulas.length > 0, steps);
      assert.equal(JSON.stringify(answer).endsWith(`"steps":${JSON.stringify(answer.steps)}}`), steps);
      for (const { kind, text, parts } of answer.steps) {
        assert.match(kind, /^(input|search|check|proof)$/);
        assert.equal(parts.map((part) => part.text).join(""), text);
      }
    }
  }
  const { steps } = factor("x^6 - x^2 - x", { steps: true });
  assert.ok(steps.some(({ kind, text }) => kind === "proof" && text.includes("x^5 - x - 1")));
});
