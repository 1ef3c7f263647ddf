// Gcds, lowest terms and partial fractions on the page.

import assert from "node:assert/strict";
import { test } from "node:test";

import { copied, linkTo, outcome, submit, visit } from "./browser.js";

test("a gcd is shown with its cofactors, in the chosen domain, and a fault is marked on its line", () =>
  visit(async (page) => {
    await page.check("[name=job][value=gcd]");
    await submit(page, "x^4 - 1\nx^6 - 1");
    assert.equal(await page.textContent("#formula .katex-html"), "x2−1");
    assert.ok(await page.isVisible("#rows"));
    assert.deepEqual(await page.locator("#rows .katex-html").allTextContents(), ["x2+1", "x4+x2+1"]);
    assert.equal(await copied(page, "Python"), "x**2 - 1");
    assert.match(await copied(page, "JSON"), /"cofactors":\["x\^2 \+ 1","x\^4 \+ x\^2 \+ 1"\]/);

    await page.selectOption("[name=coefficients]", "prime");
    await submit(page, "x^2 - 2, x + 4");
    assert.equal(await page.innerText("#summary"), "The greatest common divisor of 2 polynomials modulo 7");
    assert.equal(await copied(page, "Text"), "x + 4");
    await submit(page, "x\nx + 1/(2 - 2)");
    assert.equal(await page.textContent("#place mark"), "(2 - 2)");
  }));

test("lowest terms are copied in every format, and the sides of a long fraction are listed", () =>
  visit(
    async (page) => {
      await outcome(page);
      assert.equal(await page.locator("#formula .mfrac").count(), 1);
      const expected = {
        Text: "(x^2 + y)/(x^2*y)",
        LaTeX: String.raw`\frac{x^{2} + y}{x^{2} y}`,
        Python: "(x**2 + y)/(x**2*y)",
        SymPy: "(x**2 + y)/(x**2*y)",
        Mathematica: "(x^2 + y)/(x^2*y)",
        FORM: "rat(x^2 + y, x^2*y)",
      };
      for (const [name, text] of Object.entries(expected)) assert.equal(await copied(page, name), text);

      await submit(page, "(x + y + 1)^20/(x - y)");
      assert.match(await page.innerText("#remarks"), /too long to typeset/);
      assert.deepEqual(await page.locator("#rows td:last-child").allInnerTexts(), ["231", "2"]);
      assert.match(await copied(page, "Text"), /^\(x\^20 \+ .*\)\/\(x - y\)$/);
    },
    { address: linkTo({ job: "cancel", input: "1/x^2 + 1/y" }) },
  ));

test("partial fractions ask for their variable by its field, and a link keeps it and the domain", async () => {
  let address = "";
  await visit(async (page) => {
    assert.equal(await page.isVisible("[name=variable]"), false);
    await page.check("[name=job][value=apart]");
    await page.selectOption("[name=poles]", "complex");
    await submit(page, "2/(s^2 + w^2)");
    assert.match(await page.innerText("#message"), /the field “In”$/);
    await page.fill("[name=variable]", " s ");
    await submit(page, "2/(s^2 + w^2)");
    address = await copied(page, "Copy link");
  });
  await visit(
    async (page) => {
      await outcome(page);
      assert.equal(await page.innerText("#summary"), "2 partial fractions in s over the complex numbers");
      assert.equal(await copied(page, "Text"), "-I/(w*(s - I*w)) + I/(w*(s + I*w))");
    },
    { address },
  );
});

test("partial fractions define their named poles and give their distances, within a phone's width", () =>
  visit(
    async (page) => {
      await outcome(page);
      assert.match(await page.innerText("#summary"), /^5 partial fractions in x over the complex numbers$/);
      const [sum = "", ...conditions] = await page.locator("#formula .katex-html").allTextContents();
      assert.doesNotMatch(sum, /where/);
      assert.match(conditions.join(), /^where.r5−r−1=0/);
      await page.click("#list summary");
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 375);

      await page.selectOption("[name=poles]", "inexact");
      await submit(page, "x/(x^2 - 0.6666667*x + 0.1111111)");
      assert.match(await page.innerText("#summary"), /^2 partial fractions in x over the reals, .* denominator$/);
      assert.deepEqual(await page.locator("#rows td:last-child").allTextContents(), ["1", "2"]);
    },
    {
      address: linkTo({ job: "apart", input: "1/(x^5 - x - 1)", poles: "complex" }),
      viewport: { width: 375, height: 667 },
    },
  ));
