// The page: from the user's actions to the worker, and from its answers to the screen.

import { clearOutcome, showAnswer, showError } from "./answer.js";
import { copy } from "./copying.js";
import { announce, button, byId } from "./dom.js";
import { saveCertificate, showCertificateRemark, showExplanation } from "./evidence.js";
import { EXAMPLES } from "./examples.js";
import { form, input, linkedTask, linkTo, readTask, showFields, writeTask } from "./form.js";
import type { PictureKind, Task } from "./messages.js";
import { showCaption, showPicture } from "./picture.js";
import { progressLine } from "./progress.js";
import { Refusal, Runner, Stopped } from "./runner.js";

/** A picture repeats the work, so after a slower answer than this it waits to be asked for. */
const QUICK_MILLISECONDS = 5000;
/** The domains whose curves are coloured by the factors over the rationals. */
const LARGER_FIELDS = ["real", "complex-listed", "complex", "field"];

const runner = new Runner(progressLine);
const [steps, link] = [byId("steps", HTMLDetailsElement), byId("link", HTMLButtonElement)];
/** The task whose outcome is on the screen, or on its way. */
let current: Task = {};
/** A second press of the button would save a second file. To disable the button would take the focus from it. */
let isCertifying = false;

function reason(error: unknown): string {
  return error instanceof Stopped ? "Stopped." : error instanceof Error ? error.message : String(error);
}

function begin(task: Task): void {
  current = task;
  runner.stop();
  clearOutcome();
  showCaption();
  showCertificateRemark();
  showExplanation();
  steps.open = false;
}

async function run(): Promise<void> {
  const task = readTask();
  const [start, address] = [performance.now(), linkTo(task)];
  begin(task);
  if (task.input?.trim() === "") return;
  if (address !== location.href) history.pushState(null, "", address ?? location.pathname + location.search);
  link.disabled = address === undefined;
  link.textContent = address ? "Copy link" : "Too long for a link";
  try {
    const answer = await runner.make("answer", task);
    showAnswer(answer);
    announce(answer.summary);
    markStale();
    if (answer.picture && performance.now() - start < QUICK_MILLISECONDS) await draw(answer.picture, task);
    else if (answer.picture) showCaption(drawButton(answer.picture, task));
  } catch (error) {
    if (task !== current) return;
    if (error instanceof Stopped) {
      byId("stopped").hidden = false;
      announce("Stopped");
    } else {
      showError(error instanceof Refusal ? error : { message: reason(error) }, task.input ?? "");
    }
  }
}

function drawButton(kind: PictureKind, task: Task): HTMLElement {
  return button(`Draw the ${kind}`, () => draw(kind, task));
}

async function draw(kind: PictureKind, task: Task): Promise<void> {
  showCaption();
  try {
    const picture = await runner.make(kind, task);
    const isCoarser = kind === "curve" && LARGER_FIELDS.includes(task.domain ?? "");
    if (picture) showPicture(picture, isCoarser ? "The factors over the rationals:" : undefined);
  } catch (error) {
    if (task === current)
      showCaption(error instanceof Stopped ? drawButton(kind, task) : `No picture: ${reason(error)}`);
  }
}

async function showSteps(): Promise<void> {
  const task = current;
  showExplanation();
  const explanation = await runner.make("steps", task).catch((error: unknown) => ({ remark: reason(error) }));
  if (task === current) showExplanation(explanation);
}

async function certify(): Promise<void> {
  if (isCertifying) return;
  const task = current;
  isCertifying = true;
  showCertificateRemark();
  try {
    saveCertificate(await runner.make("certificate", task));
  } catch (error) {
    if (task === current)
      showCertificateRemark(error instanceof Stopped ? "Stopped." : `No certificate: ${reason(error)}`);
  } finally {
    isCertifying = false;
  }
}

/** Dims an answer that the form no longer asks for. */
function markStale(): void {
  const task = readTask();
  byId("answer").classList.toggle(
    "stale",
    Object.keys({ ...task, ...current }).some((name) => task[name] !== current[name]),
  );
}

function load(task: Task): void {
  writeTask(task);
  // The address takes its usual spelling in place, or Back would only lead forward again.
  if (task.input !== undefined && location.hash !== "") history.replaceState(null, "", linkTo(readTask()));
  void run();
}

form.addEventListener("submit", (event) => {
  event.preventDefault();
  void run();
});
form.addEventListener("input", () => {
  input.removeAttribute("aria-invalid");
  showFields();
  markStale();
});
form.addEventListener("change", ({ target }) => {
  if (target instanceof HTMLSelectElement || (target instanceof HTMLInputElement && target.type === "radio"))
    void run();
});
input.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
  event.preventDefault();
  form.requestSubmit();
});
addEventListener("keydown", ({ key }) => {
  if (key === "Escape") runner.stop();
});
byId("stop").addEventListener("click", () => {
  runner.stop();
});
steps.addEventListener("toggle", () => {
  if (steps.open) void showSteps();
});
byId("certify").addEventListener("click", () => void certify());
link.addEventListener("click", () => void copy(linkTo(current) ?? "", link));
addEventListener("hashchange", () => {
  load(linkedTask());
});

for (const [label, task] of Object.entries(EXAMPLES)) {
  byId("examples").append(
    button(label, () => {
      writeTask(task);
      return run();
    }),
  );
}
load(linkedTask());
