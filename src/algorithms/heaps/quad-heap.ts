import { hasLowerKey } from "./heap-keys.js";
import { abbreviate } from "../abbreviated-key.js";
import { SortedRun } from "./sorted-run.js";
import type { StateStream } from "../../base/state-stream.js";

// An entry is two integers, a rough value and a node, and a place is the index of the first. With
// the root here, four children lie together in half a cache line.
const ROOT = 6;
const parentOf = (place: number): number => ((place >> 3) + 2) << 1;
const firstChildOf = (place: number): number => (place - 4) << 2;

/** From this many newcomers on, sorting them is cheaper than heaping them. */
export const MIN_SORTED_RUN = 512;

/**
 * A 4-ary heap of ranked nodes, lowest on top, that knows where each one is. New nodes wait after
 * it until the top is asked for, so one that is unlinked before then costs nothing. A large batch
 * of them goes to a sorted run beside the heap, if that is empty.
 */
export class QuadHeap {
  /** The place after the heap, and the place after those that wait. */
  private heapEnd = ROOT;
  private end = ROOT;
  private readonly entries: Int32Array;
  private readonly run: SortedRun;

  /** `places` has one integer for each node. */
  constructor(
    private readonly places: Int32Array,
    private readonly heapKeys: Float64Array,
  ) {
    this.entries = new Int32Array(ROOT + 2 * places.length);
    this.run = new SortedRun(places, heapKeys);
  }

  top(): number {
    if (this.heapEnd !== this.end) this.admit();
    if (this.isRunOnTop()) return this.run.top();
    return this.end === ROOT ? 0 : this.entries[ROOT + 1];
  }

  /** The top if its rank value is at most `limit[0]`, and else 0. */
  topUpTo(limit: Float64Array): number {
    if (this.heapEnd !== this.end) this.admit();
    const { entries, run } = this;
    const isInRun = this.isRunOnTop();
    if (!isInRun && this.end === ROOT) return 0;
    const top = isInRun ? run.top() : entries[ROOT + 1];
    const rough = isInRun ? run.topRough() : entries[ROOT];
    return rough < abbreviate(limit, 0) || this.heapKeys[2 * top] <= limit[0] ? top : 0;
  }

  link(node: number): void {
    this.put(this.end, abbreviate(this.heapKeys, 2 * node), node);
    this.end += 2;
  }

  unlink(node: number): void {
    // The top of the run is known without reading its place, which is seldom in the cache.
    let hole = this.run.placeIfTop(node) || this.places[node];
    if (hole < 0) return this.run.unlink(hole);
    if (hole < this.heapEnd) hole = this.shrink(hole);
    const end = (this.end -= 2);
    if (hole !== end) this.put(hole, this.entries[end], this.entries[end | 1]);
  }

  /** Moves a node whose rank has changed. */
  update(node: number): void {
    const place = this.places[node];
    const rough = abbreviate(this.heapKeys, 2 * node);
    if (place < 0) {
      this.run.unlink(place);
      this.link(node);
    } else if (place >= this.heapEnd) this.put(place, rough, node);
    else this.rise(rough < this.entries[place] ? place : this.sinkHole(place), rough, node);
  }

  /**
   * Writes the nodes whose rank value is at most `limit[0]` to `out`, in no useful order, from
   * `offset`. Returns the offset after the last. O(those nodes).
   */
  collectUpTo(limit: Float64Array, out: Int32Array, offset: number): number {
    this.admit();
    const { entries, heapKeys, places, end } = this;
    let count = offset;
    if (end !== ROOT && heapKeys[2 * entries[ROOT + 1]] <= limit[0])
      out[count++] = entries[ROOT + 1];
    for (let i = offset; i < count; i++) {
      const first = firstChildOf(places[out[i]]);
      for (let child = first; child < first + 8 && child < end; child += 2) {
        if (heapKeys[2 * entries[child + 1]] <= limit[0]) out[count++] = entries[child + 1];
      }
    }
    return this.run.collectUpTo(limit, out, count);
  }

