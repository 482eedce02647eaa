export function element<T extends HTMLElement>(id: string, type: new () => T): T {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`the page has no #${id}`);
  return found;
}

type Attributes = Record<string, string | number | boolean | undefined>;

/** A new element. Strings among `children` become text nodes, never markup. */
export function make<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  attributes: Attributes,
  ...children: (Node | string | false | undefined)[]
): HTMLElementTagNameMap[K] {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes))
    if (value !== undefined) made.setAttribute(name, String(value));
  made.append(...children.filter((child) => child !== false && child !== undefined));
  return made;
}

export function button(
  label: string,
  action: () => void,
  attributes: Attributes = {},
): HTMLElement {
  const made = make("button", attributes, label);
  made.addEventListener("click", action);
  return made;
}

export function onClick(id: string, action: () => void): void {
  element(id, HTMLElement).addEventListener("click", action);
}

/** Keeps a key from the browser, and from the workbench, which would act on it too. */
export function claim(event: Event): void {
  event.preventDefault();
  event.stopPropagation();
}
