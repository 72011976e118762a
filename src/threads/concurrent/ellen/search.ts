/**
 * The search of an `EllenTree`. A removed branch keeps its links, so an unchanged link is not
 * enough to confirm a hazard: the branch must also be unmarked. A search that has to confirm, and
 * meets a mark, finishes that deletion through the flag on the branch above. So it waits for no
 * other thread.
 */
import { BRANCH, HAZARD, LEFT, RIGHT, ROOT } from "./nodes.js";
import type { Updates } from "./updates.js";
import type { NodePool } from "../reclamation/node-pool.js";
import type { StructureContext } from "../structure.js";

export class Search {
  // Where the last search ended: three protected nodes, and the indices of the links between them.
  // `upper` leads from the grandparent to the parent, and `lower` from the parent to the leaf.
  grandparent = 0;
  upper = 0;
  parent = 0;
  lower = 0;
  leaf = 0;
  /**
   * The least key at which it turned left, or NaN. Keys from the one sought up to this take the
   * same path.
   */
  bound = NaN;
  /** The first key below `high` at which it turned left, or NaN. */
  pivot = NaN;

  constructor(
    private readonly context: StructureContext,
    private readonly nodes: NodePool,
    private readonly updates: Updates,
  ) {}

  /**
   * Returns the protected item of the leaf where `key` belongs, or 0 if the tree is empty. With
   * `clearsMarks`, it finishes the deletions on its way even if the guard needs nothing confirmed.
   */
  descend(key: number, clearsMarks: boolean, high = NaN): number {
    while (!this.tryDescend(key, clearsMarks, high)) this.context.contention.retry();
    return this.nodes.element(this.leaf);
  }

  /**
   * Returns the item with the least key that is at least `low`, or above it if `isStrict`; or else
   * 0.
   */
  ceiling(low: number, isStrict: boolean): number {
    for (;;) {
      const item = this.descend(low, false);
      const key = this.nodes.key(this.leaf);
      if ((isStrict ? key > low : key >= low) && !(key >= this.bound)) return item;
      if (Number.isNaN(this.bound)) return 0;
      low = this.bound;
      isStrict = false;
    }
  }

  private tryDescend(key: number, clearsMarks: boolean, high: number): boolean {
    const { nodes } = this;
    const { guard } = this.context;
    let grandparent = 0;
    let upper = 0;
    let parent = ROOT;
    let lower = nodes.links(ROOT) + LEFT;
    this.bound = this.pivot = NaN;
    for (let hazard = 0; ; hazard = hazard === 2 ? 0 : hazard + 1) {
      const node = Atomics.load(nodes.words, lower);
      const confirms = guard.protect(hazard, node) || clearsMarks;
      if (confirms && !this.confirm(grandparent, parent, lower, node)) return false;
      const item = nodes.element(node);
      if (item !== BRANCH) {
        this.grandparent = grandparent;
        this.upper = upper;
        this.parent = parent;
        this.lower = lower;
        this.leaf = node;
        return !guard.protect(HAZARD.item, item) || this.confirm(grandparent, parent, lower, node);
      }
      const split = nodes.key(node);
      if (key < split) {
        if (!(split >= this.bound)) this.bound = split;
        if (Number.isNaN(this.pivot) && !(split >= high)) this.pivot = split;
      }
      grandparent = parent;
      upper = lower;
      parent = node;
      lower = nodes.links(node) + (key < split ? LEFT : RIGHT);
    }
  }

  /** Whether `node` is still in the tree, under `parent`. */
  private confirm(grandparent: number, parent: number, link: number, node: number): boolean {
    if (Atomics.load(this.nodes.words, link) !== node) return false;
    if (!this.updates.isMarked(parent)) return true;
    this.updates.readCleanOrHelp(grandparent, HAZARD.grandparent);
    return false;
  }
}
