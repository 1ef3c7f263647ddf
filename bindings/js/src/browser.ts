// The entry point for browsers and their workers. Importing it fetches the module that lies beside it.

import { useModule } from "./engine.js";

const response = await fetch(new URL("rootfactor.wasm", import.meta.url));
if (!response.ok) throw new Error(`cannot load ${response.url}: status ${String(response.status)}`);

// Streaming lets the browser cache the compiled code, but needs a type that not every host sends.
const canStream = response.headers.get("Content-Type") === "application/wasm";
useModule(
  await (canStream ? WebAssembly.compileStreaming(response) : WebAssembly.compile(await response.arrayBuffer())),
);

export * from "./index.js";
