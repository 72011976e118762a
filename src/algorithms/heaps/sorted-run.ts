import { hasLowerKey, partialSort } from "./heap-keys.js";
import type { StateStream } from "../../base/state-stream.js";

const DIGIT_BITS = 11;
const DIGITS = 1 << DIGIT_BITS;
/** Added to a rough value, this makes it 0 or more. */
const BIAS = 1 << 30;

/**
 * Ranked nodes that arrived together, sorted once. They can only leave, each in O(1). A node's
 * entry in `places` is the complement of its index here.
 */
export class SortedRun {
  size = 0;
  /** The index of the lowest node that is still here, and the index after the last. */
  private start = 0;
  private end = 0;
  /** Pairs of a rough value and a node, or 0 for one that has left. */
  private readonly entries: Int32Array;
  private readonly counts = new Int32Array(DIGITS);

  constructor(
    private readonly places: Int32Array,
    private readonly heapKeys: Float64Array,
  ) {
    this.entries = new Int32Array(2 * places.length);
  }

  /** The lowest node, and its rough value. Only when there is one. */
  top(): number {
    return this.entries[this.start + 1];
  }

  topRough(): number {
    return this.entries[this.start];
  }

  /** The entry in `places` of the lowest node, and 0 for any other. */
  placeIfTop(node: number): number {
    return this.size !== 0 && this.top() === node ? ~this.start : 0;
  }

  /** Fills an empty run from pairs of a rough value and a node, which it scrambles. O(n). */
  load(pairs: Int32Array, from: number, to: number): void {
    const { entries, places } = this;
    const length = to - from;
    // A radix sort, lowest digit first.
    this.scatter(pairs, from, entries, 0, length, 0);
    this.scatter(entries, 0, pairs, from, length, DIGIT_BITS);
    this.scatter(pairs, from, entries, 0, length, 2 * DIGIT_BITS);
    for (let i = 0, next = 2; i < length; i = next, next += 2) {
      while (next < length && entries[next] === entries[i]) next += 2;
      if (next > i + 2) this.breakTies(i, next, pairs, from);
    }
    for (let i = 0; i < length; i += 2) places[entries[i + 1]] = ~i;
    this.start = 0;
    this.end = length;
    this.size = length >> 1;
  }

  /** Takes out the node that has this entry in `places`. */
  unlink(place: number): void {
    const { entries } = this;
    entries[~place | 1] = 0;
    if (--this.size === 0) this.start = this.end = 0;
    else while (entries[this.start + 1] === 0) this.start += 2;
  }

  /** Writes the nodes whose rank value is at most `limit[0]` to `out`, and returns the end. */
  collectUpTo(limit: Float64Array, out: Int32Array, count: number): number {
    const { entries, heapKeys } = this;
    for (let i = this.start; i < this.end; i += 2) {
      const node = entries[i + 1];
      if (node === 0) continue;
      if (heapKeys[2 * node] > limit[0]) break;
      out[count++] = node;
    }
    return count;
  }

  transferState(stream: StateStream): void {
    stream.array(this.entries, this.end);
    this.size = stream.integer(this.size);
    this.start = stream.integer(this.start);
    this.end = stream.integer(this.end);
  }

  /** Whether a node is where the run thinks it is, and ranks after the one before it. */
  isSoundAt(node: number, rough: number): boolean {
    const { entries, start } = this;
    let i = ~this.places[node];
    if (i < start || i >= this.end || entries[i] !== rough || entries[i + 1] !== node) return false;
    do i -= 2;
    while (i >= start && entries[i + 1] === 0);
    return i < start || hasLowerKey(this.heapKeys, entries[i + 1], node);
  }

  /** Copies pairs, in a stable order of one digit of their rough values. */
  private scatter(
    source: Int32Array,
    from: number,
    target: Int32Array,
    at: number,
    length: number,
    shift: number,
  ): void {
    const { counts } = this;
    counts.fill(0);
    for (let i = from; i < from + length; i += 2) counts[digitOf(source[i], shift)] += 2;
    for (let digit = 0; digit < DIGITS; digit++) {
      const count = counts[digit];
      counts[digit] = at;
      at += count;
    }
    for (let i = from; i < from + length; i += 2) {
      const to = (counts[digitOf(source[i], shift)] += 2);
      target[to - 2] = source[i];
      target[to - 1] = source[i + 1];
    }
  }

  /** Sorts a stretch of one rough value by true rank, by way of `spare` from `base` on. */
  private breakTies(from: number, to: number, spare: Int32Array, base: number): void {
    const { entries, heapKeys } = this;
    let end = base;
    let isSorted = true;
    for (let i = from; i < to; i += 2) {
      spare[end++] = entries[i + 1];
      isSorted &&= i === from || hasLowerKey(heapKeys, entries[i - 1], entries[i + 1]);
    }
    if (isSorted) return;
    partialSort(heapKeys, spare, base, end, end - base);
    for (let i = from; i < to; i += 2) entries[i + 1] = spare[base++];
  }
}

const digitOf = (rough: number, shift: number): number => ((rough + BIAS) >> shift) & (DIGITS - 1);
