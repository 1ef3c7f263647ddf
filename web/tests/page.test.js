// The page, as a user meets it.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";

import { copied, linkTo, outcome, submit, visit } from "./browser.js";

const CURVES = "x^3*y + x*y^3 - 2*x^2 - x*y - 2*y^2 + 2";
/** Many minutes of work, nearly all of it in finding digits. */
const ENDLESS = { job: "roots", input: "x^500 - 3x^123 - x - 1", digits: "100000" };

test("an answer is typeset, drawn, explained and copied", () =>
  visit(async (page) => {
    await submit(page, CURVES);
    assert.equal(await page.textContent("#summary"), "2 irreducible factors over the rationals");
    assert.equal(await page.textContent("#formula .katex-html"), "(xy−2)(x2+y2−1)");
    const picture = page.locator("#panels img").first();
    await picture.evaluate((/** @type {HTMLImageElement} */ image) => image.decode());
    assert.deepEqual(await page.locator("#caption .katex-html").allTextContents(), ["xy−2", "x2+y2−1"]);
    assert.equal(await copied(page, "Text"), "(x*y - 2)*(x^2 + y^2 - 1)");
    assert.equal(await copied(page, "Python"), "(x*y - 2)*(x**2 + y**2 - 1)");
    assert.equal(await copied(page, "Mathematica"), "(x*y - 2)*(x^2 + y^2 - 1)");
    assert.equal(await copied(page, "LaTeX"), String.raw`\left(x y - 2\right) \left(x^{2} + y^{2} - 1\right)`);
    await page.click("#steps summary");
    await page.locator("#lines li").first().waitFor();
    assert.match(await page.innerText("#lines"), /fibre/);
  }));

test("every job has typeset steps that are marked by kind, and the paper's method keeps its values", () =>
  visit(async (page) => {
    /** @type {Record<string, string>[]} */
    const tasks = [
      { input: "x^4 + 1", domain: "complex-listed" },
      { input: "x^2 - 2.0000001*x + 1", domain: "inexact" },
      { input: "x^5 - x - 1", job: "roots" },
      { input: "x^2 - 2", job: "roots", among: "prime" },
      { input: "sqrt(2) + sqrt(3)", job: "minpoly" },
      { input: "x^4 - 1, x^6 - 1", job: "gcd" },
      { input: "1/x + 1/y", job: "cancel" },
      { input: "1/(x^3 - x)", job: "apart" },
      { input: CURVES, method: "paper" },
    ];
    for (const task of tasks) {
      await page.goto(linkTo(task));
      await page.waitForFunction((text) => document.querySelector("textarea")?.value === text, task.input);
      await outcome(page);
      await page.click("#steps > summary");
      await page.locator("#lines .katex").first().waitFor();
      assert.equal(await page.locator("#lines b").first().textContent(), "Task");
      assert.equal(await page.locator("#lines p > span:not(:has(.katex))").count(), 0);
      assert.equal(await page.isVisible("#paper"), task.method === "paper");
    }
    await page.click("#paper summary");
    assert.match(await page.innerText("#values"), /Mignotte bound/);
  }));

test("a certificate is saved for the page's own checker, or is refused in words", () =>
  visit(async (page) => {
    /** @param {string} selector */
    const downloaded = async (selector) =>
      (await Promise.all([page.waitForEvent("download"), page.click(selector)]))[0].path();
    await submit(page, CURVES);
    const files = [await downloaded("footer a[download]"), await downloaded("#certify")];
    assert.match(execFileSync("python3", files, { encoding: "utf8" }), /x\^2 \+ y\^2 - 1/);

    await submit(page, "1/x + 1");
    assert.equal(await page.innerText("#certificate-remark"), "");
    await page.click("#certify");
    await page.locator("#certificate-remark", { hasText: /^No certificate: ./ }).waitFor();
    await page.selectOption("[name=domain]", "real");
    await page.locator("#summary", { hasText: "over the reals" }).waitFor();
    assert.equal(await page.isVisible("#certify"), false);
  }));

