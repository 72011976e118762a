/** The checksum of a world: a hash of the compared sheets of its image. */
import { scramble } from "../algorithms/hash.js";
import { isDataList, type Data } from "../base/plain-data.js";
import { coreOf, type World } from "../world/world.js";
import { comparedSheets, sorted } from "./model/compare.js";
import type { Image } from "./model/image.js";
import type { Column } from "./model/sheet.js";
import { imageOf } from "./world-image.js";

export function checksumOf(image: Image): number {
  const digest = new Digest();
  for (const [key, { sheet }] of comparedSheets(image)) {
    digest.text(key);
    digest.integer(sheet.rows);
    if (sheet.entities !== undefined) digest.integers(sheet.entities);
    for (const [name, column] of sorted(sheet.columns)) {
      digest.text(name);
      digest.column(column);
    }
  }
  return digest.value;
}

/**
 * An unsigned 32-bit hash of a world's logical state, the same in every engine. O(that state), and
 * it allocates a copy of it.
 * @throws {HookworkError} `NOT_SAVEABLE` for an object that is not plain data and has no `encode`.
 */
export function checksum(world: World): number {
  const core = coreOf(world);
  core.lock.check();
  return checksumOf(imageOf(core, "compare"));
}

const CANONICAL_NAN = 0x7ff80000;

/** A running 32-bit hash. Peers compare its results across releases, so it must never change. */
export class Digest {
  private hash = 0x486f6f6b;
  private readonly bits = new DataView(new ArrayBuffer(8));

  get value(): number {
    return scramble(this.hash) >>> 0;
  }

  integer(word: number): void {
    this.hash = mix(this.hash, word);
  }

  integers(words: Int32Array): void {
    let { hash } = this;
    for (let i = 0; i < words.length; i++) hash = mix(hash, words[i]);
    this.hash = hash;
  }

  text(text: string): void {
    this.integer(text.length);
    for (let i = 0; i < text.length; i++) this.integer(text.charCodeAt(i));
  }

  /**
   * Hashes a column. It first rewrites each NaN in place, since engines do not agree on a NaN's
   * bits.
   */
  column({ type, width, values }: Column): void {
    this.text(type);
    this.integer(width);
    if (type === "str") for (const text of values) this.text(text);
    else if (type === "data") for (const data of values) this.data(data);
    else if (values.BYTES_PER_ELEMENT < 4) this.integers(new Int32Array(values as Int16Array));
    else {
      const words = new Int32Array(values.buffer, values.byteOffset, values.byteLength / 4);
      if (type === "f32") canonicalizeF32NaNs(words);
      if (type === "f64") canonicalizeF64NaNs(words);
      this.integers(words);
    }
  }

  private data(data: Data): void {
    this.text(isDataList(data) ? "list" : typeof data);
    if (typeof data === "number") {
      this.bits.setFloat64(0, data);
      this.integer(Number.isNaN(data) ? CANONICAL_NAN : this.bits.getInt32(0));
      this.integer(Number.isNaN(data) ? 0 : this.bits.getInt32(4));
    } else if (typeof data !== "object" || data === null) this.text(String(data));
    else if (isDataList(data)) {
      this.integer(data.length);
      for (const item of data) this.data(item);
    } else this.data(sorted(Object.entries(data)));
  }
}

/**
 * For a given `hash`, no two words give the same result, so one changed word always changes the
 * checksum.
 */
function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1);
  const folded = Math.imul(product ^ (product >>> 15), 0x85ebca6b);
  return ((folded ^ (folded >>> 13)) + 0x3c6ef372) | 0;
}

function canonicalizeF32NaNs(words: Int32Array): void {
  for (let i = 0; i < words.length; i++)
    if ((words[i] & 0x7fffffff) > 0x7f800000) words[i] = 0x7fc00000;
}

function canonicalizeF64NaNs(words: Int32Array): void {
  for (let i = 0; i < words.length; i += 2) {
    const high = words[i + 1] & 0x7fffffff;
    if (high < 0x7ff00000 || (high === 0x7ff00000 && words[i] === 0)) continue;
    words[i] = 0;
    words[i + 1] = CANONICAL_NAN;
  }
}
