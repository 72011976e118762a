import { keyOf, sheetOf, sheetsOf, type Image, type Section, type Sheet } from "../model/image.js";
import type { Node } from "./json/node.js";
import type { Cast } from "./reading/cast.js";

/** An image in the making, and where in the text its parts came from. */
export class Scene implements Image {
  readonly sections: Section[] = [];
  /**
   * For a sheet's entities or a column's values, the node of each row. Those arrays stay the same
   * when a migration renames what holds them.
   */
  readonly rowNodes = new WeakMap<object, readonly (Node | undefined)[]>();
  /** By the key of a section, where it is in the readable part, and in "state". */
  readonly sectionNodes = new Map<string, Node>();
  readonly stateNodes = new Map<string, Node>();
  private readonly byKey = new Map<string, Section>();

  constructor(
    readonly root: Node,
    readonly cast: Cast,
    readonly version: number,
  ) {
    this.add("world", "", { entities: sheetOf(Int32Array.from(cast.numbers.values()).sort()) });
  }

  /** Adds sheets to a section, and that to the image if it is new. */
  add(kind: string, name: string, sheets: Readonly<Record<string, Sheet>>): Section {
    const key = keyOf({ kind, name });
    let section = this.byKey.get(key);
    if (section === undefined) {
      this.byKey.set(key, (section = { kind, name, sheets: new Map() }));
      this.sections.push(section);
    }
    for (const [role, sheet] of sheetsOf(sheets)) section.sheets.set(role, sheet);
    return section;
  }
}
