// The worker: it makes one part of a task for each message.

import type { Progress } from "rootfactor";

import type { Report, Request } from "./messages.js";
import { clipped, LONGEST_MESSAGE, WORDING } from "./wording.js";

const REPORT_MILLISECONDS = 80;

// A plain import would await the module before the listener is there, and the first message would be lost.
const loading = import("./parts.js");

function send(report: Report): void {
  postMessage(report);
}

async function serve({ part, task }: Request): Promise<Report> {
  const { make, spanOf } = await loading;
  const stages = new Set<string>();
  let last = { stage: "", time: -Infinity };
  const progress = (progress: Progress): void => {
    const time = performance.now();
    // A change of stage may be the last report for long, so it waits less, and not at all the first time.
    const wait = progress.stage === last.stage ? REPORT_MILLISECONDS : 1;
    if (stages.has(progress.stage) && time - last.time < wait) return;
    stages.add(progress.stage);
    last = { stage: progress.stage, time };
    send({ progress });
  };
  try {
    return { done: make[part](task, { progress, wording: WORDING }) };
  } catch (error) {
    const message = error instanceof Error ? error.message : String(error);
    return { failure: { message: clipped(message, LONGEST_MESSAGE), span: spanOf(error) } };
  }
}

addEventListener("message", ({ data }: MessageEvent<Request>) => {
  serve(data).then(send, reportError);
});
