// Shows an answer, or an error.

import { copy, LONGEST_COPY } from "./copying.js";
import { button, byId, create } from "./dom.js";
import { input } from "./form.js";
import type { Answer, Failure, Formula, Table } from "./messages.js";
import { prose, typeset } from "./typeset.js";
import { clipped, counted } from "./wording.js";

const FIRST_ROWS = 8;
const FURTHER_ROWS = 100;
/** The characters shown on each side of a fault. */
const SURROUNDINGS = 36;

function showRows(table: Table, count: number): void {
  const [body, rest] = [byId("rows"), byId("rest")];
  for (const cells of table.rows.slice(body.childElementCount, count)) {
    body.append(create("tr", ...cells.map((cell) => typeset(create("td"), cell))));
  }
  const left = table.total - body.childElementCount;
  if (count < table.rows.length) {
    const more = button(`Show more (${left.toLocaleString("en")} left)`, () => {
      showRows(table, count + FURTHER_ROWS);
      (rest.querySelector("button") ?? body.closest<HTMLElement>("[tabindex]"))?.focus({ preventScroll: true });
    });
    rest.replaceChildren(more);
  } else {
    rest.textContent = left > 0 ? `A copy holds ${counted(left, "more row")}.` : "";
  }
}

export function showAnswer({ summary, formula, conditions, remarks, table, texts, offersCertificate }: Answer): void {
  byId("summary").textContent = summary;
  const line = (own: Formula): HTMLElement => typeset(create("div"), own, "\\displaystyle ");
  const lines = conditions.map(line);
  for (const element of lines) element.className = "condition";
  // The conditions follow what they explain: the formula, or else the table.
  byId("formula").replaceChildren(...(formula ? [line(formula), ...lines] : []));
  byId("conditions").replaceChildren(...(formula ? [] : lines));
  byId("remarks").replaceChildren(...remarks.map((remark) => create("li", ...prose(remark))));
  const verb = Object.values(texts).some((text) => text.length > LONGEST_COPY) ? "Save" : "Copy";
  const copies = Object.entries(texts).map(([name, text]) => button(name, (pressed) => copy(text, pressed)));
  byId("copies").replaceChildren(create("span", verb), ...copies);
  byId("certify").hidden = !offersCertificate;

  const list = byId("list", HTMLDetailsElement);
  list.hidden = table === undefined;
  list.open = formula === undefined || table?.isOpen === true;
  byId("rows").replaceChildren();
  if (table) {
    byId("list-title").textContent = table.title;
    byId("columns").replaceChildren(create("tr", ...table.columns.map((column) => create("th", column))));
    showRows(table, FIRST_ROWS);
  }
  byId("answer").hidden = false;
}

/** Shows the message, and marks its place: in an excerpt, and in the field if that still holds `text`. */
export function showError({ message, span }: Failure, text: string): void {
  byId("message").replaceChildren(...prose(message));
  byId("error").hidden = false;
  const place = byId("place");
  place.hidden = span === undefined;
  if (!span) return;
  const { start, end } = span;
  const before =
    text
      .slice(Math.max(0, start - SURROUNDINGS - 1), start)
      .split("\n")
      .at(-1) ?? "";
  const after = text.slice(end, end + SURROUNDINGS + 1).split("\n")[0] ?? "";
  place.replaceChildren(
    before.length > SURROUNDINGS ? `…${before.slice(1)}` : before,
    create("mark", clipped(text.slice(start, end), 2 * SURROUNDINGS) || " "),
    after.length > SURROUNDINGS ? `${after.slice(0, -1)}…` : after,
  );
  if (input.value !== text) return;
  input.setAttribute("aria-invalid", "true");
  input.setSelectionRange(start, end);
  // Moving the focus from a list of choices would make it unusable by keyboard.
  if (!document.activeElement?.matches("select, input")) input.focus();
}

export function clearOutcome(): void {
  for (const id of ["answer", "error", "stopped"]) byId(id).hidden = true;
  byId("answer").classList.remove("stale");
  byId("message").textContent = byId("place").textContent = "";
  input.removeAttribute("aria-invalid");
}
