// The form, and the link that holds it.

import { byId } from "./dom.js";
import type { Task } from "./messages.js";

/** Browsers and chat programs cut links that are much longer. */
const LONGEST_LINK = 60_000;
const PLACEHOLDERS: Task = {
  factor: "x^4 - y^4",
  roots: "x^5 - x - 1",
  minpoly: "1.41421356237",
  gcd: "x^4 - 1, x^6 - 1",
  cancel: "1/(x - 1) - 2/(x^2 - 1)",
  apart: "1/(x^3 - x)",
};
/** The control that picks each job's domain. */
const DOMAINS: Task = {
  factor: "domain",
  roots: "among",
  minpoly: "over",
  gcd: "coefficients",
  cancel: "coefficients",
  apart: "poles",
};

export const form = byId("form", HTMLFormElement);
export const input = byId("input", HTMLTextAreaElement);

function control(name: string): { value: string } {
  return form.elements.namedItem(name) as { value: string };
}

/** Shows the fields that the job and the domain take. The others are disabled, which keeps them out of the task. */
export function showFields(): void {
  const job = control("job").value;
  const domain = `${job}/${control(DOMAINS[job] ?? "domain").value}`;
  for (const element of form.querySelectorAll<HTMLElement>("[data-when]")) {
    element.hidden = !element.dataset.when?.split(" ").some((when) => when === job || when === domain);
  }
  for (const field of form.querySelectorAll<HTMLInputElement>(".fields :is(input, select)")) {
    field.disabled = field.closest("[hidden]") !== null;
  }
  input.placeholder = PLACEHOLDERS[job] ?? "";
}

export function readTask(): Task {
  const entries = [...new FormData(form)] as [string, string][];
  // An error's place counts in the text as the field holds it, whatever form data does to line ends.
  return { ...Object.fromEntries(entries.filter(([, value]) => value.trim() !== "")), input: input.value };
}

/** Fills the form. A task may come from a stranger's link, so only the form's own names and choices count. */
export function writeTask(task: Task): void {
  form.reset();
  for (const field of form.querySelectorAll<HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement>("[name]")) {
    const value = task[field.name];
    if (value === undefined) continue;
    if (field instanceof HTMLInputElement && field.type === "radio") {
      if (field.value === value) field.checked = true;
    } else if (!(field instanceof HTMLSelectElement) || [...field.options].some((option) => option.value === value)) {
      field.value = value;
    }
  }
  showFields();
  const { variables, method, window } = readTask();
  byId("more", HTMLDetailsElement).open = [variables, method, window].some((value) => value !== undefined);
}

/** The task lies in the fragment, which a browser never sends to the host. There is no link to a very long input. */
export function linkTo(task: Task): string | undefined {
  if ((task.input ?? "").length > LONGEST_LINK) return undefined;
  const url = new URL(location.href);
  // A closing `*` or `.` would be taken for the punctuation of the message that carries the link.
  url.hash = new URLSearchParams(task as Record<string, string>).toString().replace(/\*/g, "%2A").replace(/\.$/, "%2E");
  return url.href.length > LONGEST_LINK ? undefined : url.href;
}

export function linkedTask(): Task {
  return Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
}
