// Runs jobs on an instance of the module, and replaces an instance that can no longer be trusted.

import { InputError, InternalError, LimitError, TimeoutError } from "./errors.js";
import * as native from "./native.js";
import type { Options } from "./options.js";

/** An instance's memory never shrinks, so one that has grown past this many bytes is let go. */
const MOST_KEPT = 256 << 20;

let compiled: WebAssembly.Module;
/** Empty during a call. So a call that ends abruptly leaves none behind, and a call from a callback gets its own. */
let idle: native.Instance | undefined;

/** Each entry point calls this before any job can run. */
export function useModule(module: WebAssembly.Module): void {
  compiled = module;
}

/** Passes the module's reports on, and remembers why it stopped. */
class Host implements native.Host {
  panic: string | undefined;
  /** Whether what unwinds the module came from the caller's own callback. */
  inCallback = false;

  constructor(private readonly options: Options) {}

  explain(line: string): void {
    this.inCallback = true;
    this.options.explain?.(line);
    this.inCallback = false;
  }

  progress(stage: string, done: number, total: number): void {
    this.inCallback = true;
    this.options.progress?.({ stage, done, total });
    this.inCallback = false;
  }

  panicked(message: string): void {
    this.panic = message;
  }
}

export function run<J extends native.Job>(
  text: string,
  request: { job: J },
  options: Options,
  showsPlace: boolean,
): native.Reply<native.Answers[J]> {
  const host = new Host(options);
  let outcome: native.Outcome<J>;
  try {
    const instance = idle ?? native.instantiate(compiled);
    idle = undefined;
    outcome = instance.run(text, request, host);
    if (instance.memory.buffer.byteLength <= MOST_KEPT) idle = instance;
  } catch (cause) {
    throw host.inCallback ? cause : fromTrap(cause, host.panic);
  }
  if ("Err" in outcome) throw fromFailure(outcome.Err, showsPlace);
  return outcome.Ok;
}

function fromFailure({ kind, message, span }: native.Failure, showsPlace: boolean): Error {
  if (kind === "input")
    return new InputError(message, showsPlace && span ? { start: span[0], end: span[1] } : undefined);
  return new { limit: LimitError, timeout: TimeoutError, internal: InternalError }[kind](message);
}

function fromTrap(cause: unknown, panic: string | undefined): Error {
  if (panic !== undefined) return new InternalError(`internal fault: ${panic}`, { cause });
  // Engines word these in their own ways. Rust reaches `unreachable` without a panic only when it cannot allocate.
  const said = String(cause);
  if (/call stack|too much recursion/i.test(said)) return new LimitError("the call stack is full", { cause });
  if (/unreachable|out of memory|cannot create a string|invalid string length/i.test(said)) {
    return new LimitError("there is not enough memory", { cause });
  }
  return new InternalError(`internal fault: ${said}`, { cause });
}
