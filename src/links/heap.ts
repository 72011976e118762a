import { ranksBefore } from "./ranks.js";

/** With the root here, each node's four children start at a multiple of four, in one cache line. */
const ROOT = 3;
const parentOf = (place: number): number => (place >> 2) + 2;
const firstChildOf = (place: number): number => (place - 2) << 2;

/** A 4-ary heap of ranked nodes, lowest on top, that knows where each one is. */
export class QuadHeap {
  /** The place after the last. */
  private end = ROOT;
  /** By place: the node, and a copy of its rank's value, so that only a tie reads the ranks. */
  private readonly nodes: Int32Array;
  private readonly values: Float64Array;

  /** `places` has one integer for each node. */
  constructor(
    private readonly places: Int32Array,
    private readonly ranks: Float64Array,
  ) {
    this.nodes = new Int32Array(ROOT + places.length);
    this.values = new Float64Array(ROOT + places.length);
  }

  top(): number {
    return this.end === ROOT ? 0 : this.nodes[ROOT];
  }

  link(node: number): void {
    this.rise(this.end++, node);
  }

  unlink(node: number): void {
    const last = this.nodes[--this.end];
    if (last !== node) this.settle(this.places[node], last);
  }

  /** Moves a node whose rank has changed. */
  rerank(node: number): void {
    this.settle(this.places[node], node);
  }

  /**
   * Writes the nodes whose rank value is at most `limit[0]` to `out`, in no useful order, from
   * `offset`. Returns the offset after the last. O(those nodes).
   */
  collectUpTo(limit: Float64Array, out: Int32Array, offset: number): number {
    const { nodes, values, places, end } = this;
    let count = offset;
    if (end > ROOT && values[ROOT] <= limit[0]) out[count++] = nodes[ROOT];
    for (let i = offset; i < count; i++) {
      const first = firstChildOf(places[out[i]]);
      for (let child = first; child < first + 4 && child < end; child++) {
        if (values[child] <= limit[0]) out[count++] = nodes[child];
      }
    }
    return count;
  }

  /** Whether a node is where the heap thinks it is, and ranks after its parent. */
  isSoundAt(node: number): boolean {
    const { nodes, ranks } = this;
    const place = this.places[node];
    if (place < ROOT || place >= this.end || nodes[place] !== node) return false;
    if (this.values[place] !== ranks[2 * node]) return false;
    return place === ROOT || ranksBefore(ranks, nodes[parentOf(place)], node);
  }

  /**
   * Fills a hole with `node`. The hole first sinks all the way, since what fills one nearly always
   * belongs near the bottom, and that way no level has a branch to mispredict.
   */
  private settle(hole: number, node: number): void {
    const { nodes, values, places, end } = this;
    for (let first = firstChildOf(hole); first < end; first = firstChildOf(hole)) {
      let best = 0;
      if (first + 3 < end) {
        const a = first + +(values[first + 1] < values[first]);
        const b = first + 2 + +(values[first + 3] < values[first + 2]);
        const isTied =
          values[first] === values[first + 1] ||
          values[first + 2] === values[first + 3] ||
          values[a] === values[b];
        if (!isTied) best = a + ((b - a) & -+(values[b] < values[a]));
      }
      if (best === 0) best = this.bestChild(first);
      values[hole] = values[best];
      places[(nodes[hole] = nodes[best])] = hole;
      hole = best;
    }
    this.rise(hole, node);
  }

  private bestChild(first: number): number {
    const { nodes, ranks } = this;
    let best = first;
    for (let child = first + 1; child < first + 4 && child < this.end; child++) {
      if (ranksBefore(ranks, nodes[child], nodes[best])) best = child;
    }
    return best;
  }

  private rise(hole: number, node: number): void {
    const { nodes, values, places, ranks } = this;
    const value = ranks[2 * node];
    for (; hole > ROOT; hole = parentOf(hole)) {
      const parent = parentOf(hole);
      if (values[parent] < value) break;
      if (values[parent] === value && ranksBefore(ranks, nodes[parent], node)) break;
      values[hole] = values[parent];
      places[(nodes[hole] = nodes[parent])] = hole;
    }
    values[hole] = value;
    places[(nodes[hole] = node)] = hole;
  }
}
