// The line of progress, with its Stop button.

import { byId } from "./dom.js";
import { input } from "./form.js";
import type { Watcher } from "./runner.js";

/** Shorter work shows no line, which would only flicker. */
const DELAY_MILLISECONDS = 200;
const DOING = {
  answer: "working",
  curve: "drawing",
  roots: "drawing",
  steps: "finding the steps",
  certificate: "making the certificate",
};

const [work, stage, bar] = [byId("work"), byId("stage"), byId("progress", HTMLProgressElement)];
let clock: ReturnType<typeof setInterval> | undefined;
let doing = "";

export const progressLine: Watcher = {
  started(part) {
    const start = performance.now();
    doing = DOING[part];
    bar.removeAttribute("value");
    clearInterval(clock);
    clock = setInterval(() => {
      const seconds = Math.floor((performance.now() - start) / 1000);
      stage.textContent = seconds > 0 ? `${doing} (${seconds} s)` : doing;
      work.hidden = false;
    }, DELAY_MILLISECONDS);
  },

  progress({ stage, done, total }) {
    doing = total > 0 ? `${stage}: ${done} of ${total}` : stage;
    if (total > 0) bar.value = done / total;
    else bar.removeAttribute("value");
  },

  idle() {
    clearInterval(clock);
    if (work.contains(document.activeElement)) input.focus({ preventScroll: true });
    work.hidden = true;
  },
};
