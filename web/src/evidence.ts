// Shows why an answer is right: its steps, and what became of its certificate.

import { save } from "./copying.js";
import { byId, create } from "./dom.js";
import type { Explanation, Step } from "./messages.js";
import { prose, typeset } from "./typeset.js";

const KINDS: Partial<Record<string, string>> = { input: "Task", search: "Search", check: "Check", proof: "Proof" };
const CERTIFICATE = "certificate.json";

/** The first of a run of steps of one kind is marked with that kind. */
function item({ kind, parts }: Step, before: Step | undefined): HTMLElement {
  const pieces = parts.map((part) => (part.latex === undefined ? part.plain : typeset(create("span"), part)));
  const sentence = create("p", ...pieces);
  sentence.className = "scrolls";
  return kind === before?.kind ? create("li", sentence) : create("li", create("b", KINDS[kind] ?? kind), sentence);
}

/** Shows the steps, and below them a `remark` and the values of the paper's method, if there are any. */
export function showExplanation({ steps = [], remark = "", values = [] }: Partial<Explanation> = {}): void {
  byId("lines").replaceChildren(...steps.map((step, index) => item(step, steps[index - 1])));
  byId("steps-remark").replaceChildren(...(remark ? prose(remark) : []));
  byId("values").replaceChildren(...values.map((line) => create("li", line)));
  byId("paper").hidden = values.length === 0;
}

export function showCertificateRemark(remark = ""): void {
  byId("certificate-remark").replaceChildren(...(remark ? prose(remark) : []));
}

export function saveCertificate(certificate: string): void {
  save(`${certificate}\n`, CERTIFICATE);
  showCertificateRemark(
    `To check the saved file, get the checker at the foot of this page and run \`python3 verify.py ${CERTIFICATE}\`.`,
  );
}
