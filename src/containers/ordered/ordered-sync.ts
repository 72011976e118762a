/**
 * The `sync` of an ordered container. It first plans every move, which runs all the user's code and
 * changes no link, and then makes the moves. So if any key is refused, no member moves. It takes
 * O(n), plus a sort of the members whose keys have changed.
 */
import type { Stack } from "../../algorithms/stack.js";
import { NONE, type Entity } from "../../world/entities/entity.js";
import type { Walks } from "../../world/queries/walks.js";
import { keySlot, stagedSlot } from "../keys/keys.js";
import type { SortedLinks } from "./sorted-links.js";

/** What a sync needs of an `OrderedStructure`. That class documents each of these. */
interface Syncable {
  readonly links: SortedLinks;
  restage(entity: Entity): boolean;
  checkUnique(entity: Entity, other: Entity, slot: number): void;
  beforeSyncMoves?(): void;
  attach(entity: Entity, at: Entity): void;
}

/** Moves each member whose key has changed. Call it through `stack.scoped`, which gives `base`. */
export function syncOrdered(base: number, stack: Stack, structure: Syncable, walks: Walks): void {
  const start = planMoves(base, stack, structure);
  const { items, top } = stack;
  const count = (top - start) >> 1;
  structure.beforeSyncMoves?.();
  for (let i = start; i < start + count; i++) {
    walks.leaving(items[i]);
    structure.links.detach(items[i]);
  }
  for (let i = start; i < start + count; i++) {
    structure.attach(items[i], items[i + count]);
    walks.arrived(items[i]);
  }
}

/**
 * Leaves three runs on the stack, and returns `start`. A target is the member that the moving one
 * will go before, or `NONE` for the end.
 *
 *     base                  start
 *     | members that stay   | members that move, in their new order | the target of each |
 */
function planMoves(base: number, stack: Stack, structure: Syncable): number {
  const { links } = structure;
  const { order } = links;
  // Push every member, as `~e` if its key has changed.
  for (let e = links.head; e !== NONE; e = links.next(e)) {
    stack.push(structure.restage(e) ? ~e : e);
  }

  // Pack the members that stay from `base`, and sort the others above `start`.
  const start = stack.top;
  let stayEnd = base;
  for (let i = base; i < start; i++) {
    const item = stack.items[i];
    if (item < 0) stack.push(~item);
    else stack.items[stayEnd++] = item;
  }
  stack.sort(start, order);

  // Merge the two sorted runs to find the targets.
  for (let i = start, end = stack.top, stay = base; i < end; i++) {
    const e = stack.items[i];
    while (stay < stayEnd && order.compare(stagedSlot(e), keySlot(stack.items[stay])) >= 0) stay++;
    // If its key is a duplicate, the member before it in one of the runs has that key too.
    const staying = stay > base ? stack.items[stay - 1] : NONE;
    const moving = i > start ? stack.items[i - 1] : NONE;
    if (staying !== NONE) structure.checkUnique(e, staying, keySlot(staying));
    if (moving !== NONE) structure.checkUnique(e, moving, stagedSlot(moving));
    stack.push(stay < stayEnd ? stack.items[stay] : NONE);
  }
  return start;
}
