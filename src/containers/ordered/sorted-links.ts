import { firstInList, lastInList, linkInList, LIST_STRIDE } from "../../links/list.js";
import { nextInList, prevInList, unlinkFromList } from "../../links/list.js";
import { childOf } from "../../links/trees/nodes.js";
import type { Tree } from "../../links/trees/tree.js";
import { NONE, type Entity } from "../../world/entity.js";
import { keySlot } from "../keys/keys.js";
import type { KeyOrder } from "./key-order.js";

/** Members in the order of their keys: a list and, unless it is a `SortedList`, a tree over it. */
export class SortedLinks {
  /** The member at which the latest search ended, or the latest to be linked. */
  finger = NONE;
  private readonly ends = new Int32Array(LIST_STRIDE);

  constructor(
    private readonly list: Int32Array,
    readonly tree: Tree | undefined,
    readonly order: KeyOrder,
  ) {}

  first(): Entity {
    return firstInList(this.ends, 0);
  }

  last(): Entity {
    return lastInList(this.ends, 0);
  }

  next(entity: Entity): Entity {
    return nextInList(this.list, entity);
  }

  prev(entity: Entity): Entity {
    return prevInList(this.list, entity);
  }

  /** The member before `at`, which may be `NONE` for the end. */
  before(at: Entity): Entity {
    return at === NONE ? this.last() : this.prev(at);
  }

  attach(entity: Entity, at: Entity): void {
    linkInList(this.list, this.ends, 0, at, entity);
    this.tree?.link(entity);
    this.finger = entity;
  }

  detach(entity: Entity): void {
    if (this.finger === entity) this.finger = this.next(entity) || this.prev(entity);
    this.tree?.unlink(entity);
    unlinkFromList(this.list, this.ends, 0, entity);
  }

  /** The first member whose key is above the one in `slot` or, if `orEqual`, not below it. */
  bound(slot: number, orEqual: boolean): Entity {
    const { tree, order } = this;
    if (tree === undefined) return this.scan(slot, orEqual);
    const { nodes } = tree;
    const { plain } = order;
    let bound = NONE;
    let last = NONE;
    if (plain !== undefined && slot >= 0) {
      const key = plain[slot];
      // Without a branch to mispredict at each level. The tree benchmarks guard this.
      for (let node = tree.root; node !== NONE;) {
        const other = plain[keySlot(node)];
        const isRight = orEqual ? +(other < key) : +(other <= key);
        bound ^= (bound ^ node) & (isRight - 1);
        last = node;
        node = childOf(nodes, node, isRight);
      }
    } else {
      for (let node = tree.root; node !== NONE;) {
        const isRight = this.goesAfter(slot, node, orEqual);
        if (!isRight) bound = node;
        last = node;
        node = childOf(nodes, node, +isRight);
      }
    }
    this.finger = last;
    return bound;
  }

  private goesAfter(slot: number, member: Entity, orEqual: boolean): boolean {
    return this.order.compare(slot, keySlot(member)) >= +orEqual;
  }

  /** A linear `bound`. It starts at the finger, since one key is often near the one before. */
  private scan(slot: number, orEqual: boolean): Entity {
    const last = this.last();
    if (last === NONE || this.goesAfter(slot, last, orEqual)) return NONE;
    if (!this.goesAfter(slot, this.first(), orEqual)) return this.first();
    let at = this.finger;
    while (at !== last && this.goesAfter(slot, at, orEqual)) at = this.next(at);
    while (this.prev(at) !== NONE && !this.goesAfter(slot, this.prev(at), orEqual)) {
      at = this.prev(at);
    }
    return (this.finger = at);
  }
}
