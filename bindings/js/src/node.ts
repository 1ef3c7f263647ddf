// The entry point for Node. It awaits nothing, so `require` works too.

import { readFileSync } from "node:fs";

import { useModule } from "./engine.js";

useModule(new WebAssembly.Module(readFileSync(new URL("rootfactor.wasm", import.meta.url))));

export * from "./index.js";
