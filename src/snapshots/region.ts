import type { TypedArray } from "../base/state-stream.js";

/** Lengths are rounded up to one of this many sizes in each doubling, so that few views are needed. */
const STEP_BITS = 4;
const LEAST = 2 << STEP_BITS;

/** A view of the live array and one of the copy, of the same bytes. */
interface Views {
  readonly live: Uint8Array;
  readonly copy: Uint8Array;
}

/**
 * A copy of the start of one typed array. Copying part of an array takes a view, which allocates,
 * so it keeps those that it has made.
 */
export class Region {
  /** The array that it was last used with. */
  array: TypedArray | undefined = undefined;
  byteLength = 0;
  private bytes = new Uint8Array(0);
  private integers = new Int32Array(0);
  private readonly views = new Map<number, Views>();

  record(array: TypedArray, length: number): void {
    const size = Math.min(roundUp(length), array.length) * array.BYTES_PER_ELEMENT;
    if (size > this.bytes.length) {
      // Pages that are never written are free, so room to grow costs nothing.
      this.bytes = new Uint8Array(Math.min(2 * size, array.byteLength));
      this.views.clear();
    }
    this.byteLength = size;
    const { live, copy } = this.viewsOf(array);
    copy.set(live);
  }

  play(array: TypedArray, length: number): void {
    const { live, copy } = this.viewsOf(array);
    live.set(copy);
    const recorded = this.byteLength / array.BYTES_PER_ELEMENT;
    if (length <= recorded) return;
    if (array instanceof BigInt64Array || array instanceof BigUint64Array) {
      array.fill(0n, recorded, length);
    } else array.fill(0, recorded, length);
  }

  /** The recorded item at `index` of an Int32Array. */
  integerAt(index: number): number {
    if (4 * index >= this.byteLength) return 0;
    if (this.integers.buffer !== this.bytes.buffer)
      this.integers = new Int32Array(this.bytes.buffer);
    return this.integers[index];
  }

  private viewsOf(array: TypedArray): Views {
    const { byteLength, views } = this;
    if (array !== this.array) views.clear();
    this.array = array;
    let found = views.get(byteLength);
    if (found === undefined) {
      const live = new Uint8Array(array.buffer, array.byteOffset, byteLength);
      views.set(byteLength, (found = { live, copy: this.bytes.subarray(0, byteLength) }));
    }
    return found;
  }
}

function roundUp(length: number): number {
  if (length <= LEAST) return LEAST;
  const step = 1 << (31 - STEP_BITS - Math.clz32(length));
  return Math.ceil(length / step) * step;
}
