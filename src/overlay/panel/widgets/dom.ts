/**
 * Builds and updates elements. Strings become text nodes, so nothing here can be read as markup.
 */

type Attributes = Readonly<Record<string, string | number | boolean>>;

/** Makes an element. A string in place of the `attributes` is its class. */
export function create<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes | string = "",
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  if (typeof attributes !== "string") setAttributes(element, attributes);
  else if (attributes !== "") element.className = attributes;
  element.append(...children);
  return element;
}

export function button(text: string, action: () => void, className = ""): HTMLButtonElement {
  const element = create("button", className, text);
  element.type = "button";
  element.addEventListener("click", action);
  return element;
}

// These setters leave the page alone if nothing has changed, so that selected text stays selected.

export function setText(element: Element, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}

export function setAttributes<E extends Element>(element: E, attributes: Attributes): E {
  for (const [name, value] of Object.entries(attributes)) {
    if (element.getAttribute(name) !== String(value)) element.setAttribute(name, String(value));
  }
  return element;
}

export function setShown(element: HTMLElement, isShown: boolean): void {
  if (element.hidden === isShown) element.hidden = !isShown;
}

/** Shows a line of text, or takes no room if it is empty. */
export function setNote(element: HTMLElement, text: string): void {
  setText(element, text);
  setShown(element, text !== "");
}

/** The element that has the focus, if that is in the same tree as `node`. */
export function focusedInTreeOf(node: Node): Element | undefined {
  const root = node.getRootNode();
  // The host's tree is asked first, because happy-dom's shadow roots can throw if the focus is
  // elsewhere.
  if (root instanceof ShadowRoot && focusedInTreeOf(root.host) !== root.host) return undefined;
  return (root as Partial<DocumentOrShadowRoot>).activeElement ?? undefined;
}
