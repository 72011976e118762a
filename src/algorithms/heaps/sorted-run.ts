import { hasLowerKey, partialSort } from "./heap-keys.js";
import type { StateStream } from "../../base/state-stream.js";

const DIGIT_BITS = 11;
const DIGITS = 1 << DIGIT_BITS;
/** Adding this to an abbreviated key makes it non-negative, as the radix sort needs. */
const BIAS = 1 << 30;

/**
 * A batch of nodes that entered a `QuadHeap` together, sorted once by heap key. Nodes can be
 * removed, each in amortised O(1), but not added. `positions` holds `~index` for a node at `index`
 * here.
 */
export class SortedRun {
  size = 0;
  /** The index of the lowest node that is still here, and the index after the last. */
  private start = 0;
  private end = 0;
  /** Each entry is an abbreviated key and a node. The node is 0 once it has been removed. */
  private readonly entries: Int32Array;
  private readonly counts = new Int32Array(DIGITS);

  constructor(
    private readonly positions: Int32Array,
    private readonly keys: Float64Array,
  ) {
    this.entries = new Int32Array(2 * positions.length);
  }

  /** The node with the lowest heap key. The run must not be empty. */
  top(): number {
    return this.entries[this.start + 1];
  }

  topAbbreviated(): number {
    return this.entries[this.start];
  }

  /** `positions[node]` if `node` is the top, without reading that array, and otherwise 0. */
  positionIfTop(node: number): number {
    return this.size !== 0 && this.top() === node ? ~this.start : 0;
  }

  /**
   * Fills an empty run with the entries of `pairs` from `from` to `to` (excluded), and overwrites
   * those as working space. O(n), plus a heapsort of nodes whose abbreviated keys tie.
   */
  load(pairs: Int32Array, from: number, to: number): void {
    const { entries, positions } = this;
    const length = to - from;
    // This is a radix sort in three passes, lowest digit first.
    this.scatter(pairs, from, entries, 0, length, 0);
    this.scatter(entries, 0, pairs, from, length, DIGIT_BITS);
    this.scatter(pairs, from, entries, 0, length, 2 * DIGIT_BITS);
    for (let i = 0, next = 2; i < length; i = next, next += 2) {
      while (next < length && entries[next] === entries[i]) next += 2;
      if (next > i + 2) this.breakTies(i, next, pairs, from);
    }
    for (let i = 0; i < length; i += 2) positions[entries[i + 1]] = ~i;
    this.start = 0;
    this.end = length;
    this.size = length >> 1;
  }

  /** Removes the node that has this value in `positions`. */
  unlink(position: number): void {
    const { entries } = this;
    entries[~position | 1] = 0;
    if (--this.size === 0) this.start = this.end = 0;
    else while (entries[this.start + 1] === 0) this.start += 2;
  }

  /**
   * Writes the nodes whose key's value is at most `limit[0]` to `out`, from index `count`. Returns
   * the index after the last.
   */
  collectUpTo(limit: Float64Array, out: Int32Array, count: number): number {
    const { entries, keys } = this;
    for (let i = this.start; i < this.end; i += 2) {
      const node = entries[i + 1];
      if (node === 0) continue;
      if (keys[2 * node] > limit[0]) break;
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

  /**
   * For integrity checks: whether a node's entry is right, and its key is above the previous one.
   */
  isSoundAt(node: number, abbreviated: number): boolean {
    const { entries, start } = this;
    let i = ~this.positions[node];
    if (i < start || i >= this.end || entries[i] !== abbreviated || entries[i + 1] !== node)
      return false;
    do i -= 2;
    while (i >= start && entries[i + 1] === 0);
    return i < start || hasLowerKey(this.keys, entries[i + 1], node);
  }

  /** One pass of the radix sort: copies entries in stable order of the digit at bit `shift`. */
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

  /**
   * Sorts entries that share an abbreviated key by their full heap keys. It uses `spare` from
   * `base` on as working space.
   */
  private breakTies(from: number, to: number, spare: Int32Array, base: number): void {
    const { entries, keys } = this;
    let end = base;
    let isSorted = true;
    for (let i = from; i < to; i += 2) {
      spare[end++] = entries[i + 1];
      isSorted &&= i === from || hasLowerKey(keys, entries[i - 1], entries[i + 1]);
    }
    if (isSorted) return;
    partialSort(keys, spare, base, end, end - base);
    for (let i = from; i < to; i += 2) entries[i + 1] = spare[base++];
  }
}

const digitOf = (abbreviated: number, shift: number): number =>
  ((abbreviated + BIAS) >> shift) & (DIGITS - 1);
