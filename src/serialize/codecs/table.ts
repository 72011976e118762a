/** The rows of a table as columns of an image, for components, resources, events and edges. */
import { describe, fail } from "../../base/errors.js";
import { copyData, type Data } from "../../base/plain-data.js";
import type { Table } from "../../world/components/table.js";
import { refuseValue, type Field, type FieldTraits } from "../../world/fields/field.js";
import type { LoadContext, Purpose } from "../model/codec.js";
import { listOf, packField, unpackField, type Rows } from "../model/rows.js";
import { ARRAYS, columnOf, sheetOf, valueAt, type Column, type Sheet } from "../model/sheet.js";

/**
 * A sheet with a column for each field of a table. If `rows` is a sheet already, that one gets the
 * columns.
 */
export function saveRows(table: Table, rows: Rows, purpose: Purpose): Sheet {
  const sheet = rows instanceof Int32Array ? sheetOf(rows.length) : rows;
  table.fields.forEach((field, slot) => {
    sheet.columns.set(table.names[slot], saveField(table, field, rows, purpose));
  });
  return sheet;
}

/**
 * Fills rows that are coming into use from the columns of `saved`. A field with none gets its
 * default.
 */
export function loadRows(table: Table, rows: Rows, saved: Sheet, context: LoadContext): void {
  for (const name of saved.columns.keys()) {
    context.field = name;
    if (table.names.includes(name)) continue;
    context.reportUnknown(`field ${describe(name)} of ${table.label}`, `${table.name}.${name}`);
  }
  table.fields.forEach((field, slot) => {
    const column = saved.columns.get((context.field = table.names[slot]));
    if (unpackField(field, rows, column)) return;
    listOf(rows).forEach((row, i) => {
      // Rows that are given as a sheet are entities, so an error can be traced to one.
      if (!(rows instanceof Int32Array)) context.entity = row;
      context.row = i;
      if (column === undefined || column.given?.[i] === false) field.reset(row);
      else loadValue(table, field, row, column, i);
    });
  });
  context.field = context.row = undefined;
}

function saveField(table: Table, field: Field, chosen: Rows, purpose: Purpose): Column {
  const packed = packField(field, chosen, purpose === "save");
  if (packed !== undefined) return packed;
  const rows = listOf(chosen);
  const { savedAs } = field.traits;
  if (savedAs === "data") return columnOf("data", encodeAll(table, field, rows, purpose));
  if (savedAs !== "str") {
    const numbers = new ARRAYS[savedAs](rows.length);
    for (let i = 0; i < rows.length; i++) numbers[i] = field.read(rows[i]) as number;
    return { type: savedAs, width: 1, values: numbers };
  }
  const values = Array.from(rows, (row) => field.read(row));
  // A direct write may have put anything in a `str` column.
  const invalid = values.findIndex((value) => typeof value !== "string");
  if (invalid >= 0) refuseValue(`${field.label}[${rows[invalid]}]`, "a string", values[invalid]);
  return columnOf("str", values as string[]);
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
      const cause = `Cannot save: the encode of ${field.label} returned undefined.`;
      fail("NOT_SAVEABLE", `${cause} Return null.`);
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
    const needsDecoding = decode !== undefined && saved !== undefined;
    return field.write(row, needsDecoding ? core.lock.run(decode, saved) : saved);
  }
  const { name, value: type, range, round } = (field.item ?? field).traits;
  // Entities and other values do not mix. A migration writes every type as "data", so that may be
  // either.
  const isMismatch = column.type !== "data" && (type === "entity") !== (column.type === "entity");
  if (isMismatch) {
    const cause = `${field.label} is ${field.traits.name}, but was saved as ${column.type}.`;
    fail("INVALID_VALUE", `${cause} Convert it in migrate.`);
  }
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

/**
 * Converts between a number and a bigint, if the field needs the other and the conversion is exact.
 */
function convertItem(type: FieldTraits["value"], item: unknown): unknown {
  if (type === "bigint") return Number.isSafeInteger(item) ? BigInt(item as number) : item;
  return typeof item === "bigint" && Number.isSafeInteger(Number(item)) ? Number(item) : item;
}
