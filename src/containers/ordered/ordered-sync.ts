import type { Ordering } from "../../algorithms/sort.js";
import { NONE, type Entity } from "../../world/entities/entity.js";
import type { Stack } from "../../algorithms/stack.js";
import { keySlot, stagedSlot } from "../keys/keys.js";
import type { OrderedStructure } from "./ordered-structure.js";

/**
 * Plans the `sync` of an ordered container: which members move, and where to. All the user's code
 * runs here, and nothing changes. O(n), plus a sort of those whose keys have changed.
 */
export class Resort implements Ordering {
  constructor(
    private readonly structure: OrderedStructure,
    private readonly stack: Stack,
  ) {}

  isBefore(a: Entity, b: Entity): boolean {
    return this.structure.order.compare(stagedSlot(a), stagedSlot(b)) < 0;
  }

  /**
   * Pushes the members that move, in their new order, and then for each the member that it goes
   * before. Returns where on the stack that starts. The caller pops all that was pushed.
   */
  plan(): number {
    const { structure, stack } = this;
    const base = stack.top;
    for (let e = structure.first(); e !== NONE; e = structure.next(e)) {
      const isMoving = structure.restage(e);
      stack.push(isMoving ? ~e : e);
    }
    // Those that stay close up, and those that move go on top.
    const start = stack.top;
    let stayEnd = base;
    for (let i = base; i < start; i++) {
      const item = stack.items[i];
      if (item < 0) stack.push(~item);
      else stack.items[stayEnd++] = item;
    }
    stack.sort(start, this);

    for (let i = start, end = stack.top, stay = base; i < end; i++) {
      const e = stack.items[i];
      const slot = stagedSlot(e);
      while (stay < stayEnd && structure.order.compare(slot, keySlot(stack.items[stay])) >= 0)
        stay++;
      if (stay > base) this.checkDistinct(e, stack.items[stay - 1], keySlot);
      if (i > start) this.checkDistinct(e, stack.items[i - 1], stagedSlot);
      stack.push(stay < stayEnd ? stack.items[stay] : NONE);
    }
    return start;
  }

  private checkDistinct(entity: Entity, other: Entity, slotOf: typeof keySlot): void {
    const { structure } = this;
    if (structure.clashes(stagedSlot(entity), slotOf(other))) structure.refuse(entity, other);
  }
}
