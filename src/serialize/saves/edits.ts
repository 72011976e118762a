/** New sheets and columns for a migration. Nothing here changes what it is given. */
import { copyData } from "../../base/plain-data.js";
import type { TypedArray } from "../../base/state-stream.js";
import type { Entity } from "../../world/entities/entity.js";
import { ARRAYS, sheetOf, type Column, type Sheet } from "../model/image.js";
import { bytesOf } from "../model/rows.js";

/** A user's values as a column, in which `undefined` leaves a row to the field's default. */
export function columnOfValues(items: ArrayLike<unknown>, owner: string): Column {
  const values = Array.from(items, (item) =>
    copyData(isTypedArray(item) ? [...item] : item, owner, "INVALID_VALUE"),
  );
  return { type: "data", width: 1, values, given: values.map((value) => value !== undefined) };
}

export const isTypedArray = (value: unknown): value is TypedArray =>
  ArrayBuffer.isView(value) && "length" in value;

/** A sheet about other entities. Those that it had keep their values, and the rest have none. */
export function withEntities(sheet: Sheet, entities: readonly Entity[]): Sheet {
  const rowOf = new Map(Array.from(sheet.entities ?? [], (entity, row) => [entity, row]));
  const rows = entities.map((entity) => rowOf.get(entity));
  const result = sheetOf(entities);
  if (sheet.rows === 0) return result;
  for (const [name, column] of sheet.columns) result.columns.set(name, pickRows(column, rows));
  return result;
}

function pickRows(column: Column, rows: readonly (number | undefined)[]): Column {
  const given = rows.map((row) => row !== undefined && column.given?.[row] !== false);
  const pick = <Item>(items: readonly Item[], none: Item): Item[] =>
    rows.map((row) => (row === undefined ? none : items[row]));
  if (column.type === "str") return { ...column, values: pick(column.values, ""), given };
  if (column.type === "data") return { ...column, values: pick(column.values, undefined), given };
  const values = new ARRAYS[column.type](rows.length * column.width);
  const [from, to] = [column.values, values].map(bytesOf);
  const size = column.width * values.BYTES_PER_ELEMENT;
  rows.forEach((row, i) => {
    if (row !== undefined) to.set(from.subarray(row * size, (row + 1) * size), i * size);
  });
  return { ...column, values, given };
}
