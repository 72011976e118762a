import {
  firstInList,
  lastInList,
  linkInList,
  LIST_STRIDE,
  nextInList,
  prevInList,
  unlinkFromList,
} from "./list.js";

/** A list for every node to own. A node is in at most one of them. */
export class OwnedLists {
  /** For each node, the owner of the list it is in, or none. */
  readonly owners: Int32Array;
  /** For each owner, the length of its list. */
  readonly counts: Int32Array;
  private readonly links: Int32Array;
  private readonly ends: Int32Array;

  /** `ownerSlots` is for owners that are numbered apart from the nodes. */
  constructor(slots: number, ownerSlots: number = slots) {
    this.owners = new Int32Array(slots);
    this.counts = new Int32Array(ownerSlots);
    this.links = new Int32Array(slots * LIST_STRIDE);
    this.ends = new Int32Array(ownerSlots * LIST_STRIDE);
  }

  first(owner: number): number {
    return firstInList(this.ends, owner);
  }

  last(owner: number): number {
    return lastInList(this.ends, owner);
  }

  next(node: number): number {
    return nextInList(this.links, node);
  }

  prev(node: number): number {
    return prevInList(this.links, node);
  }

  /** The node after `node` among `root` and its descendants, each before those that it owns. */
  nextInTree(root: number, node: number): number {
    if (this.first(node) !== 0) return this.first(node);
    while (node !== root && this.next(node) === 0) node = this.owners[node];
    return node === root ? 0 : this.next(node);
  }

  /** Returns the list's new length. */
  append(owner: number, node: number): number {
    linkInList(this.links, this.ends, owner, 0, node);
    this.owners[node] = owner;
    return ++this.counts[owner];
  }

  /** Returns the new length of the list that `node` was in. */
  unlink(node: number): number {
    const owner = this.owners[node];
    unlinkFromList(this.links, this.ends, owner, node);
    this.owners[node] = 0;
    return --this.counts[owner];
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
