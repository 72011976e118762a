import { hasLowerKey } from "./heap-keys.js";
import { abbreviate } from "../abbreviated-key.js";
import { SortedRun } from "./sorted-run.js";
import type { StateStream } from "../../base/state-stream.js";

// An entry is two integers, an abbreviated key and a node, and its position is the index of the
// first. Starting the root at this position puts each node's four children in half a cache line.
const ROOT = 6;
const parentOf = (position: number): number => ((position >> 3) + 2) << 1;
const firstChildOf = (position: number): number => (position - 4) << 2;

/** For at least this many pending nodes, sorting is cheaper than sifting each into the heap. */
export const MIN_SORTED_RUN = 512;

/**
 * An indexed 4-ary heap of nodes, with the lowest heap key on top.
 *
 * New nodes are pending, in the entries after the heap, until the top is asked for. So a node that
 * is unlinked before then is never sifted. A large batch of pending nodes goes to a sorted run
 * beside the heap instead, if that run is empty.
 */
export class QuadHeap {
  /** The heap lies from `ROOT` to `heapEnd`, and the pending nodes from there to `end`. */
  private heapEnd = ROOT;
  private end = ROOT;
  private readonly entries: Int32Array;
  private readonly run: SortedRun;

  /** The heap keeps each node's position in `positions`. It is negative for a node in the run. */
  constructor(
    private readonly positions: Int32Array,
    private readonly keys: Float64Array,
  ) {
    this.entries = new Int32Array(ROOT + 2 * positions.length);
    this.run = new SortedRun(positions, keys);
  }

  /** The node with the lowest heap key, or 0 if there is none. */
  top(): number {
    if (this.heapEnd !== this.end) this.flush();
    if (this.isRunOnTop()) return this.run.top();
    return this.end === ROOT ? 0 : this.entries[ROOT + 1];
  }

  /** The top node if its key's value is at most `limit[0]`, and otherwise 0. */
  topUpTo(limit: Float64Array): number {
    if (this.heapEnd !== this.end) this.flush();
    const { entries, run } = this;
    const isInRun = this.isRunOnTop();
    if (!isInRun && this.end === ROOT) return 0;
    const top = isInRun ? run.top() : entries[ROOT + 1];
    const abbreviated = isInRun ? run.topAbbreviated() : entries[ROOT];
    return abbreviated < abbreviate(limit, 0) || this.keys[2 * top] <= limit[0] ? top : 0;
  }

  link(node: number): void {
    this.put(this.end, abbreviate(this.keys, 2 * node), node);
    this.end += 2;
  }

  unlink(node: number): void {
    // For the top of the run, avoid reading `positions`, which is seldom in the cache.
    let hole = this.run.positionIfTop(node) || this.positions[node];
    if (hole < 0) return this.run.unlink(hole);
    if (hole < this.heapEnd) hole = this.shrink(hole);
    const end = (this.end -= 2);
    if (hole !== end) this.put(hole, this.entries[end], this.entries[end | 1]);
  }

  /** Moves a node whose heap key has changed. */
  update(node: number): void {
    const position = this.positions[node];
    const abbreviated = abbreviate(this.keys, 2 * node);
    if (position < 0) {
      this.run.unlink(position);
      this.link(node);
    } else if (position >= this.heapEnd) this.put(position, abbreviated, node);
    else {
      const hole = abbreviated < this.entries[position] ? position : this.siftHole(position);
      this.siftUp(hole, abbreviated, node);
    }
  }

  /**
   * Writes the nodes whose key's value is at most `limit[0]` to `out`, unsorted, from `offset`.
   * Returns the offset after the last. It takes time in proportion to the nodes written.
   */
  collectUpTo(limit: Float64Array, out: Int32Array, offset: number): number {
    this.flush();
    const { entries, keys, positions, end } = this;
    let count = offset;
    if (end !== ROOT && keys[2 * entries[ROOT + 1]] <= limit[0]) out[count++] = entries[ROOT + 1];
    for (let i = offset; i < count; i++) {
      const first = firstChildOf(positions[out[i]]);
      for (let child = first; child < first + 8 && child < end; child += 2) {
        if (keys[2 * entries[child + 1]] <= limit[0]) out[count++] = entries[child + 1];
      }
    }
    return this.run.collectUpTo(limit, out, count);
  }

  /** Saves or restores the heap. The owner of `positions` and `keys` transfers those. */
  transferState(stream: StateStream): void {
    stream.array(this.entries, this.end);
    this.heapEnd = stream.integer(this.heapEnd);
    this.end = stream.integer(this.end);
    this.run.transferState(stream);
  }

