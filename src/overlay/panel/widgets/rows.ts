/** Lists and tables whose rows are updated in place. */
import { create, setText } from "./dom.js";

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
export function table(className: string, headings: Record<string, string>): HTMLTableElement {
  const head = create("tr");
  for (const [text, title] of Object.entries(headings)) {
    head.append(create("th", { scope: "col", title }, text));
  }
  return create("table", className, create("thead", "", head));
}

/**
 * A row with a heading and `count` cells, whose item is the texts of those cells. The heading may
 * be cut short, so `title` is its tooltip.
 */
export function tableRow(title: string, heading: (Node | string)[], count: number): Row<string[]> {
  const cells = Array.from({ length: count }, () => create("td"));
  return {
    element: create("tr", "", create("th", { scope: "row", title }, ...heading), ...cells),
    update: (texts) => cells.forEach((cell, i) => setText(cell, texts[i])),
  };
}
