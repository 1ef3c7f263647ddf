// The packed package, installed outside the checkout as a user would have it.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { fileURLToPath } from "node:url";
import { brotliCompressSync, constants } from "node:zlib";

const MOST_COMPRESSED_BYTES = 1_500_000;

const source = fileURLToPath(new URL("..", import.meta.url));
const project = mkdtempSync(join(tmpdir(), "rootfactor-"));
after(() => {
  rmSync(project, { recursive: true });
});

/**
 * @param {string} program
 * @param {string[]} words
 */
const run = (program, ...words) => execFileSync(program, words, { cwd: project, encoding: "utf8" });

// The tests run on what is built already, which other tests are using.
run("npm", "pack", "--silent", "--ignore-scripts", source);
const [archive = ""] = readdirSync(project);
writeFileSync(join(project, "package.json"), '{ "type": "module" }');
run("npm", "install", "--silent", "--offline", "--no-audit", `./${archive}`);

/** @param {string} page */
function examples(page) {
  const blocks = readFileSync(join(source, "../..", page), "utf8").matchAll(/^```js\n(.*?)^```/gms);
  return [...blocks].map(([, code = ""]) => code);
}

test("the examples of the README and the manual print what their comments say", () => {
  const all = [...examples("README.md"), ...examples("docs/javascript.md")];
  assert.ok(all.length > 0);
  for (const code of all) {
    const expected = [...code.matchAll(/console\.log\(.*\); \/\/ (.*)/g)].map(([, line = ""]) => `${line}\n`);
    writeFileSync(join(project, "example.js"), code);
    assert.equal(run(process.execPath, "example.js"), expected.join(""));
  }
});

test("it exports only what is promised", () => {
  const names = run(process.execPath, "--eval", 'import("rootfactor").then((all) => console.log(...Object.keys(all)))');
  const errors = "InputError InternalError LimitError TimeoutError";
  assert.equal(names, `${errors} apart cancel factor factorAbsolute factorInexact gcd minpoly roots rootsModulo\n`);
});

test("its types stand alone, and refuse a misuse", () => {
  const program = `
    import { factor, type Factorization, roots } from "rootfactor";
    const answer: Factorization = factor("x^2 - 1", { modulus: 7n });
    export const numerator: bigint | undefined = answer.factors[0]?.polynomial.terms[0]?.numerator;
    // @ts-expect-error
    roots("x^2 - 1", { modulus: 7 });`;
  writeFileSync(join(project, "typed.ts"), program);
  const flags = ["--noEmit", "--strict", "--module", "nodenext", "--lib", "es2022"];
  assert.equal(run(join(source, "node_modules/.bin/tsc"), ...flags, "typed.ts"), "");
});

test("the module is small, and uses SIMD", () => {
  const bytes = readFileSync(join(project, "node_modules/rootfactor/dist/rootfactor.wasm"));
  const compressed = brotliCompressSync(bytes, { params: { [constants.BROTLI_PARAM_QUALITY]: 9 } });
  assert.ok(compressed.length < MOST_COMPRESSED_BYTES, `${compressed.length} bytes`);
  const [features] = WebAssembly.Module.customSections(new WebAssembly.Module(bytes), "target_features");
  assert.match(new TextDecoder().decode(features), /\+.simd128/s);
});