test("every example has its answer", () =>
  visit(async (page) => {
    /** @type {Record<string, RegExp>} */
    const expected = {
      "Two curves": /^2 irreducible factors over the rationals/,
      Chebyshev: /^4 irreducible factors over the rationals/,
      Cubes: /^2 irreducible factors over the rationals/,
      Fraction: /^4 irreducible factors over the rationals/,
      "Over ℝ": /^3 irreducible factors over the reals/,
      "Over ℂ": /^2 irreducible factors over the complex numbers/,
      "With √2": /^2 irreducible factors over ℚ\(√2\)/,
      "Modulo 2": /^5 irreducible factors modulo 2/,
      Noise: /^2 factors over the reals, at a relative distance/,
      "Common factor": /^The greatest common divisor of 3 polynomials over the rationals/,
      Telescope: /^In lowest terms over the rationals/,
      Laplace: /^3 partial fractions in s over the rationals/,
      "Zeros and poles": /^2 zeros and 3 poles/,
      "60 roots": /^60 roots/,
      "3.14626…": /^The minimal polynomial/,
    };
    assert.deepEqual(await page.locator("#examples button").allTextContents(), Object.keys(expected));
    for (const [name, summary] of Object.entries(expected)) {
      await page.getByRole("button", { name }).click();
      await outcome(page);
      assert.match(await page.innerText("#summary"), summary);
    }
    assert.equal(await copied(page, "Text"), "x^4 - 10*x^2 + 1");
  }));

test("named numbers are defined below the factors and below the roots, and poles are listed and drawn", () =>
  visit(
    async (page) => {
      await outcome(page);
      const [product = "", ...conditions] = await page.locator("#formula .katex-html").allTextContents();
      assert.doesNotMatch(product, /where/);
      assert.ok(await page.locator("#formula").evaluate((box) => box.scrollWidth === box.clientWidth));
      assert.match(conditions.join(), /^where.r5−r−1=0,.r1.≈1\.167303978,/);
      assert.match(await copied(page, "Text"), /\nwhere r\^5 - r - 1 = 0/);
      await page.locator("#caption", { hasText: "2 poles" }).waitFor();

      await page.check("[name=job][value=roots]");
      await page.selectOption("[name=among]", "real");
      await page.selectOption("[name=form]", "exact");
      await page.locator("#conditions .katex").waitFor();
      assert.match(await page.innerText("#summary"), /^1 real zero and 2 real poles/);
      assert.deepEqual(await page.locator("#rows td:nth-child(2)").allTextContents(), ["zero", "pole", "pole"]);
      assert.equal(await page.locator("#rows td:first-child .katex").count(), 3);

      await page.selectOption("[name=among]", "field");
      await page.locator("#summary", { hasText: "No zeros and 2 poles in the given field" }).waitFor();
      assert.equal(await copied(page, "Text"), "pole: sqrt(2)\npole: -sqrt(2)");
    },
    { address: linkTo({ input: "(x^5 - x - 1)/(x^2 - 2)", domain: "real" }) },
  ));

test("an error points to its place, and a bad option has none", () =>
  visit(async (page) => {
    await submit(page, "α² + 1/(2 - 2) + 1");
    assert.match(await page.innerText("#message"), /zero/);
    assert.equal(await page.textContent("#place mark"), "(2 - 2)");
    // The fault is selected, so typing mends it.
    await page.keyboard.type("(-1) - 1");
    await page.keyboard.press("Enter");
    await outcome(page);
    assert.equal(await copied(page, "Text"), "(α - 1)*(α + 1)");
    await page.selectOption("[name=domain]", "prime");
    await page.fill("[name=modulus]", "561");
    await submit(page, "x^2 + 1");
    assert.match(await page.innerText("#message"), /prime/);
    assert.equal(await page.isVisible("#place"), false);
  }));

test("long work shows its progress, Stop and Escape end it, and the next job runs", () =>
  visit(
    async (page) => {
      await page.locator("#stage", { hasText: /^finding digits: \d{3,} of 1000\d\d / }).waitFor();
      assert.ok(Number(await page.getAttribute("#progress", "value")) > 0);
      await page.click("#stop");
      await page.locator("#stopped").waitFor();
      assert.equal(await page.isVisible("#work"), false);
      await page.click("#run");
      await page.locator("#work").waitFor();
      await page.keyboard.press("Escape");
      await page.locator("#stopped").waitFor();
      await page.fill("[name=digits]", "5");
      await submit(page, "x^2 - 4");
      assert.equal(await copied(page, "Text"), "-2\n2");
    },
    { address: linkTo(ENDLESS) },
  ));

