import { allocate, type Allocator } from "../base/memory.js";
import type { StateStream } from "../base/state-stream.js";
import * as linkedList from "./list.js";

/**
 * One linked list for each owner, such as the children of each parent. A node is in at most one
 * list. Where the owners are nodes too, the lists form a forest, which some methods traverse.
 */
export class OwnedLists {
  /** For each node, the owner of the list it is in, or none. */
  readonly owners: Int32Array;
  /** For each owner, the length of its list. */
  readonly counts: Int32Array;
  private readonly links: Int32Array;
  private readonly ends: Int32Array;

  /** Pass `ownerSlots` if owners and nodes are numbered separately, as entities and edges are. */
  constructor(slots: number, ownerSlots: number = slots, memory?: Allocator) {
    this.owners = allocate(Int32Array, slots, memory);
    this.counts = allocate(Int32Array, ownerSlots, memory);
    this.links = allocate(Int32Array, slots * linkedList.STRIDE, memory);
    this.ends = allocate(Int32Array, ownerSlots * linkedList.STRIDE, memory);
  }

  first(owner: number): number {
    return linkedList.first(this.ends, owner);
  }

  last(owner: number): number {
    return linkedList.last(this.ends, owner);
  }

  next(node: number): number {
    return linkedList.next(this.links, node);
  }

  prev(node: number): number {
    return linkedList.prev(this.links, node);
  }

  /** The node after `node` in a preorder traversal of the tree under `root`, or 0 at the end. */
  nextInTree(root: number, node: number): number {
    return this.first(node) || this.nextPastSubtree(root, node);
  }

  /** As `nextInTree`, leaving out the descendants of `node`. */
  nextPastSubtree(root: number, node: number): number {
    while (node !== root && this.next(node) === 0) node = this.owners[node];
    return node === root ? 0 : this.next(node);
  }

  /**
   * The number of levels from `node` up to `root`, or -1 if `node` is not in the tree under `root`.
   * It costs the depth of `node` or the size of that tree, whichever is less.
   */
  heightOver(node: number, root: number): number {
    // The depth of a descendant is less than the size of the tree. So visit one node of the tree
    // for each level climbed, and give up when the tree runs out.
    for (let height = 0, other = root; node !== 0 && other !== 0; height++) {
      if (node === root) return height;
      node = this.owners[node];
      other = this.nextInTree(root, other);
    }
    return -1;
  }

  /** Links `node` at the back of the list of `owner`. Returns the list's new length. */
  append(owner: number, node: number): number {
    return this.insert(owner, 0, node);
  }

  /** Links `node` before `at`, or at the back if that is none. Returns the list's new length. */
  insert(owner: number, at: number, node: number): number {
    linkedList.link(this.links, this.ends, owner, at, node);
    this.owners[node] = owner;
    return ++this.counts[owner];
  }

  /** Removes `node` from its list, and returns that list's new length. */
  unlink(node: number): number {
    const owner = this.owners[node];
    linkedList.unlink(this.links, this.ends, owner, node);
    this.owners[node] = 0;
    return --this.counts[owner];
  }

  /** The length of the longest list among the owners from 1 to `lastOwner`. */
  longest(lastOwner: number): number {
    let most = 0;
    for (let owner = 1; owner <= lastOwner; owner++) most = Math.max(most, this.counts[owner]);
    return most;
  }

  /**
   * Saves or restores the lists. Nodes must always have been below `nodes`, and owners must be
   * entities.
   */
  transferState(stream: StateStream, nodes: number): void {
    stream.array(this.owners, nodes);
    stream.array(this.links, nodes * linkedList.STRIDE);
    stream.array(this.counts, stream.rows);
    stream.array(this.ends, stream.rows * linkedList.STRIDE);
  }

  /** Whether the links, owners and count of one list agree. */
  isSound(owner: number): boolean {
    let prev = 0;
    let remaining = this.counts[owner];
    for (let node = this.first(owner); node !== 0; prev = node, node = this.next(node)) {
      if (remaining-- === 0 || this.owners[node] !== owner || this.prev(node) !== prev)
        return false;
    }
    return remaining === 0 && this.last(owner) === prev;
  }
}
