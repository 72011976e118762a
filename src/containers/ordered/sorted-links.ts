import { abbreviate } from "../../algorithms/abbreviated-key.js";
import {
  abbreviatedKeyOf,
  childOf,
  LEFT,
  linkNeighbours,
  neighbourOf,
  RIGHT,
  setAbbreviatedKey,
} from "../../algorithms/trees/nodes.js";
import type { Tree } from "../../algorithms/trees/tree.js";
import type { StateStream } from "../../base/state-stream.js";
import { NONE, type Entity } from "../../world/entities/entity.js";
import { keySlot } from "../keys/keys.js";
import type { KeyOrder } from "./key-order.js";

/** Members in the order of their keys: a list and, unless it is a `SortedList`, a tree over it. */
export class SortedLinks {
  /** The member at which the latest search ended, or the latest to be linked. */
  finger = NONE;
  private head = NONE;
  private tail = NONE;

  constructor(
    private readonly nodes: Int32Array,
    readonly tree: Tree | undefined,
    readonly order: KeyOrder,
  ) {}

  first(): Entity {
    return this.head;
  }

  last(): Entity {
    return this.tail;
  }

  next(entity: Entity): Entity {
    return neighbourOf(this.nodes, entity, RIGHT);
  }

  prev(entity: Entity): Entity {
    return neighbourOf(this.nodes, entity, LEFT);
  }

  /** The member before `at`, which may be `NONE` for the end. */
  before(at: Entity): Entity {
    return at === NONE ? this.tail : this.prev(at);
  }

  /** Links an entity, whose key is in place, before `at`. */
  attach(entity: Entity, at: Entity): void {
    const { plain } = this.order;
    if (plain !== undefined)
      setAbbreviatedKey(this.nodes, entity, abbreviate(plain, keySlot(entity)));
    this.join(this.before(at), entity);
    this.join(entity, at);
    this.tree?.link(entity);
    this.finger = entity;
  }

  detach(entity: Entity): void {
    const prev = this.prev(entity);
    const next = this.next(entity);
    if (this.finger === entity) this.finger = next || prev;
    this.join(prev, next);
    this.tree?.unlink(entity);
  }

  /** The first member whose key is above the one in `slot` or, if `orEqual`, not below it. */
  bound(slot: number, orEqual: boolean): Entity {
    const { tree } = this;
    const { plain } = this.order;
    if (tree === undefined) return this.scan(slot, orEqual);
    if (plain === undefined || slot < 0) return this.compareDown(tree.root, slot, orEqual);
    return this.descend(tree.root, plain, slot, orEqual);
  }

  transferState(stream: StateStream): void {
    this.finger = stream.integer(this.finger);
    this.head = stream.integer(this.head);
    this.tail = stream.integer(this.tail);
    this.tree?.transferState(stream);
  }

  private compareDown(node: Entity, slot: number, orEqual: boolean): Entity {
    const { nodes } = this;
    let bound = NONE;
    while (node !== NONE) {
      const isRight = this.goesAfter(slot, node, orEqual);
      if (!isRight) bound = node;
      this.finger = node;
      node = childOf(nodes, node, isRight ? RIGHT : LEFT);
    }
    return bound;
  }

  /** `bound` for plain numbers, by their abbreviated keys. The tree benchmarks guard its shape. */
  private descend(root: Entity, plain: Float64Array, slot: number, orEqual: boolean): Entity {
    const { nodes } = this;
    // Without `| 0`, V8 tags and untags it at every level.
    let node = root | 0;
    const abbreviated = abbreviate(plain, slot);
    let last = NONE;
    // All ones to go right, and zero to go left.
    let mask = 0;
    while (node !== NONE) {
      last = node;
      const left = childOf(nodes, node, LEFT);
      const both = left ^ childOf(nodes, node, RIGHT);
      const difference = (abbreviatedKeyOf(nodes, node) - abbreviated) | 0;
      mask = difference === 0 ? this.breakTie(node, plain, slot, orEqual) | 0 : difference >> 31;
      node = left ^ (both & mask);
    }
    this.finger = last;
    return last ^ ((last ^ this.next(last)) & mask);
  }

  private breakTie(node: Entity, plain: Float64Array, slot: number, orEqual: boolean): number {
    const other = plain[keySlot(node)];
    return other < plain[slot] || (other === plain[slot] && !orEqual) ? -1 : 0;
  }

  private join(a: Entity, b: Entity): void {
    linkNeighbours(this.nodes, a, b);
    if (a === NONE) this.head = b;
    if (b === NONE) this.tail = a;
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
