/** Bitsets on bare Int32Arrays: bit `i` is bit `i & 31` of word `i >>> 5`. */
import { allocate, type Allocator } from "../base/memory.js";

/** An empty bitset with room for the bits from 0 to `highest`. */
export const createBits = (highest: number, memory?: Allocator): Int32Array =>
  allocate(Int32Array, (highest >>> 5) + 1, memory);

export const hasBit = (bits: Int32Array, i: number): boolean => (bits[i >>> 5] & (1 << i)) !== 0;

export function setBit(bits: Int32Array, i: number): void {
  bits[i >>> 5] |= 1 << i;
}

export function clearBit(bits: Int32Array, i: number): void {
  bits[i >>> 5] &= ~(1 << i);
}

/** The bits of word `index` that lie in the non-empty range from `start` to `end` (excluded). */
export const maskOfRun = (index: number, start: number, end: number): number =>
  (index === start >>> 5 ? -1 << start : -1) &
  (index === (end - 1) >>> 5 ? ~(-2 << (end - 1)) : -1);

/**
 * For a run of at least this many consecutive numbers, `fill` and whole-word writes are faster than
 * handling one number at a time.
 */
export const LONG_RUN = 12;

/** The position of the lowest set bit of a word that is not zero. */
export const lowestBit = (word: number): number => 31 - Math.clz32(word & (~word + 1));

/** The position of the highest set bit of a word that is not zero. */
export const highestBit = (word: number): number => 31 - Math.clz32(word);

/** The number of set bits in a word, summed in pairs, then nibbles, then bytes. */
export function countBits(word: number): number {
  const pairs = (word - ((word >>> 1) & 0x55555555)) | 0;
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** The positions of the first `count` set bits, ascending. At least that many must be set. */
export function listBits(bits: Int32Array, count: number): Int32Array {
  const list = new Int32Array(count);
  for (let index = 0, at = 0; at < count; index++) {
    const base = index << 5;
    let word = bits[index];
    if (word === -1) for (let bit = 0; bit < 32; bit++) list[at++] = base + bit;
    else for (; word !== 0; word &= word - 1) list[at++] = base + lowestBit(word);
  }
  return list;
}

/** Creates a bitset that holds `numbers`, none of which may be negative. */
export function bitsOf(numbers: Int32Array): Int32Array {
  let highest = 0;
  for (let i = 0; i < numbers.length; i++) highest = Math.max(highest, numbers[i]);
  const bits = createBits(highest);
  for (let i = 0; i < numbers.length; i++) setBit(bits, numbers[i]);
  return bits;
}

/** The position of the first set bit, or -1. */
export function firstBit(bits: Int32Array): number {
  const index = bits.findIndex((word) => word !== 0);
  return index < 0 ? -1 : (index << 5) + lowestBit(bits[index]);
}

/** The index of the last word that is not zero, or -1. */
export function lastWord(words: Int32Array): number {
  let index = words.length - 1;
  while (index >= 0 && words[index] === 0) index--;
  return index;
}

/** The position of the last set bit, or -1. */
export function lastBit(bits: Int32Array): number {
  const index = lastWord(bits);
  return index < 0 ? -1 : (index << 5) + highestBit(bits[index]);
}

/** Flips the bits of `mask` in each item of `items` whose index is in the bitset. */
export function flipEach(items: Int32Array, bits: Int32Array, mask: number): void {
  for (let index = 0; index < bits.length; index++) {
    const base = index << 5;
    let word = bits[index];
    if (word !== -1) for (; word !== 0; word &= word - 1) items[base + lowestBit(word)] ^= mask;
    // V8 does not unroll loops, so this one is unrolled. The save-load benchmark guards it.
    for (let i = base; word === -1 && i < base + 32; i += 4) {
      items[i] ^= mask;
      items[i + 1] ^= mask;
      items[i + 2] ^= mask;
      items[i + 3] ^= mask;
    }
  }
}