  /** Names its state, but for the places and heapKeys. */
  transferState(stream: StateStream): void {
    stream.array(this.entries, this.end);
    this.heapEnd = stream.integer(this.heapEnd);
    this.end = stream.integer(this.end);
    this.run.transferState(stream);
  }

  /** Whether a node is where the heap thinks it is, and ranks after its parent. */
  isSoundAt(node: number): boolean {
    const { entries, heapKeys } = this;
    const place = this.places[node];
    if (place < 0) return this.run.isSoundAt(node, abbreviate(heapKeys, 2 * node));
    if (place < ROOT || place >= this.end || entries[place + 1] !== node) return false;
    if (entries[place] !== abbreviate(heapKeys, 2 * node)) return false;
    const hasParent = place !== ROOT && place < this.heapEnd;
    return !hasParent || hasLowerKey(heapKeys, entries[parentOf(place) + 1], node);
  }

  private isRunOnTop(): boolean {
    const { run } = this;
    return run.size !== 0 && (this.end === ROOT || this.isAbove(run.topRough(), run.top(), ROOT));
  }

  private admit(): void {
    const { entries, end, run } = this;
    if (run.size === 0 && end - this.heapEnd >= 2 * MIN_SORTED_RUN) {
      run.load(entries, this.heapEnd, end);
      this.end = this.heapEnd;
      return;
    }
    for (let place = this.heapEnd; place < end; place += 2) {
      this.rise(place, entries[place], entries[place + 1]);
    }
    this.heapEnd = end;
  }

  /** Fills a hole in the heap from its last place, and returns that place. */
  private shrink(hole: number): number {
    const { entries } = this;
    const last = (this.heapEnd -= 2);
    if (hole !== last) this.rise(this.sinkHole(hole), entries[last], entries[last | 1]);
    return last;
  }

  /**
   * Moves a hole all the way down, and returns where it ends. What fills one nearly always belongs
   * near the bottom, and this way no level has a branch to mispredict. The heap benchmark guards it.
   */
  private sinkHole(hole: number): number {
    const { entries, places, heapEnd } = this;
    for (let first = firstChildOf(hole); first < heapEnd; first = firstChildOf(hole)) {
      let best = 0;
      if ((first | 6) < heapEnd) {
        const second = entries[first | 2];
        const fourth = entries[first | 6];
        const leftGap = (entries[first] - second) | 0;
        const rightGap = (entries[first | 4] - fourth) | 0;
        // `gap >> 31` is all ones if the first of the two is the lower, and else zero.
        const left = (second + (leftGap & (leftGap >> 31))) | 0;
        const gap = (left - fourth - (rightGap & (rightGap >> 31))) | 0;
        const inPair = ((leftGap & (gap >> 31)) | (rightGap & ~(gap >> 31))) >> 31;
        if (leftGap !== 0 && rightGap !== 0 && gap !== 0) {
          best = first | (~(gap >> 31) & 4) | (~inPair & 2);
        }
      }
      if (best === 0) best = this.bestChild(first);
      entries[hole] = entries[best];
      places[(entries[hole | 1] = entries[best | 1])] = hole;
      hole = best;
    }
    return hole;
  }

  private bestChild(first: number): number {
    const { entries } = this;
    let best = first;
    for (let child = first + 2; child < first + 8 && child < this.heapEnd; child += 2) {
      if (this.isAbove(entries[child], entries[child + 1], best)) best = child;
    }
    return best;
  }

  /** Puts a node in `hole`, or above it. */
  private rise(hole: number, rough: number, node: number): void {
    const { entries } = this;
    for (; hole > ROOT && this.isAbove(rough, node, parentOf(hole)); hole = parentOf(hole)) {
      this.put(hole, entries[parentOf(hole)], entries[parentOf(hole) | 1]);
    }
    this.put(hole, rough, node);
  }

  /** Whether a node belongs above the one at `place`. */
  private isAbove(rough: number, node: number, place: number): boolean {
    const other = this.entries[place];
    return rough === other
      ? hasLowerKey(this.heapKeys, node, this.entries[place | 1])
      : rough < other;
  }

  private put(place: number, rough: number, node: number): void {
    this.entries[place] = rough;
    this.entries[place | 1] = node;
    this.places[node] = place;
  }
}
