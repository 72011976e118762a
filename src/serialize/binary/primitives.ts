/** Writes and reads the primitives of the save format: bytes, counts, doubles, texts and arrays. */
import { fail } from "../../base/errors.js";
import type { TypedArray } from "../../base/state-stream.js";
import { bytesOf } from "../model/rows.js";
import { ARRAYS, corrupt, type NumberType, type Values } from "../model/sheet.js";

/** How many texts a writer remembers, so as to write them only once. A `Map` can hold far more. */
const MAX_SHARED_TEXTS = 2 ** 20;
const MAX_LENGTH = 2 ** 32 - 1;

/** Builds a file. Arrays are kept by reference until `finish`, so that each is copied only once. */
export class ByteWriter {
  /** All that has been written, except the arrays. */
  private buffer = new Uint8Array(1024);
  private length = 0;
  /** Each array, and the offset in `buffer` at which it is to be inserted. */
  private readonly arrays: { readonly at: number; readonly array: TypedArray }[] = [];
  private arrayBytes = 0;
  private readonly textNumbers = new Map<string, number>();
  private textCount = 0;
  private readonly bits = new DataView(new ArrayBuffer(8));

  byte(value: number): void {
    if (this.length === this.buffer.length) this.grow();
    this.buffer[this.length++] = value;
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

  /** Writes the number of an earlier text, or 0 and the UTF-16 code units of a new one. */
  text(text: string): void {
    const number = this.textNumbers.get(text);
    this.count(number ?? 0);
    if (number !== undefined) return;
    if (++this.textCount <= MAX_SHARED_TEXTS) this.textNumbers.set(text, this.textCount);
    this.count(text.length);
    for (let i = 0; i < text.length; i++) this.count(text.charCodeAt(i));
  }

  /** Writes how many items there are, and then the name and the value of each. */
  map<Item>(items: ReadonlyMap<string, Item>, writeItem: (item: Item) => void): void {
    this.count(items.size);
    for (const [name, item] of items) {
      this.text(name);
      writeItem(item);
    }
  }

  /** Writes an array, after padding to a multiple of the size of an item. */
  array(array: TypedArray): void {
    while ((this.length + this.arrayBytes) % array.BYTES_PER_ELEMENT !== 0) this.byte(0);
    this.arrays.push({ at: this.length, array });
    this.arrayBytes += array.byteLength;
  }

  /**
   * Returns the file, with `offset` bytes left free at its start. It is in `reuse` if that is long
   * enough.
   */
  finish(offset: number, reuse?: Uint8Array<ArrayBuffer>): Uint8Array<ArrayBuffer> {
    const { buffer, length, arrays } = this;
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
      file.set(buffer.subarray(done, at), offset + done);
      const place = file.subarray(offset + at, offset + at + array.byteLength);
      place.set(bytesOf(array));
      swapIfBigEndian(place, array.BYTES_PER_ELEMENT);
      offset += place.length;
      done = at;
    }
    file.set(buffer.subarray(done, length), offset + done);
    return file;
  }

  private grow(): void {
    const larger = new Uint8Array(2 * this.length);
    larger.set(this.buffer);
    this.buffer = larger;
  }
}

/**
 * How many code units are passed to one call of `String.fromCharCode`, since arguments are limited.
 */
const CHUNK = 4096;
/** A bigint with more digits than this is parsed only once. */
const MIN_CACHED_DIGITS = 64;

/**
 * Reads a file. It checks each length first, so that a damaged one cannot make it allocate much.
 */
export class ByteReader {
  private at = 0;
  private readonly texts: string[] = [];
  private readonly bigIntegers = new Map<string, bigint>();
  private readonly view: DataView;

  constructor(private readonly bytes: Uint8Array) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  get isDone(): boolean {
    return this.at === this.bytes.length;
  }

  byte(): number {
    return this.bytes[this.skip(1)];
  }

  count(): number {
    for (let value = 0, scale = 1; scale < 2 ** 32; scale *= 0x80) {
      const byte = this.byte();
      value += (byte & 0x7f) * scale;
      if (byte < 0x80 && value < 2 ** 32) return value;
    }
    corrupt("it has a count of over 32 bits");
  }

  double(): number {
    return this.view.getFloat64(this.skip(8), true);
  }

  text(): string {
    const number = this.count();
    if (number > this.texts.length) corrupt(`it refers to text ${number} before giving it`);
    if (number > 0) return this.texts[number - 1];
    let text = "";
    for (let left = this.count(); left > 0; left -= CHUNK) {
      text += String.fromCharCode(...this.list(this.codeUnit, Math.min(left, CHUNK)));
    }
    this.texts.push(text);
    return text;
  }

  /**
   * Reads a text in hexadecimal. Long ones are cached, since a file can repeat one with a single
   * byte.
   */
  bigInteger(): bigint {
    const text = this.text();
    let value = this.bigIntegers.get(text);
    if (value === undefined) {
      value = bigIntegerOf(text);
      if (text.length > MIN_CACHED_DIGITS) this.bigIntegers.set(text, value);
    }
    return value;
  }

  /**
   * Reads an array, as a copy. With `mayBorrow` it is a view of the file, if alignment and byte
   * order allow.
   */
  array<Type extends NumberType>(type: Type, length: number, mayBorrow = false): Values[Type] {
    const size = ARRAYS[type].BYTES_PER_ELEMENT;
    this.skip((size - (this.at % size)) % size);
    let bytes = this.bytes.subarray(this.skip(size * length), this.at);
    if (!mayBorrow || bytes.byteOffset % size !== 0 || isBigEndian()) {
      swapIfBigEndian((bytes = bytes.slice()), size);
    }
    return new ARRAYS[type](bytes.buffer as ArrayBuffer, bytes.byteOffset, length) as Values[Type];
  }

  /**
   * Reads `length` items, of which each takes a byte or more. By default it reads the length first.
   */
  list<Item>(readItem: () => Item, length = this.count()): Item[] {
    this.checkRoom(length);
    const items: Item[] = [];
    for (let i = 0; i < length; i++) items.push(readItem());
    return items;
  }

  /**
   * Reads what `ByteWriter.map` has written: the sheets of a section, or the columns of a sheet.
   */
  map<Item>(readItem: (name: string) => Item): Map<string, Item> {
    const entries = this.list(() => {
      const name = this.text();
      return [name, readItem(name)] as const;
    });
    const items = new Map(entries);
    return items.size === entries.length ? items : corrupt("it has a sheet or a column twice");
  }

  /** Passes over some bytes, and returns the offset of the first. */
  skip(length: number): number {
    this.checkRoom(length);
    return (this.at += length) - length;
  }

  private checkRoom(length: number): void {
    if (length > this.bytes.length - this.at) corrupt("it claims more than it holds");
  }

  private readonly codeUnit = (): number => {
    const unit = this.count();
    return unit <= 0xffff ? unit : corrupt(`a text has the code unit ${unit}`);
  };
}

function bigIntegerOf(text: string): bigint {
  if (!/^-?[0-9a-f]+$/.test(text)) corrupt("it has a bigint that is not hexadecimal");
  return text.startsWith("-") ? -BigInt(`0x${text.slice(1)}`) : BigInt(`0x${text}`);
}

const isBigEndian = (): boolean => new Uint8Array(Uint16Array.of(1).buffer)[0] === 0;

/** Turns items of `size` bytes from this machine's order to little-endian, or back, in place. */
function swapIfBigEndian(bytes: Uint8Array, size: number): void {
  if (!isBigEndian()) return;
  for (let at = 0; at < bytes.length; at += size) bytes.subarray(at, at + size).reverse();
}
