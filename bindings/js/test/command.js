// The package behind the command's flags, for the corpus and the benchmark. Each line that it reads is the JSON of
// `[flags, text]`. It answers with a line of the command's JSON, with `status` and `remarks` added.

import { createInterface } from "node:readline";
import { parseArgs } from "node:util";

import * as library from "rootfactor";

const [text, flag] = /** @type {const} */ ([{ type: "string" }, { type: "boolean" }]);
const FLAGS = {
  ...{ vars: text, over: text, modulus: text, tolerance: text, digits: text, degree: text, height: text, in: text },
  ...{ json: flag, absolute: flag, relative: flag, real: flag, exact: flag, stats: flag },
};
/** Stops a row that would hang the run. */
const timeout = 120_000;
/** The corpus expects advice to name the command's flags. */
const common = {
  timeout,
  wording: { variables: "--vars", lines: "--lines", relative: "--relative", expansionVariable: "--in" },
};

/** @param {string[]} args */
const parse = (args) => parseArgs({ args, options: FLAGS, allowPositionals: true });

/** @param {string | undefined} value */
const number = (value) => (value === undefined ? undefined : Number(value));

/**
 * @param {ReturnType<typeof parse>} flags
 * @param {string} input
 */
function solve({ values, positionals: [job] }, input) {
  const { over, modulus, tolerance, absolute, relative, real, exact, height } = values;
  const variables = values.vars?.split(",");
  if (job === "minpoly") return library.minpoly(input, { ...common, over, degree: number(values.degree), height });
  if (job === "roots" && modulus) return library.rootsModulo(input, modulus, common);
  if (job === "roots")
    return library.roots(input, { ...common, digits: number(values.digits), real, exact, ...(over && { over }) });
  if (job === "gcd" || job === "cancel") return library[job](input, { ...common, variables, over, modulus });
  if (job === "apart") {
    const own = { variable: values.in, tolerance: number(tolerance), relative };
    return library.apart(input, { ...common, variables, over, modulus, ...own });
  }
  if (tolerance) return library.factorInexact(input, Number(tolerance), { ...common, variables, absolute, relative });
  if (absolute) return library.factorAbsolute(input, { ...common, variables });
  return library.factor(input, { ...common, variables, over, modulus });
}

/** @param {string} line */
function reply(line) {
  /** @type {unknown} */
  const request = JSON.parse(line);
  const [args, input] = /** @type {[string[], string]} */ (request);
  try {
    const flags = parse(args);
    const answer = solve(flags, input);
    const stats = flags.values.stats && "stats" in answer ? answer.stats : undefined;
    return { ...answer.toJSON(), stats, status: 0, remarks: [...answer.notes, ...answer.hints] };
  } catch (error) {
    const status = error instanceof library.InputError ? 2 : error instanceof library.LimitError ? 3 : 1;
    return { status, remarks: [String(error)] };
  }
}

for await (const line of createInterface(process.stdin)) console.log(JSON.stringify(reply(line)));
