// Buttons that hand a text to the user.

import { announce, create } from "./dom.js";

/** A text longer than this is saved as a file, since it would stall the clipboard. */
export const LONGEST_COPY = 5_000_000;
const FLASH_MILLISECONDS = 1400;

export function save(text: string, name: string): void {
  const link = create("a");
  link.href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  setTimeout(() => {
    URL.revokeObjectURL(link.href);
  }, 60_000);
}

/** Puts the text on the clipboard, or in a file if that is refused, as it is on a host without HTTPS. */
export async function copy(text: string, button: HTMLButtonElement): Promise<void> {
  let outcome = "Copied";
  try {
    if (text.length > LONGEST_COPY) throw new RangeError();
    await navigator.clipboard.writeText(text);
  } catch {
    save(text, "rootfactor.txt");
    outcome = "Saved";
  }
  announce(outcome);
  if (button.classList.contains("done")) return;
  const label = button.textContent;
  button.style.minWidth = `${button.offsetWidth}px`;
  button.textContent = outcome;
  button.classList.add("done");
  setTimeout(() => {
    button.textContent = label;
    button.classList.remove("done");
  }, FLASH_MILLISECONDS);
}
