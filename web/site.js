// Bundles the page into dist/. With `--serve [PORT]`, it then serves that on loopback.

import { appendFile, copyFile, cp, readFile, rm } from "node:fs/promises";
import { fileURLToPath } from "node:url";

import * as esbuild from "esbuild";

process.chdir(fileURLToPath(new URL(".", import.meta.url)));

/**
 * Leaves out KaTeX's fonts in older formats, which no browser with WebAssembly needs.
 * @type {esbuild.Plugin}
 */
const onlyWoff2 = {
  name: "only-woff2",
  setup(build) {
    build.onLoad({ filter: /katex\.css$/ }, async ({ path }) => ({
      contents: (await readFile(path, "utf8")).replace(/,\s*url\([^)]*\.(woff|ttf)"?\) format\([^)]*\)/g, ""),
      loader: "css",
    }));
  },
};

await rm("dist", { recursive: true, force: true });
await cp("static", "dist", { recursive: true });
await copyFile("node_modules/rootfactor/dist/rootfactor.wasm", "dist/rootfactor.wasm");
await copyFile("../verify/verify.py", "dist/verify.py");
for (const [name, file] of Object.entries({ rootfactor: "../LICENSE-MIT", KaTeX: "node_modules/katex/LICENSE" })) {
  await appendFile("dist/licences.txt", `${name}\n\n${await readFile(file, "utf8")}\n\n`);
}
await esbuild.build({
  entryPoints: ["src/main.ts", "src/worker.ts", "src/style.css"],
  outdir: "dist",
  bundle: true,
  minify: true,
  format: "esm",
  target: "es2022",
  loader: { ".woff2": "file" },
  assetNames: "fonts/[name]",
  plugins: [onlyWoff2],
});

const [flag, wanted] = process.argv.slice(2);
if (flag === "--serve") {
  const server = await esbuild.context({});
  // With no port given, esbuild takes the first free one from 8000.
  const { port } = await server.serve({ host: "127.0.0.1", servedir: "dist", ...(wanted && { port: Number(wanted) }) });
  console.log(`The page is at http://127.0.0.1:${port}/ until Ctrl-C.`);
}
