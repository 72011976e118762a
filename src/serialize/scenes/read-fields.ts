/**
 * Converts the plain data that a scene has for fields to the types of those fields. Only the type
 * tells whether "NaN" is a number, "12" a bigint, or "tank" an entity.
 */
import { fail } from "../../base/errors.js";
import { isDataList, type Data } from "../../base/plain-data.js";
import type { Definition } from "../../base/registry.js";
import type { GraphState } from "../../containers/graph/graph-state.js";
import type { Table } from "../../world/components/table.js";
import { NONE, type Entity } from "../../world/entities/entity.js";
import type { Field } from "../../world/fields/field.js";
import type { LoadContext } from "../model/codec.js";
import { fieldsIn, keyOf, type Section } from "../model/image.js";
import type { Column } from "../model/sheet.js";
import { summaryOf, type Node } from "./json/node.js";
import type { Scene } from "./scene.js";
import { parseBigint, parseSpecialNumber } from "./values.js";

function tableOf({ kind, inner }: Definition): Table | undefined {
  if (kind === "graph") return (inner as GraphState).rows;
  return kind === "component" || kind === "resource" ? (inner as Table) : undefined;
}

/**
 * Converts each column of plain data that the world has a field for. A column that does not suit
 * its field is an error if `isFinal`. Otherwise it stays as it is, for a migration to mend.
 */
export function convertFields(
  scene: Scene,
  sections: readonly Section[],
  context: LoadContext,
  isFinal: boolean,
): void {
  const { definitions } = context.core.registry;
  const tables = new Map(definitions.map((definition) => [keyOf(definition), tableOf(definition)]));
  for (const section of sections) {
    const [table, sheet] = [tables.get(keyOf(section)), fieldsIn(section)];
    if (table === undefined || sheet === undefined) continue;
    context.section = section;
    table.fields.forEach((field, slot) => {
      const name = (context.field = table.names[slot]);
      const column = sheet.columns.get(name);
      if (column?.type !== "data" || field.traits.value === "object") return;
      try {
        sheet.columns.set(name, convertColumn(scene, column, field, context));
      } catch (error) {
        if (isFinal) throw error;
      }
    });
  }
  context.section = context.field = context.row = undefined;
}

function convertColumn(
  scene: Scene,
  column: Column & { type: "data" },
  field: Field,
  context: LoadContext,
): Column {
  const isEntity = field.traits.value === "entity";
  const cells = scene.rowNodes.get(column.values);
  const read = column.values.map((data, row) => {
    context.row = row;
    if (column.given?.[row] === false) return undefined;
    const cell = cells?.[row];
    return isEntity ? entityOf(data, cell, scene, field) : valueOf(data, cell, field);
  });
  let result: Column = { ...column, values: read };
  if (isEntity) {
    const values = Int32Array.from(read, (entity) => (entity ?? NONE) as Entity);
    result = { ...column, type: "entity", values };
  }
  if (cells !== undefined) scene.rowNodes.set(result.values, cells);
  return result;
}

/** If there is no `cell`, a migration wrote the value, and may have given the entity's number. */
function entityOf(data: Data, cell: Node | undefined, { entities }: Scene, field: Field): Entity {
  if (data === null) return NONE;
  if (typeof data === "string")
    return entities.find(data) ?? fail("INVALID_SCENE", entities.explainMissing(data));
  if (cell === undefined && typeof data === "number" && data === (data | 0)) return data;
  refuseType(field, "the name of an entity in quotes, or null", data);
}

function valueOf(data: Data, cell: Node | undefined, field: Field): Data {
  const { item, size } = field;
  if (item === undefined) return itemOf(data, cell, field);
  if (isDataList(data)) return data.map((part, i) => itemOf(part, cell?.get(i), item));
  if (size !== 1) refuseType(field, `an array of ${size ?? 0} items`, data);
  return [itemOf(data, cell, item)];
}

/** Converts one value, or one item of an array. The codec checks later that it is in range. */
function itemOf(data: Data, cell: Node | undefined, field: Field): Data {
  const { value } = field.traits;
  if (value === "string") {
    return typeof data === "string" ? data : refuseType(field, "a string", data);
  }
  if (value === "boolean") {
    const isBoolean = typeof data === "boolean" || data === 0 || data === 1;
    return isBoolean ? data : refuseType(field, "true or false", data);
  }
  const isBig = value === "bigint";
  if (isBig && typeof cell?.value === "bigint") return cell.value;
  if (typeof data === "number" || typeof data === "bigint") return data;
  const parsed = isBig ? parseBigint(data) : parseSpecialNumber(data);
  const expected = isBig ? "a whole number, or its digits in quotes" : "a number";
  return parsed ?? refuseType(field, expected, data);
}

function refuseType({ label }: Field, expected: string, data: Data): never {
  fail("INVALID_SCENE", `${label} holds ${expected}, not ${summaryOf(data)}.`);
}
