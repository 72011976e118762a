import { HEAP_KEY_STRIDE, hasLowerKey } from "./heap-keys.js";

// Each node has three links: its first child, its next sibling, and its previous sibling. A first
// child has its parent in place of a previous sibling.
const CHILD = 0;
const NEXT = 1;
const PREV = 2;
const STRIDE = 3;

/**
 * Any number of pairing heaps over one growable set of nodes, each with the lowest heap key on top.
 * A heap is identified by its root, which the caller keeps, so each method that can change the root
 * returns the new one. Node 0 is "none".
 */
export class PairingHeaps {
  heapKeys = new Float64Array(0);
  private links = new Int32Array(0);

  /** Makes room for the nodes below `slots`. This replaces the `heapKeys` array. */
  grow(slots: number): void {
    const { links, heapKeys } = this;
    this.links = new Int32Array(slots * STRIDE);
    this.links.set(links);
    this.heapKeys = new Float64Array(slots * HEAP_KEY_STRIDE);
    this.heapKeys.set(heapKeys);
  }

  /**
   * Joins two heaps, and returns the new root. A node that is in no heap counts as a heap of one.
   */
  meld(a: number, b: number): number {
    if (a === 0 || b === 0) return a | b;
    const top = hasLowerKey(this.heapKeys, a, b) ? a : b;
    const other = a ^ b ^ top;
    this.attach(other, NEXT, this.links[STRIDE * top + CHILD]);
    this.attach(top, CHILD, other);
    return top;
  }

  /** Removes `node` from the heap of `root`, and returns the new root. Amortised O(log n). */
  unlink(root: number, node: number): number {
    const { links } = this;
    const at = STRIDE * node;
    const next = links[at + NEXT];
    const prev = links[at + PREV];
    const subtree = this.meldSiblings(links[at + CHILD]);
    links[at + CHILD] = links[at + NEXT] = links[at + PREV] = 0;
    if (node === root) return subtree;
    this.attach(prev, links[STRIDE * prev + CHILD] === node ? CHILD : NEXT, subtree || next);
    if (subtree !== 0) this.attach(subtree, NEXT, next);
    return root;
  }

  /** The nodes of a heap, or `undefined` if its links or its order are wrong. O(n). */
  audit(root: number): Set<number> | undefined {
    const { links, heapKeys } = this;
    const nodes = new Set(root === 0 ? [] : [root]);
    for (const parent of nodes) {
      let prev = parent;
      for (let n = links[STRIDE * parent + CHILD]; n !== 0; n = links[STRIDE * n + NEXT]) {
        const isSound = links[STRIDE * n + PREV] === prev && hasLowerKey(heapKeys, parent, n);
        if (!isSound || nodes.has(n)) return undefined;
        nodes.add((prev = n));
      }
    }
    return nodes;
  }

  private attach(from: number, link: number, to: number): void {
    this.links[STRIDE * from + link] = to;
    if (to !== 0) this.links[STRIDE * to + PREV] = from;
  }

  /**
   * Melds a list of siblings into one heap, in the usual two passes: in pairs from left to right,
   * and then the pairs from right to left.
   */
  private meldSiblings(first: number): number {
    let pairs = 0;
    for (let a = first; a !== 0;) {
      const b = this.cut(a);
      const rest = this.cut(b);
      const pair = this.meld(a, b);
      this.links[STRIDE * pair + NEXT] = pairs;
      pairs = pair;
      a = rest;
    }
    let root = 0;
    while (pairs !== 0) {
      const rest = this.cut(pairs);
      root = this.meld(root, pairs);
      pairs = rest;
    }
    return root;
  }

  /** Detaches a node from its parent and siblings, and returns the sibling that followed it. */
  private cut(node: number): number {
    const { links } = this;
    const next = links[STRIDE * node + NEXT];
    links[STRIDE * node + NEXT] = links[STRIDE * node + PREV] = 0;
    return next;
  }
}
