import type { TypedArray } from "../../base/state-stream.js";
import { fail } from "../../base/errors.js";
import { bytesOf } from "../model/rows.js";
import { swapIfBigEndian } from "./byte-order.js";

/** How many texts are remembered, well within what a `Map` can hold. */
const MAX_KNOWN = 2 ** 20;
const MAX_LENGTH = 2 ** 32 - 1;

/** Builds a file from the format's primitives. Arrays are copied only once, by `finish`. */
export class Writer {
  /** All but the arrays, each of which belongs at some place in this. */
  private small = new Uint8Array(1024);
  private length = 0;
  private readonly arrays: { readonly at: number; readonly array: TypedArray }[] = [];
  private arrayBytes = 0;
  private readonly known = new Map<string, number>();
  private texts = 0;
  private readonly bits = new DataView(new ArrayBuffer(8));

  byte(value: number): void {
    if (this.length === this.small.length) this.grow();
    this.small[this.length++] = value;
  }

  /** An unsigned 32-bit integer, seven bits to a byte. */
  count(value: number): void {
    for (; value > 0x7f; value >>>= 7) this.byte(value | 0x80);
    this.byte(value);
  }

  double(value: number): void {
    this.bits.setFloat64(0, value, true);
    for (let i = 0; i < 8; i++) this.byte(this.bits.getUint8(i));
  }

  /** The number of an earlier text, or 0 and the UTF-16 code units of a new one. */
  text(text: string): void {
    const number = this.known.get(text);
    this.count(number ?? 0);
    if (number !== undefined) return;
    if (++this.texts <= MAX_KNOWN) this.known.set(text, this.texts);
    this.count(text.length);
    for (let i = 0; i < text.length; i++) this.count(text.charCodeAt(i));
  }

  /** Padded to begin at a multiple of the size of an item. */
  array(array: TypedArray): void {
    while ((this.length + this.arrayBytes) % array.BYTES_PER_ELEMENT !== 0) this.byte(0);
    this.arrays.push({ at: this.length, array });
    this.arrayBytes += array.byteLength;
  }

  /** All that was written, after room for `offset` bytes, in `reuse` if that is long enough. */
  finish(offset: number, reuse?: Uint8Array<ArrayBuffer>): Uint8Array<ArrayBuffer> {
    const { small, length, arrays } = this;
    const total = offset + length + this.arrayBytes;
    if (total > MAX_LENGTH) {
      fail("NOT_SAVEABLE", "Cannot save: it would take over 4 GB. Mark some data as transient.");
    }
    const file =
      reuse !== undefined && reuse.length >= total
        ? new Uint8Array(reuse.buffer, reuse.byteOffset, total)
        : new Uint8Array(total);
    let done = 0;
    for (const { at, array } of arrays) {
      file.set(small.subarray(done, at), offset + done);
      const place = file.subarray(offset + at, offset + at + array.byteLength);
      place.set(bytesOf(array));
      swapIfBigEndian(place, array.BYTES_PER_ELEMENT);
      offset += place.length;
      done = at;
    }
    file.set(small.subarray(done, length), offset + done);
    return file;
  }

  private grow(): void {
    const larger = new Uint8Array(2 * this.length);
    larger.set(this.small);
    this.small = larger;
  }
}
