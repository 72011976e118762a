import { corrupt } from "../model/codec.js";
import { ARRAYS, type NumberType } from "../model/image.js";
import { isBigEndian, swapIfBigEndian } from "./byte-order.js";

/** How many code units become a string at once, well within what a call can be given. */
const CHUNK = 4096;
/** How many digits make a bigint worth remembering. */
const LONG = 64;

/** Reads the format's primitives. It allocates only for bytes that are there. */
export class Reader {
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
      text += String.fromCharCode(...this.list(Math.min(left, CHUNK), this.codeUnit));
    }
    this.texts.push(text);
    return text;
  }

  /** A text in hexadecimal. A long one is parsed once, since a byte can repeat it. */
  bigInteger(): bigint {
    const text = this.text();
    let value = this.bigIntegers.get(text);
    if (value === undefined) {
      value = bigIntegerOf(text);
      if (text.length > LONG) this.bigIntegers.set(text, value);
    }
    return value;
  }

  /** A copy or, with `mayBorrow` and where this machine can use them as they lie, the very bytes. */
  array<Type extends NumberType>(
    type: Type,
    length: number,
    mayBorrow = false,
  ): InstanceType<(typeof ARRAYS)[Type]> {
    const size = ARRAYS[type].BYTES_PER_ELEMENT;
    this.skip((size - (this.at % size)) % size);
    let bytes = this.bytes.subarray(this.skip(size * length), this.at);
    if (!mayBorrow || bytes.byteOffset % size !== 0 || isBigEndian()) {
      swapIfBigEndian((bytes = bytes.slice()), size);
    }
    const items = new ARRAYS[type](bytes.buffer as ArrayBuffer, bytes.byteOffset, length);
    return items as InstanceType<(typeof ARRAYS)[Type]>;
  }

  /** `length` items, of which each takes a byte or more. The list grows as they are read. */
  list<Item>(length: number, readItem: () => Item): Item[] {
    this.checkRoom(length);
    const items: Item[] = [];
    for (let i = 0; i < length; i++) items.push(readItem());
    return items;
  }

  /** Passes over some bytes, and says where they began. */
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