  /** For integrity checks: whether a node's entry is right, and its key exceeds its parent's. */
  isSoundAt(node: number): boolean {
    const { entries, keys } = this;
    const position = this.positions[node];
    if (position < 0) return this.run.isSoundAt(node, abbreviate(keys, 2 * node));
    if (position < ROOT || position >= this.end || entries[position + 1] !== node) return false;
    if (entries[position] !== abbreviate(keys, 2 * node)) return false;
    const hasParent = position !== ROOT && position < this.heapEnd;
    return !hasParent || hasLowerKey(keys, entries[parentOf(position) + 1], node);
  }

  private isRunOnTop(): boolean {
    const { run } = this;
    return (
      run.size !== 0 && (this.end === ROOT || this.isAbove(run.topAbbreviated(), run.top(), ROOT))
    );
  }

  /** Moves the pending nodes into the heap or the sorted run. */
  private flush(): void {
    const { entries, end, run } = this;
    if (run.size === 0 && end - this.heapEnd >= 2 * MIN_SORTED_RUN) {
      run.load(entries, this.heapEnd, end);
      this.end = this.heapEnd;
      return;
    }
    for (let position = this.heapEnd; position < end; position += 2) {
      this.siftUp(position, entries[position], entries[position + 1]);
    }
    this.heapEnd = end;
  }

  /** Fills a hole in the heap with the heap's last entry, and returns the position it vacates. */
  private shrink(hole: number): number {
    const { entries } = this;
    const last = (this.heapEnd -= 2);
    if (hole !== last) this.siftUp(this.siftHole(hole), entries[last], entries[last | 1]);
    return last;
  }

  /**
   * Moves a hole down to a leaf, by lifting the lowest child at each level, and returns its final
   * position. The entry that fills a hole nearly always belongs near the bottom, and this way no
   * level has a branch to mispredict. The heap benchmark guards this.
   */
  private siftHole(hole: number): number {
    const { entries, positions, heapEnd } = this;
    for (let first = firstChildOf(hole); first < heapEnd; first = firstChildOf(hole)) {
      let min = 0;
      if ((first | 6) < heapEnd) {
        const second = entries[first | 2];
        const fourth = entries[first | 6];
        const leftGap = (entries[first] - second) | 0;
        const rightGap = (entries[first | 4] - fourth) | 0;
        // `gap >> 31` is all ones if the first of the two keys is the lower, and otherwise zero.
        const left = (second + (leftGap & (leftGap >> 31))) | 0;
        const gap = (left - fourth - (rightGap & (rightGap >> 31))) | 0;
        const inPair = ((leftGap & (gap >> 31)) | (rightGap & ~(gap >> 31))) >> 31;
        if (leftGap !== 0 && rightGap !== 0 && gap !== 0) {
          min = first | (~(gap >> 31) & 4) | (~inPair & 2);
        }
      }
      if (min === 0) min = this.minChild(first);
      entries[hole] = entries[min];
      positions[(entries[hole | 1] = entries[min | 1])] = hole;
      hole = min;
    }
    return hole;
  }

  /**
   * The position of the lowest child, for when there are fewer than four or abbreviated keys tie.
   */
  private minChild(first: number): number {
    const { entries } = this;
    let min = first;
    for (let child = first + 2; child < first + 8 && child < this.heapEnd; child += 2) {
      if (this.isAbove(entries[child], entries[child + 1], min)) min = child;
    }
    return min;
  }

  /** Puts a node in `hole`, or as far above it as its key requires. */
  private siftUp(hole: number, abbreviated: number, node: number): void {
    const { entries } = this;
    for (; hole > ROOT && this.isAbove(abbreviated, node, parentOf(hole)); hole = parentOf(hole)) {
      this.put(hole, entries[parentOf(hole)], entries[parentOf(hole) | 1]);
    }
    this.put(hole, abbreviated, node);
  }

  /** Whether a node belongs above the one at `position`. */
  private isAbove(abbreviated: number, node: number, position: number): boolean {
    const other = this.entries[position];
    return abbreviated === other
      ? hasLowerKey(this.keys, node, this.entries[position | 1])
      : abbreviated < other;
  }

  private put(position: number, abbreviated: number, node: number): void {
    this.entries[position] = abbreviated;
    this.entries[position | 1] = node;
    this.positions[node] = position;
  }
}
