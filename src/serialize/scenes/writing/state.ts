/** Writes "state": the entities' numbers, and every other sheet by kind, name and role. */
import type { Section, Sheet } from "../../model/image.js";
import { basisOf, isReadable, READABLE } from "../format.js";
import { Block, type Json } from "../json/print.js";
import { itemToJson, namesIn } from "./cells.js";
import type { Names } from "./names.js";

export function writeState(
  sections: readonly Section[],
  names: Names,
  blocks: ReadonlyMap<string, Block>,
): Block {
  const kinds = new Map<string, Block>();
  for (const { kind, name, sheets } of sections) {
    const key = READABLE.get(kind)?.key;
    const own = key === undefined || kind === "component" ? undefined : blocks.get(key)?.get(name);
    const roles = new Block();
    for (const [role, sheet] of sheets) {
      if (isReadable(kind, role)) continue;
      const about = sheet.entities && namesIn(sheet.entities, names);
      const json = new Map<string, Json>();
      // Who has left a `where` container is no mere history, and overrides no edit.
      if (key !== undefined && role !== "absent") {
        json.set(
          "basis",
          basisOf([own, ...(about ?? []).map((e) => blocks.get("entities")?.get(e))]),
        );
      }
      if (!sheet.isCompared) json.set("compared", false);
      json.set(about === undefined ? "rows" : "entities", about ?? sheet.rows);
      roles.set(
        role,
        sheet.columns.size === 0 ? json : json.set("columns", columnsOf(sheet, names)),
      );
    }
    // Of other kinds, even an empty section says something: a system that has one is switched on.
    if (roles.size > 0 || key === undefined)
      kinds.set(kind, (kinds.get(kind) ?? new Block()).set(name, roles));
  }
  const numbers = new Block(Array.from(names, ([entity, name]) => [name, entity]));
  return new Block().set("numbers", numbers).set("sections", new Block(kinds));
}

/** Each column is its values under the name of their type. */
function columnsOf({ columns }: Sheet, names: Names): Block {
  const block = new Block();
  for (const [name, column] of columns) {
    const items = Array.from({ length: column.values.length }, (_, i) =>
      itemToJson(column, i, names),
    );
    block.set(name, new Map([[column.type, items]]));
  }
  return block;
}
