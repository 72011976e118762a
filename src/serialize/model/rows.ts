/** Copies chosen rows between a column of the world and a packed one, bit for bit. */
import { firstBit, lastBit, listBits } from "../../algorithms/bits.js";
import type { TypedArray } from "../../base/state-stream.js";
import type { Membership } from "../../world/membership/membership.js";
import { bitSheetOf, entitiesIn, type Sheet } from "./image.js";

/** Some rows of a table: a list, or the entities of a sheet. */
export type Rows = Int32Array | Sheet;

export const listOf = (rows: Rows): Int32Array =>
  rows instanceof Int32Array ? rows : entitiesIn(rows);

export const countOf = (rows: Rows): number =>
  rows instanceof Int32Array ? rows.length : rows.rows;

export const membersOf = (membership: Membership): Int32Array =>
  listBits(membership.bits, membership.size);

/** A sheet about the members, with no columns yet. */
export const membersSheetOf = (membership: Membership): Sheet =>
  bitSheetOf(membership.bits.slice(0, (membership.last() >>> 5) + 1), membership.size);

export const isTypedArray = (value: unknown): value is TypedArray =>
  ArrayBuffer.isView(value) && "length" in value;

export const bytesOf = (array: ArrayBufferView): Uint8Array =>
  new Uint8Array(array.buffer, array.byteOffset, array.byteLength);

/** Copies the rows of `column` into `packed`, one after another. */
export function gather(column: TypedArray, rows: Rows, packed: TypedArray): void {
  const [from, to] = [unitsOf(column), unitsOf(packed)];
  const size = (to.length / countOf(rows)) | 0;
  const start = startOfRun(rows);
  if (start >= 0) return to.set(from.subarray(size * start, size * start + to.length));
  for (let i = 0, at = 0, list = listOf(rows); i < list.length; i++) {
    for (let unit = size * list[i], end = at + size; at < end;) to[at++] = from[unit++];
  }
}

/** The reverse of `gather`. */
export function scatter(column: TypedArray, rows: Rows, packed: TypedArray): void {
  const [from, to] = [unitsOf(packed), unitsOf(column)];
  const size = (from.length / countOf(rows)) | 0;
  const start = startOfRun(rows);
  if (start >= 0) return to.set(from, size * start);
  for (let i = 0, at = 0, list = listOf(rows); i < list.length; i++) {
    for (let unit = size * list[i], end = at + size; at < end;) to[unit++] = from[at++];
  }
}

/**
 * A view of the rows, with `width` items each, if they are known to be consecutive. It copies
 * nothing.
 */
export function viewOfRows(column: TypedArray, rows: Rows, width: number): TypedArray | undefined {
  const start = startOfRun(rows);
  return start < 0 ? undefined : column.subarray(width * start, width * (start + countOf(rows)));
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
