/** The rows of a table as columns of an image, for components, resources, events and edges. */
import { describe, fail } from "../../base/errors.js";
import { copyData, type Data } from "../../base/plain-data.js";
import type { TypedArray } from "../../base/state-stream.js";
import type { Table } from "../../world/components/table.js";
import { refuseValue, type Field, type FieldTraits } from "../../world/fields/field.js";
import type { LoadContext, Purpose } from "../model/codec.js";
import { ARRAYS, dataOf, textsOf, valueAt, type Column, type NumberType } from "../model/image.js";
import { countOf, gather, listOf, scatter, viewOfRows, type Rows } from "../model/rows.js";

/** The type of a field's column in an image, if its numbers can be copied there bit for bit. */
function plainTypeOf(field: Field): NumberType | undefined {
  const { savedAs, isEncoded } = field.traits;
  const isNumbers = savedAs !== "entity" && savedAs !== "str" && savedAs !== "data";
  return isNumbers && isEncoded !== true ? savedAs : undefined;
}

/** A column for each field of a table, by name. */
export function saveRows(table: Table, rows: Rows, purpose: Purpose): Map<string, Column> {
  return new Map(
    table.fields.map((field, i) => [table.names[i], saveField(table, field, rows, purpose)]),
  );
}

/**
 * Fills rows that are coming into use. A field with no column gets its default. `areEntities` says
 * that the rows are entities, so that an error can be traced to one.
 */
export function loadRows(
  table: Table,
  rows: Rows,
  columns: ReadonlyMap<string, Column>,
  context: LoadContext,
  areEntities = false,
): void {
  for (const name of columns.keys()) {
    context.field = name;
    if (table.names.includes(name)) continue;
    context.reportUnknown(`field ${describe(name)} of ${table.label}`, `${table.name}.${name}`);
  }
  table.fields.forEach((field, slot) => {
    const column = columns.get((context.field = table.names[slot]));
    const isSameType = column?.type === plainTypeOf(field) && column?.width === (field.size ?? 1);
    if (isSameType && column.given === undefined) {
      return scatter(field.column as TypedArray, rows, column.values);
    }
    listOf(rows).forEach((row, i) => {
      if (areEntities) context.entity = row;
      context.row = i;
      if (column === undefined || column.given?.[i] === false) field.reset(row);
      else loadValue(table, field, row, column, i);
    });
  });
  context.field = context.row = undefined;
}

function saveField(table: Table, field: Field, chosen: Rows, purpose: Purpose): Column {
  const type = plainTypeOf(field);
  if (type !== undefined) {
    const width = field.size ?? 1;
    const shared = purpose === "save" && viewOfRows(field.column as TypedArray, chosen, width);
    if (shared) return { type, width, values: shared };
    const values = new ARRAYS[type](countOf(chosen) * width);
    gather(field.column as TypedArray, chosen, values);
    return { type, width, values };
  }
  const rows = listOf(chosen);
  const { savedAs } = field.traits;
  if (savedAs === "data") return dataOf(encodeAll(table, field, rows, purpose));
  if (savedAs !== "str") {
    const numbers = new ARRAYS[savedAs](rows.length);
    for (let i = 0; i < rows.length; i++) numbers[i] = field.read(rows[i]) as number;
    return { type: savedAs, width: 1, values: numbers };
  }
  const values = Array.from(rows, (row) => field.read(row));
  // A direct write may have put anything in a `str` column.
  const invalid = values.findIndex((value) => typeof value !== "string");
  if (invalid >= 0) refuseValue(`${field.label}[${rows[invalid]}]`, "a string", values[invalid]);
  return textsOf(values as string[]);
}

function encodeAll({ core }: Table, field: Field, rows: Int32Array, purpose: Purpose): Data[] {
  const { encode } = field.options ?? {};
  if (encode === undefined && purpose === "save") {
    fail(
      "NOT_SAVEABLE",
      `Cannot save: ${field.label} holds objects, and has no way to encode them. Define it with ` +
        `object(factory, { encode, decode }), or mark its owner as { transient: true }.`,
    );
  }
  const encodeOne = (value: unknown): Data => {
    const data = encode === undefined || value === undefined ? value : encode(value);
    // A load does not pass `undefined` to `decode`, so the object would be lost.
    if (data === undefined && value !== undefined && purpose === "save") {
      fail(
        "NOT_SAVEABLE",
        `Cannot save: the encode of ${field.label} returned undefined. Return null.`,
      );
    }
    return copyData(data, field.label, "NOT_SAVEABLE");
  };
  return Array.from(rows, (row) => core.lock.run(encodeOne, field.read(row)));
}

/**
 * Loads row `i` of a column that may have another type than the field. It throws if the value would
 * change.
 */
function loadValue({ core }: Table, field: Field, row: number, column: Column, i: number): void {
  const saved = valueAt(column, i);
  if (field.options !== undefined) {
    const { decode } = field.options;
    return field.write(
      row,
      decode === undefined || saved === undefined ? saved : core.lock.run(decode, saved),
    );
  }
  const { name, value: type, range, round } = (field.item ?? field).traits;
  // Entities and other values do not mix. A migration writes every type as "data", so that may be
  // either.
  const isMismatch = column.type !== "data" && (type === "entity") !== (column.type === "entity");
  if (isMismatch) refuseType(field, column.type);
  if (type === "entity" || type === "string") {
    field.check(saved);
    return field.write(row, saved);
  }
  const convert = (item: unknown): unknown =>
    convertItem(type, column.type === "bool" ? Number(item) : item);
  const isList = field.size !== undefined && (Array.isArray(saved) || column.type !== "data");
  const value = isList ? [saved].flat().map(convert) : convert(saved);
  field.check(value);
  field.write(row, value);
  if (range === undefined && round === undefined) return;
  // An `f32` may round a fraction, as `world.set` would, but it must not overflow.
  const mayRound = round !== undefined && ["f32", "f64", "data"].includes(column.type);
  const stored = [field.read(row)].flat();
  const isLost = (item: unknown, at: number): boolean =>
    mayRound ? Number.isFinite(item) !== Number.isFinite(stored[at]) : item !== stored[at];
  const lost = [value].flat().find(isLost);
  if (lost === undefined) return;
  fail("INVALID_VALUE", `${field.label} is ${name}, and cannot hold the saved ${describe(lost)}.`);
}

/** Converts between a number and a bigint, if the field needs the other and the conversion is exact. */
function convertItem(type: FieldTraits["value"], item: unknown): unknown {
  if (type === "bigint") return Number.isSafeInteger(item) ? BigInt(item as number) : item;
  return typeof item === "bigint" && Number.isSafeInteger(Number(item)) ? Number(item) : item;
}

function refuseType({ label, traits }: Field, type: string): never {
  fail(
    "INVALID_VALUE",
    `${label} is ${traits.name}, but was saved as ${type}. Convert it in migrate.`,
  );
}
