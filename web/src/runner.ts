// The page's side of the worker. Work is stopped by ending the worker, which takes effect at once.

import type { Progress, Span } from "rootfactor";

import type { Parts, Report, Request, Task } from "./messages.js";

const CANNOT_LOAD = "the factorizer did not load: it needs a connection, and a browser with WebAssembly SIMD";

export class Stopped extends Error {}

export class Refusal extends Error {
  constructor(
    message: string,
    readonly span?: Span,
  ) {
    super(message);
  }
}

interface Job {
  request: Request;
  resolve(done: unknown): void;
  reject(error: Error): void;
}

export interface Watcher {
  started(part: keyof Parts): void;
  progress(progress: Progress): void;
  idle(): void;
}

/** Runs jobs one after another. */
export class Runner {
  /** Started at once, so that the module loads while the user types. */
  #worker: Worker | undefined = this.#spawn();
  /** The first is under way. */
  #jobs: Job[] = [];

  constructor(private readonly watcher: Watcher) {}

  make<Part extends keyof Parts>(part: Part, task: Task): Promise<Parts[Part]> {
    return new Promise((resolve, reject) => {
      if (this.#jobs.push({ request: { part, task }, resolve, reject }) === 1) this.#next();
    });
  }

  /** Rejects every job that has not finished. */
  stop(): void {
    if (this.#jobs.length > 0) this.#end(new Stopped());
  }

  #end(error: Error): void {
    this.#worker?.terminate();
    this.#worker = undefined;
    for (const job of this.#jobs.splice(0)) job.reject(error);
    this.watcher.idle();
  }

  #next(): void {
    const [job] = this.#jobs;
    if (job) {
      this.watcher.started(job.request.part);
      (this.#worker ??= this.#spawn()).postMessage(job.request);
    } else {
      this.watcher.idle();
    }
  }

  #spawn(): Worker {
    const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
    worker.addEventListener("message", ({ data }: MessageEvent<Report>) => {
      if (worker === this.#worker) this.#receive(data);
    });
    worker.addEventListener("error", () => {
      if (worker === this.#worker) this.#end(new Refusal(CANNOT_LOAD));
    });
    return worker;
  }

  #receive(report: Report): void {
    if ("progress" in report) {
      this.watcher.progress(report.progress);
      return;
    }
    const job = this.#jobs.shift();
    if ("failure" in report) job?.reject(new Refusal(report.failure.message, report.failure.span));
    else job?.resolve(report.done);
    this.#next();
  }
}
