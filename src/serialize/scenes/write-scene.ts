/**
 * Turns the sections of an image into the JSON of a scene: first the editable part, and then
 * "state".
 */
import type { Entity } from "../../world/entities/entity.js";
import type { Section } from "../model/image.js";
import { entitiesIn, valuesIn, type Column, type Sheet } from "../model/sheet.js";
import { basisOf, EDITABLE_KINDS, isEditable } from "./format.js";
import { Block, type Json } from "./json/print.js";
import { dataToJson, numberToJson, shortestDecimalOf } from "./values.js";

/** A different name for each living entity, in ascending order of number. */
export type Names = ReadonlyMap<Entity, string>;

/**
 * The editable part, as a block for each top-level key. Empty ones are left out, except for
 * "entities".
 */
export function writeEditable(sections: readonly Section[], names: Names): Map<string, Block> {
  const entities = new Map(Array.from(names.values(), (name) => [name, new Block()]));
  const blocks = new Map([["entities", new Block(entities)]]);
  for (const [kind, { key, roles }] of EDITABLE_KINDS) {
    for (const { name, sheets } of sections.filter((section) => section.kind === kind)) {
      const [main, data] = roles.map((role) => sheets.get(role));
      if (main === undefined) continue;
      if (kind === "component") {
        namesIn(entitiesIn(main), names).forEach((holder, row) => {
          entities.get(holder)?.set(name, rowToJson(main, row, names));
        });
      } else {
        const block = blocks.get(key) ?? new Block();
        blocks.set(key, block.set(name, sectionToJson(kind, main, data, names)));
      }
    }
  }
  return blocks;
}

function sectionToJson(kind: string, main: Sheet, data: Sheet | undefined, names: Names): Json {
  if (kind === "container") return namesIn(entitiesIn(main), names);
  if (kind === "relation") return membersByTarget(main, names);
  if (kind === "resource") return rowToJson(main, 0, names);
  return Array.from({ length: main.rows }, (_, row) => {
    const edge = rowToJson(main, row, names);
    return data === undefined ? edge : edge.set("data", rowToJson(data, row, names));
  });
}

function membersByTarget(sheet: Sheet, names: Names): Block {
  const targets = namesIn(valuesIn(sheet, "target", "entity"), names);
  const lists = new Map(targets.map((target): [string, string[]] => [target, []]));
  namesIn(entitiesIn(sheet), names).forEach((member, row) => lists.get(targets[row])?.push(member));
  return new Block(lists);
}

/**
 * Writes the entities' numbers, and every sheet that is not editable, by kind, name and role.
 * `blocks` is the editable part, from which the basis of each sheet is worked out.
 */
export function writeState(
  sections: readonly Section[],
  names: Names,
  blocks: ReadonlyMap<string, Block>,
): Block {
  const kinds = new Map<string, Block>();
  for (const { kind, name, sheets } of sections) {
    const key = EDITABLE_KINDS.get(kind)?.key;
    const own = key === undefined || kind === "component" ? undefined : blocks.get(key)?.get(name);
    const roles = new Block();
    for (const [role, sheet] of sheets) {
      if (isEditable(kind, role)) continue;
      const about = sheet.entities && namesIn(sheet.entities, names);
      const json = new Map<string, Json>();
      // "absent" has no basis, so that no edit drops it. It says who has left a `where` container,
      // which is state and not history, and it cannot contradict an edit.
      if (key !== undefined && role !== "absent") {
        const entities = (about ?? []).map((e) => blocks.get("entities")?.get(e));
        json.set("basis", basisOf([own, ...entities]));
      }
      if (!sheet.isCompared) json.set("compared", false);
      json.set(about === undefined ? "rows" : "entities", about ?? sheet.rows);
      if (sheet.columns.size > 0) json.set("columns", columnsToJson(sheet, names));
      roles.set(role, json);
    }
    // An empty section is kept unless its kind is editable: for a system, it means "switched on".
    if (roles.size > 0 || key === undefined)
      kinds.set(kind, (kinds.get(kind) ?? new Block()).set(name, roles));
  }
  const numbers = new Block(Array.from(names, ([entity, name]) => [name, entity]));
  return new Block().set("numbers", numbers).set("sections", new Block(kinds));
}

/** Writes each column as its values under the name of their type, as in `{ "f64": [1, 2] }`. */
function columnsToJson({ columns }: Sheet, names: Names): Block {
  const block = new Block();
  for (const [name, column] of columns) {
    const { length } = column.values;
    const items = Array.from({ length }, (_, i) => itemToJson(column, i, names));
    block.set(name, new Map([[column.type, items]]));
  }
  return block;
}

/** One of a column's values, of which a row may have several. `NONE` is null. */
function itemToJson({ type, values }: Column, index: number, names: Names): Json {
  const item = values[index];
  if (type === "data") return dataToJson(item);
  if (typeof item !== "number") return (item as string | bigint).toString();
  if (type === "entity") return names.get(item) ?? null;
  if (type === "bool") return item !== 0;
  return numberToJson(type === "f32" ? shortestDecimalOf(item) : item);
}

/** The values of one row, by field. */
function rowToJson({ columns }: Sheet, row: number, names: Names): Map<string, Json> {
  const fields = new Map<string, Json>();
  for (const [name, column] of columns) {
    const { width } = column;
    const itemAt = (_: unknown, i: number): Json => itemToJson(column, row * width + i, names);
    fields.set(name, width === 1 ? itemAt(undefined, 0) : Array.from({ length: width }, itemAt));
  }
  return fields;
}

const namesIn = (entities: Int32Array, names: Names): string[] =>
  Array.from(entities, (entity) => names.get(entity) as string);
