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

/**
 * The links of an ordered container, and the searches that follow them. The members form a doubly
 * linked list in key order. Every kind but `SortedList` also has a balanced tree over that list.
 */
export class SortedLinks {
  /**
   * The member where the latest search or insertion ended. A search of a list starts here, and a
   * splay tree lifts this member to its root after a look-up.
   */
  finger = NONE;
  /** The first and the last member. Only this class sets them. */
  head = NONE;
  tail = NONE;

  constructor(
    private readonly nodes: Int32Array,
    readonly tree: Tree | undefined,
    readonly order: KeyOrder,
  ) {}

  next(entity: Entity): Entity {
    return neighbourOf(this.nodes, entity, RIGHT);
  }

  prev(entity: Entity): Entity {
    return neighbourOf(this.nodes, entity, LEFT);
  }

  /** Like `prev`, but `at` may be `NONE` for the end, which the last member precedes. */
  before(at: Entity): Entity {
    return at === NONE ? this.tail : this.prev(at);
  }

  /** Links an entity before `at`, or last if that is `NONE`. Its key must be committed. */
  attach(entity: Entity, at: Entity): void {
    const { numbers } = this.order;
    if (numbers !== undefined) {
      setAbbreviatedKey(this.nodes, entity, abbreviate(numbers, keySlot(entity)));
    }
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

  /**
   * The first member whose key is above the one in `slot` (the upper bound) or, with `orEqual`, not
   * below it (the lower bound). It is `NONE` if there is no such member.
   */
  bound(slot: number, orEqual: boolean): Entity {
    const { tree } = this;
    const { numbers } = this.order;
    if (tree === undefined) return this.searchList(slot, orEqual);
    if (numbers === undefined || slot < 0) return this.searchTree(tree.root, slot, orEqual);
    return this.searchNumbers(tree.root, numbers, slot, orEqual);
  }

  transferState(stream: StateStream): void {
    this.finger = stream.integer(this.finger);
    this.head = stream.integer(this.head);
    this.tail = stream.integer(this.tail);
    this.tree?.transferState(stream);
  }

  /** `bound` in a tree, for any keys and any comparator. */
  private searchTree(node: Entity, slot: number, orEqual: boolean): Entity {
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

  /**
   * `bound` in a tree of numbers in the default order. It compares abbreviated keys, and chooses
   * each child with a mask, since a branch could not be predicted. The tree benchmarks guard this.
   */
  private searchNumbers(
    root: Entity,
    numbers: Float64Array,
    slot: number,
    orEqual: boolean,
  ): Entity {
    const { nodes } = this;
    // Without `| 0`, V8 tags and untags the node at every level.
    let node = root | 0;
    const abbreviated = abbreviate(numbers, slot);
    let last = NONE;
    // All ones to go right, and zero to go left.
    let mask = 0;
    while (node !== NONE) {
      last = node;
      const left = childOf(nodes, node, LEFT);
      const leftXorRight = left ^ childOf(nodes, node, RIGHT);
      const difference = (abbreviatedKeyOf(nodes, node) - abbreviated) | 0;
      mask = difference === 0 ? this.breakTie(node, numbers, slot, orEqual) | 0 : difference >> 31;
      node = left ^ (leftXorRight & mask);
    }
    this.finger = last;
    // The bound is the last node visited or, if the search went right from there, its successor.
    return last ^ ((last ^ this.next(last)) & mask);
  }

  /** The mask for a node whose abbreviated key ties with the one sought, from the full keys. */
  private breakTie(node: Entity, numbers: Float64Array, slot: number, orEqual: boolean): number {
    const other = numbers[keySlot(node)];
    return other < numbers[slot] || (other === numbers[slot] && !orEqual) ? -1 : 0;
  }

  /** Makes `b` follow `a` in the list. Either may be `NONE`, for an end. */
  private join(a: Entity, b: Entity): void {
    linkNeighbours(this.nodes, a, b);
    if (a === NONE) this.head = b;
    if (b === NONE) this.tail = a;
  }

  /** Whether the bound for the key in `slot` lies after `member`. */
  private goesAfter(slot: number, member: Entity, orEqual: boolean): boolean {
    return this.order.compare(slot, keySlot(member)) >= +orEqual;
  }

  /** `bound` without a tree, in O(n). It starts at the finger, since the next key is often near. */
  private searchList(slot: number, orEqual: boolean): Entity {
    const { head, tail } = this;
    if (tail === NONE || this.goesAfter(slot, tail, orEqual)) return NONE;
    if (!this.goesAfter(slot, head, orEqual)) return head;
    let at = this.finger;
    while (at !== tail && this.goesAfter(slot, at, orEqual)) at = this.next(at);
    while (this.prev(at) !== NONE && !this.goesAfter(slot, this.prev(at), orEqual)) {
      at = this.prev(at);
    }
    return (this.finger = at);
  }
}
