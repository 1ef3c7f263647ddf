// Opens the built page in headless Chromium, from a plain file server on loopback.

import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname } from "node:path";
import { after } from "node:test";

import { chromium } from "playwright-core";

/** The page lies in a folder, and the module has no type of its own, as on many hosts. */
const FOLDER = "/some/folder/";
/** @type {Partial<Record<string, string>>} */
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml" };
const PATIENCE_MILLISECONDS = 90_000;

const server = createServer(({ url = "" }, response) => {
  const name = url.slice(FOLDER.length) || "index.html";
  const type = TYPES[extname(name)] ?? "application/octet-stream";
  readFile(new URL(`../dist/${name}`, import.meta.url)).then(
    (bytes) => response.writeHead(200, { "Content-Type": type }).end(bytes),
    () => response.writeHead(404).end(),
  );
}).listen(0, "127.0.0.1");
await once(server, "listening");
const origin = `http://127.0.0.1:${/** @type {import("node:net").AddressInfo} */ (server.address()).port}`;

export const home = origin + FOLDER;

/** @param {Record<string, string>} task */
export const linkTo = (task) => `${home}#${new URLSearchParams(task).toString()}`;

const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? execSync("command -v chromium", { encoding: "utf8" }).trim(),
  args: ["--disable-gpu"],
});
after(async () => {
  await browser.close();
  server.close();
});

/**
 * Runs `steps` on a new page. Every visit also checks that the page asks for nothing but its own files, opens no
 * dialog, and logs no error, which is how a breach of its content security policy would show.
 * @param {(page: import("playwright-core").Page) => Promise<void>} steps
 * @param {import("playwright-core").BrowserContextOptions & { address?: string }} options
 */
export async function visit(steps, { address = home, ...options } = {}) {
  const context = await browser.newContext({ permissions: ["clipboard-read", "clipboard-write"], ...options });
  const [requests, faults] = [/** @type {string[]} */ ([]), /** @type {string[]} */ ([])];
  context.setDefaultTimeout(PATIENCE_MILLISECONDS);
  context.on("request", (request) => requests.push(request.url()));
  context.on("weberror", (error) => faults.push(String(error.error())));
  context.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  context.on("dialog", (dialog) => {
    faults.push(`a dialog: ${dialog.message()}`);
    void dialog.dismiss();
  });
  try {
    const page = await context.newPage();
    await page.goto(address);
    await steps(page);
  } finally {
    await context.close();
  }
  assert.deepEqual(faults, []);
  assert.ok(requests.includes(`${home}rootfactor.wasm`), "the worker's requests are seen too");
  const strays = requests.filter((url) => !url.startsWith(home) && !url.startsWith(`blob:${origin}/`));
  assert.deepEqual(strays, []);
}

/**
 * Types the text, presses Enter, and waits for the answer or the error.
 * @param {import("playwright-core").Page} page
 * @param {string} text
 */
export async function submit(page, text) {
  await page.fill("#input", text);
  await page.press("#input", "Enter");
  await outcome(page);
}

/** @param {import("playwright-core").Page} page */
export async function outcome(page) {
  await page.locator("#answer:visible, #error:visible").waitFor();
}

/**
 * What the button with this label puts on the clipboard.
 * @param {import("playwright-core").Page} page
 * @param {string} name
 */
export async function copied(page, name) {
  const button = await page.getByRole("button", { name, exact: true }).elementHandle();
  await button.click();
  await page.waitForFunction((pressed) => pressed.textContent === "Copied", button);
  return page.evaluate(() => navigator.clipboard.readText());
}
