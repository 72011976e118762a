import { markLongestIncreasingSubsequence, type Ordering } from "../../algorithms/sort.js";
import { checkFunction } from "../../base/arguments.js";
import { NONE, type Entity } from "../../world/entities/entity.js";
import type { Comparator } from "../ordered/key-order.js";
import { byNumber, orderOf } from "./comparisons.js";
import { pushMembers } from "./ranges.js";
import { attach, detach } from "./reorder.js";
import { placeAfter, type Arrangement } from "./sequence-structure.js";

/**
 * Sorts one list. The members go on the world's stack, and their positions there are sorted above
 * them, so the comparator has finished before any link changes.
 */
export class Sorter implements Ordering {
  private compare = byNumber;

  constructor(private readonly list: Arrangement) {}

  isBefore(a: number, b: number): boolean {
    const { items } = this.list.core.stack;
    return orderOf(this.list, this.compare, items[a], items[b]) < 0;
  }

  sort(compare: Comparator<Entity>): void {
    const { core } = this.list;
    const { stack } = core;
    checkFunction("A comparator", compare);
    core.lock.check();
    const base = stack.top;
    this.compare = compare;
    try {
      pushMembers(this.list);
      const positions = stack.top;
      for (let i = base; i < positions; i++) stack.push(i);
      stack.sort(positions, this);
      this.relink(base, positions);
    } finally {
      this.compare = byNumber;
      stack.top = base;
    }
  }

  /** A complement on the stack marks a member that stays where it is. */
  private relink(base: number, positions: number): void {
    const { list } = this;
    const { stack } = list.core;
    const end = stack.top;
    // Only an open walk can tell how many have moved. For its sake, move the fewest.
    if (list.walks.count > 0)
      markLongestIncreasingSubsequence(stack.reserve(2 * (end - positions)), positions, end);
    const { items } = stack;
    for (let i = positions; i < end; i++) if (items[i] < 0) items[~items[i]] = ~items[~items[i]];
    for (let i = base; i < positions; i++) if (items[i] > 0) detach(list, items[i]);
    for (let i = positions, prev = NONE; i < end; i++) {
      const position = items[i];
      const entity = position < 0 ? ~items[~position] : items[position];
      if (position >= 0) attach(list, entity, placeAfter(prev));
      prev = entity;
    }
  }
}
