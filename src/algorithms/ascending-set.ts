import type { Allocator } from "../base/memory.js";
import type { StateStream } from "../base/state-stream.js";
import { clearBit, countBits, createBits, hasBit, highestBit, lowestBit, setBit } from "./bits.js";
import { maskOfRun } from "./bits.js";

/**
 * A set of positive integers that lists them in ascending order. It is a two-level bitset:
 * `summary` has one bit for each of the `words`, set if that word is not zero, so that a search
 * skips 1,024 absent numbers at a time.
 */
export class AscendingSet {
  size = 0;
  readonly words: Int32Array;
  private readonly summary: Int32Array;
  /** Every summary word outside `low` to `high` is zero. */
  private low = 0;
  private high = 0;
  /** Every word before this index is zero. `shift` looks here first. */
  private front = 0;

  constructor(highest: number, memory?: Allocator) {
    this.words = createBits(highest, memory);
    this.summary = createBits(highest >>> 5, memory);
  }

  has(value: number): boolean {
    return hasBit(this.words, value);
  }

  /** Adds a value that is absent. */
  add(value: number): void {
    const index = value >> 5;
    const word = this.words[index];
    this.words[index] = word | (1 << value);
    if (word === 0) this.mark(index);
    this.size++;
  }

  /** Removes a value that is present. */
  delete(value: number): void {
    if ((this.words[value >> 5] &= ~(1 << value)) === 0) clearBit(this.summary, value >> 5);
    this.size--;
  }

  /** Adds the values from `start` to `end` (excluded), all of which must be absent. */
  addRun(start: number, end: number): void {
    for (let index = start >>> 5; index <= (end - 1) >>> 5; index++) {
      if (this.words[index] === 0) this.mark(index);
      this.words[index] |= maskOfRun(index, start, end);
    }
    this.size += end - start;
  }

  /** Removes the lowest value of a set that is not empty, and returns it. */
  shift(): number {
    const { words, front } = this;
    const word = words[front];
    const rest = word & (word - 1);
    if (rest === 0) return this.shiftSlow() | 0;
    words[front] = rest;
    this.size--;
    return (front << 5) | (31 - Math.clz32(word ^ rest));
  }

  /**
   * Removes consecutive values from `start` on, until it reaches an absent value or `limit`.
   * Returns the first value that it did not remove.
   */
  deleteRun(start: number, limit: number): number {
    const { words } = this;
    for (let end = start; ;) {
      if (end === limit) return end;
      const index = end >>> 5;
      const gaps = ~words[index] & (-1 << end);
      const next = Math.min((index << 5) + (gaps === 0 ? 32 : lowestBit(gaps)), limit);
      if (next === end) return end;
      this.setWord(index, words[index] & ~maskOfRun(index, end, next));
      end = next;
    }
  }

  /** Replaces the word at `index`, which holds 32 values. Returns whether the set changed. */
  setWord(index: number, word: number): boolean {
    const old = this.words[index];
    if (word === old) return false;
    this.words[index] = word;
    this.size += countBits(word) - countBits(old);
    if (word === 0) clearBit(this.summary, index);
    else this.mark(index);
    return true;
  }

  /** The lowest value, or 0. */
  first(): number {
    if (this.size === 0) return 0;
    while (this.summary[this.low] === 0) this.low++;
    const index = (this.low << 5) + lowestBit(this.summary[this.low]);
    return (index << 5) + lowestBit(this.words[index]);
  }

  /** The highest value, or 0. */
  last(): number {
    if (this.size === 0) return 0;
    while (this.summary[this.high] === 0) this.high--;
    const index = (this.high << 5) + highestBit(this.summary[this.high]);
    return (index << 5) + highestBit(this.words[index]);
  }

  /** The lowest value above `value`, or 0. */
  next(value: number): number {
    const rest = this.words[value >>> 5] & (-2 << value);
    if (rest !== 0) return (value & ~31) + lowestBit(rest);
    const index = this.nextWord(value >>> 5);
    return index < 0 ? 0 : (index << 5) + lowestBit(this.words[index]);
  }

  /** The highest value below `value`, or 0. */
  prev(value: number): number {
    const rest = this.words[value >>> 5] & ~(-1 << value);
    if (rest !== 0) return (value & ~31) + highestBit(rest);
    let group = value >>> 10;
    let summaryWord = this.summary[group] & ~(-1 << (value >>> 5));
    while (summaryWord === 0) {
      if (--group < this.low) return 0;
      summaryWord = this.summary[group];
    }
    const index = (group << 5) + highestBit(summaryWord);
    return (index << 5) + highestBit(this.words[index]);
  }

  /** Writes the values to `out` in order, from `offset`. */
  copyTo(out: Record<number, number>, offset: number): void {
    for (let index = 0; index >= 0; index = this.nextWord(index)) {
      const base = index << 5;
      let word = this.words[index];
      if (word !== -1) for (; word !== 0; word &= word - 1) out[offset++] = base + lowestBit(word);
      // V8 does not unroll loops, so this one is unrolled. The add-remove benchmark guards it.
      for (let value = base; word === -1 && value < base + 32; value += 4, offset += 4) {
        out[offset] = value;
        out[offset + 1] = value + 1;
        out[offset + 2] = value + 2;
        out[offset + 3] = value + 3;
      }
    }
  }

  /**
   * Writes the start and the end (excluded) of each run of consecutive values to `out`, from
   * `offset`: at most `2 * size` numbers. Returns the offset after the last.
   */
  copyRunsTo(out: Int32Array, offset: number): number {
    const base = offset;
    for (let index = 0; index >= 0; index = this.nextWord(index)) {
      const word = this.words[index];
      let edges = word ^ (word << 1);
      if ((word & 1) !== 0 && offset > base && out[offset - 1] === index << 5) {
        // The run that ended the previous word continues in this one.
        offset--;
        edges &= ~1;
      }
      for (; edges !== 0; edges &= edges - 1) out[offset++] = (index << 5) + lowestBit(edges);
      if (word < 0) out[offset++] = (index + 1) << 5;
    }
    return offset;
  }

  /** Saves or restores the set, whose values must always have been below `rows`. */
  transferState(stream: StateStream, rows: number): void {
    stream.array(this.words, (rows >>> 5) + 1);
    stream.array(this.summary, (rows >>> 10) + 1);
    this.size = stream.integer(this.size);
    this.low = stream.integer(this.low);
    this.high = stream.integer(this.high);
    this.front = 0;
  }

  /** The rare case of `shift`, in which the word at `front` is empty or holds only one value. */
  private shiftSlow(): number {
    const value = this.first();
    this.front = value >>> 5;
    this.delete(value);
    return value;
  }

  /** The index of the first word after `index` that is not zero, or -1. */
  private nextWord(index: number): number {
    let group = index >>> 5;
    let summaryWord = this.summary[group] & (-2 << index);
    while (summaryWord === 0) {
      if (++group > this.high) return -1;
      summaryWord = this.summary[group];
    }
    return (group << 5) + lowestBit(summaryWord);
  }

  /** Records that the word at `index` is not zero. */
  private mark(index: number): void {
    setBit(this.summary, index);
    if (index < this.front) this.front = index;
    const group = index >>> 5;
    if (group < this.low) this.low = group;
    if (group > this.high) this.high = group;
  }
}