test("a link holds the input and the domain, and Back returns to the one before", async () => {
  const text = "x^2 + y^2 # 100% & more";
  let address = "";
  await visit(async (page) => {
    await submit(page, "x^2 - 1");
    await page.fill("#input", text);
    await page.selectOption("[name=domain]", "prime");
    await page.fill("[name=modulus]", "5");
    await submit(page, text);
    address = await copied(page, "Copy link");
    await page.goBack();
    await page.locator("#summary", { hasText: "Irreducible modulo 7" }).waitFor();
  });
  await visit(
    async (page) => {
      await outcome(page);
      assert.equal(await page.inputValue("#input"), text);
      assert.equal(await copied(page, "Text"), "(x + 2*y)*(x + 3*y)");
    },
    { address },
  );
});

test("markup stays text: typed, in a link, in an option and in a name", () =>
  visit(async (page) => {
    const tag = `<img id="planted" src="planted.png" onerror="alert(1)"><script>alert(2)</script>`;
    const planted = page.locator("main :is(#planted, script, a, img:not([src^='blob:']))");
    await submit(page, tag);
    assert.match(await page.innerText("#place"), /^<img id="planted"/);
    assert.equal(await planted.count(), 0);

    const latex = [String.raw`\href{javascript:alert(3)}{x}`, String.raw`x_{\includegraphics{planted.png}}^2 - y^2`];
    /** @type {Record<string, string>[]} */
    const tasks = [
      ...[tag, `</textarea>${tag}`, `x_{${tag}}^2 - y^2`, `x^2 - y^2 # ${tag}`, ...latex].map((input) => ({ input })),
      { input: "x^2 - y^2", variables: tag },
      { input: "x^2 - y^2", domain: "field", field: tag },
      { input: "x^2 - 2", job: "roots", among: "field", field: tag },
      { input: "sqrt(2)", job: "minpoly", over: "field", field: tag },
      { input: `x_{${tag}}^5 - x_{${tag}} - 1`, domain: "real" },
      { input: `x, ${tag}`, job: "gcd" },
      { input: `1/x_{${tag}} + 1`, job: "cancel" },
      { input: "1/(x^2 - 1)", job: "apart", variable: tag },
      { input: "x^2 - y^2", job: tag, domain: tag, method: tag, [tag]: tag },
    ];
    for (const task of tasks) {
      await page.goto(linkTo(task));
      await page.waitForFunction((text) => document.querySelector("textarea")?.value === text, task.input);
      await outcome(page);
      if (await page.isVisible("#steps")) {
        await page.click("#steps > summary");
        await page.locator("#lines li").first().waitFor();
      }
      assert.equal(await planted.count(), 0);
    }
  }));

test("it works by keyboard alone", () =>
  visit(async (page) => {
    await page.keyboard.type("x^2 + 1");
    await page.keyboard.press("Tab");
    await page.keyboard.press("ArrowDown");
    await outcome(page);
    assert.equal(await page.innerText("#summary"), "2 irreducible factors over the complex numbers");
    for (const key of ["Shift+Tab", "Shift+Tab", "ArrowRight"]) await page.keyboard.press(key);
    await outcome(page);
    assert.match(await page.innerText("#summary"), /^2 roots/);
  }));

test("a long answer fits a phone's width, in light and in dark", () =>
  visit(
    async (page) => {
      await submit(page, "(x^2 + 123456789012345678901234567890123456789*y + 1)^3*(x + y + 1)^9 + x*(x + y + 1)^9");
      await page.locator("#panels img").first().waitFor();
      await page.click("#list summary");
      await page.click("#steps > summary");
      await page.locator("#lines li").first().waitFor();
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 320);
      const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
      const light = await background();
      await page.emulateMedia({ colorScheme: "dark" });
      assert.notEqual(await background(), light);
    },
    { viewport: { width: 320, height: 640 }, colorScheme: "light" },
  ));
