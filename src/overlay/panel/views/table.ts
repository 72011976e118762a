import { create, setAttributes, setText } from "../widgets/dom.js";

/** Each heading is its text, and what that means. */
export function table(
  className: string,
  headings: Readonly<Record<string, string>>,
): HTMLTableElement {
  const cells = Object.entries(headings).map(([text, title]) =>
    setAttributes(create("th", "", text), { scope: "col", title }),
  );
  return create("table", className, create("thead", "", create("tr", "", ...cells)));
}

export interface TableRow {
  readonly element: HTMLTableRowElement;
  readonly fill: (texts: readonly string[]) => void;
}

/** A heading, which may be cut short and so has a `title`, and `count` figures. */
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

export function painted(className: string, colour: string): HTMLElement {
  const element = create("span", className);
  element.style.backgroundColor = colour;
  return element;
}
