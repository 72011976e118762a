/** Copies chosen rows between a column of the world and a packed one, bit for bit. */
import { listBits } from "../../links/bits.js";
import type { TypedArray } from "../../links/tape.js";
import type { Membership } from "../../world/membership.js";

export const membersOf = ({ bits, size }: Membership): Int32Array => listBits(bits, size);

export const bytesOf = (array: ArrayBufferView): Uint8Array =>
  new Uint8Array(array.buffer, array.byteOffset, array.byteLength);

export function gather(column: TypedArray, rows: Int32Array, packed: TypedArray): void {
  copyRows(column, rows, packed, true);
}

export function scatter(column: TypedArray, rows: Int32Array, packed: TypedArray): void {
  copyRows(column, rows, packed, false);
}

/** Below this many bytes, a loop is quicker than making two views. */
const SHORT_RUN = 128;

function copyRows(
  column: TypedArray,
  rows: Int32Array,
  packed: TypedArray,
  isGather: boolean,
): void {
  const size = packed.byteLength / rows.length;
  const [from, to] = (isGather ? [column, packed] : [packed, column]).map(bytesOf);
  for (let start = 0, end = 1; start < rows.length; start = end++) {
    while (end < rows.length && rows[end] === rows[end - 1] + 1) end++;
    const source = size * (isGather ? rows[start] : start);
    const target = size * (isGather ? start : rows[start]);
    const length = size * (end - start);
    if (length >= SHORT_RUN) to.set(from.subarray(source, source + length), target);
    else for (let i = 0; i < length; i++) to[target + i] = from[source + i];
  }
}
