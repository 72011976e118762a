/** Builds and updates elements. Strings become text nodes, so nothing here can be read as markup. */

export function create<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className = "",
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  if (className !== "") element.className = className;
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

export function setAttributes<E extends Element>(
  element: E,
  attributes: Readonly<Record<string, string | number | boolean>>,
): E {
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

/** An element that shows one item, and can be updated to show another. */
export interface Row<Item> {
  readonly element: HTMLElement;
  update(item: Item): void;
}

/**
 * Keeps one row for each item of a list, after the children that `element` had to begin with. An
 * item whose key is unchanged keeps its row, and so the row keeps the focus. By default the key is
 * the index.
 */
export class Rows<Item> {
  private readonly rows = new Map<unknown, Row<Item>>();
  private readonly header: ChildNode | null;

  constructor(
    readonly element: HTMLElement,
    private readonly createRow: (item: Item) => Row<Item>,
    private readonly keyOf: (item: Item, i: number) => unknown = (_, i) => i,
  ) {
    this.header = element.lastChild;
  }

  /** Adds, removes, reorders and updates rows to match `items`. */
  show(items: readonly Item[]): void {
    const { rows, element } = this;
    const keys = items.map(this.keyOf);
    const wanted = new Set(keys);
    for (const [key, row] of rows) {
      if (!wanted.has(key) && rows.delete(key)) row.element.remove();
    }
    let at = this.header ? this.header.nextSibling : element.firstChild;
    items.forEach((item, i) => {
      const row = rows.get(keys[i]) ?? this.createRow(item);
      rows.set(keys[i], row);
      if (row.element === at) at = at.nextSibling;
      else element.insertBefore(row.element, at);
      row.update(item);
    });
  }
}

/** A table with only a head. `headings` maps the text of each heading to its tooltip. */
export function table(
  className: string,
  headings: Readonly<Record<string, string>>,
): HTMLTableElement {
  const cells = Object.entries(headings).map(([text, title]) =>
    setAttributes(create("th", "", text), { scope: "col", title }),
  );
  return create("table", className, create("thead", "", create("tr", "", ...cells)));
}

interface TableRow {
  readonly element: HTMLTableRowElement;
  /** Sets the text of the cells after the heading. */
  readonly fill: (texts: readonly string[]) => void;
}

/**
 * A row with a heading and `count` cells. The heading may be cut short, so `title` is its tooltip.
 */
export function tableRow(
  title: string,
  heading: readonly (Node | string)[],
  count: number,
): TableRow {
  const cells = Array.from({ length: count }, () => create("td"));
  const head = setAttributes(create("th", "", ...heading), { scope: "row", title });
  return {
    element: create("tr", "", head, ...cells),
    fill: (texts) => cells.forEach((cell, i) => setText(cell, texts[i])),
  };
}

/** An empty element with a background colour, for a swatch or a bar. */
export function colourBox(className: string, colour: string): HTMLElement {
  const element = create("span", className);
  element.style.backgroundColor = colour;
  return element;
}
