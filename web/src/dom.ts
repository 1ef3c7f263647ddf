// Small helpers for the document. Text enters it only as text nodes.

export function byId<T extends HTMLElement = HTMLElement>(id: string, kind?: new () => T): T {
  const found = document.getElementById(id);
  if (!(found instanceof (kind ?? HTMLElement))) throw new Error(`the page has no ${id}`);
  return found as T;
}

export function create<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  element.append(...children);
  return element;
}

export function button(label: string, act: (button: HTMLButtonElement) => unknown): HTMLButtonElement {
  const element = create("button", label);
  element.type = "button";
  element.addEventListener("click", () => act(element));
  return element;
}

/** Tells screen readers. */
export function announce(text: string): void {
  byId("status").textContent = text;
}
