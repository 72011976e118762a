/** Copies chosen rows, bit for bit: between a field and a column, or from one sheet to another. */
import { firstBit, lastBit, listBits } from "../../algorithms/bits.js";
import type { TypedArray } from "../../base/state-stream.js";
import type { Entity } from "../../world/entities/entity.js";
import type { Field } from "../../world/fields/field.js";
import type { Membership } from "../../world/membership/membership.js";
import { ARRAYS, entitiesIn, sheetOf, type Column, type NumberType, type Sheet } from "./sheet.js";

/** Some rows of a table: a list, or the entities of a sheet. */
export type Rows = Int32Array | Sheet;

export const listOf = (rows: Rows): Int32Array =>
  rows instanceof Int32Array ? rows : entitiesIn(rows);

const countOf = (rows: Rows): number => (rows instanceof Int32Array ? rows.length : rows.rows);

export const membersOf = (membership: Membership): Int32Array =>
  listBits(membership.bits, membership.size);

/**
 * Makes a sheet about the `rows` entities of a bitset. It lists them only when `entities` is read.
 */
export function bitSheetOf(
  bits: Int32Array,
  rows: number,
  columns = new Map<string, Column>(),
  isCompared = true,
): Sheet {
  let entities: Int32Array | undefined;
  const sheet = {
    rows,
    columns,
    isCompared,
    get entities() {
      return (entities ??= listBits(bits, rows));
    },
  };
  // Not enumerable, so that a copy that is given other entities does not keep these bits.
  return Object.defineProperty(sheet, "bits", { value: bits });
}

/** A sheet about the members, with no columns yet. */
export const membersSheetOf = (membership: Membership): Sheet =>
  bitSheetOf(membership.bits.slice(0, (membership.last() >>> 5) + 1), membership.size);

export const isTypedArray = (value: unknown): value is TypedArray =>
  ArrayBuffer.isView(value) && "length" in value;

export const bytesOf = (array: ArrayBufferView): Uint8Array =>
  new Uint8Array(array.buffer, array.byteOffset, array.byteLength);

/** The type of a field's column in an image, if its numbers can be copied there bit for bit. */
function plainTypeOf(field: Field): NumberType | undefined {
  const { savedAs, isEncoded } = field.traits;
  const isNumbers = savedAs !== "entity" && savedAs !== "str" && savedAs !== "data";
  return isNumbers && isEncoded !== true ? savedAs : undefined;
}

/**
 * Some rows of a field as a column, unless the field cannot be copied bit for bit. With `mayShare`,
 * rows that are known to be consecutive are a view of the field, and nothing is copied.
 */
export function packField(field: Field, rows: Rows, mayShare: boolean): Column | undefined {
  const type = plainTypeOf(field);
  if (type === undefined) return undefined;
  const width = field.size ?? 1;
  const column = field.column as TypedArray;
  const start = mayShare ? startOfRun(rows) : -1;
  const count = countOf(rows);
  if (start >= 0) {
    return { type, width, values: column.subarray(width * start, width * (start + count)) };
  }
  const values = new ARRAYS[type](count * width);
  gather(column, rows, values);
  return { type, width, values };
}

/**
 * The reverse of `packField`. Returns false, and does nothing, unless the column suits the field
 * exactly.
 */
export function unpackField(field: Field, rows: Rows, column: Column | undefined): boolean {
  const isSameType = column?.type === plainTypeOf(field) && column?.width === (field.size ?? 1);
  if (!isSameType || column.given !== undefined) return false;
  scatter(field.column as TypedArray, rows, column.values);
  return true;
}

/** Copies the rows of `column` into `packed`, one after another. */
function gather(column: TypedArray, rows: Rows, packed: TypedArray): void {
  const [from, to] = [unitsOf(column), unitsOf(packed)];
  const size = (to.length / countOf(rows)) | 0;
  const start = startOfRun(rows);
  if (start >= 0) return to.set(from.subarray(size * start, size * start + to.length));
  for (let i = 0, at = 0, list = listOf(rows); i < list.length; i++) {
    for (let unit = size * list[i], end = at + size; at < end;) to[at++] = from[unit++];
  }
}

/** The reverse of `gather`. */
function scatter(column: TypedArray, rows: Rows, packed: TypedArray): void {
  const [from, to] = [unitsOf(packed), unitsOf(column)];
  const size = (from.length / countOf(rows)) | 0;
  const start = startOfRun(rows);
  if (start >= 0) return to.set(from, size * start);
  for (let i = 0, at = 0, list = listOf(rows); i < list.length; i++) {
    for (let unit = size * list[i], end = at + size; at < end;) to[unit++] = from[at++];
  }
}

/** The first row, if the rows are known to be consecutive, or else -1. */
function startOfRun(rows: Rows): number {
  if (rows instanceof Int32Array || rows.bits === undefined) return -1;
  const first = firstBit(rows.bits);
  return lastBit(rows.bits) - first + 1 === rows.rows ? first : -1;
}

/**
 * Views an array as integers, because copying a float may change the bits of a NaN. There are only
 * two types of view, which keeps the copying loops fast.
 */
const unitsOf = (array: TypedArray): Uint8Array | Int32Array =>
  array.BYTES_PER_ELEMENT < 4
    ? bytesOf(array)
    : new Int32Array(array.buffer, array.byteOffset, array.byteLength / 4);

/**
 * A copy of a sheet that is about other entities. Those that it had keep their values, and the rest
 * have none.
 */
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
