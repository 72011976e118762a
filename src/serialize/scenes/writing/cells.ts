import type { Column, Sheet } from "../../model/image.js";
import type { Json } from "../json/print.js";
import { numberToJson, shortestOf } from "../numbers.js";
import { dataToJson } from "../values.js";
import type { Names } from "./names.js";

/** One of a column's values, of which a row may have several. `NONE` is null. */
export function itemToJson({ type, values }: Column, index: number, names: Names): Json {
  const item = values[index];
  if (type === "data") return dataToJson(item);
  if (typeof item !== "number") return (item as string | bigint).toString();
  if (type === "entity") return names.get(item) ?? null;
  if (type === "bool") return item !== 0;
  return numberToJson(type === "f32" ? shortestOf(item) : item);
}

/** The values of one row, by field. */
export function rowToJson({ columns }: Sheet, row: number, names: Names): Map<string, Json> {
  const fields = new Map<string, Json>();
  for (const [name, column] of columns) {
    const { width } = column;
    const itemAt = (_: unknown, i: number): Json => itemToJson(column, row * width + i, names);
    fields.set(name, width === 1 ? itemAt(undefined, 0) : Array.from({ length: width }, itemAt));
  }
  return fields;
}

export const namesIn = (entities: Int32Array, names: Names): string[] =>
  Array.from(entities, (entity) => names.get(entity) as string);
