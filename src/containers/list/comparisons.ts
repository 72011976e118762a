/** The algorithms that only read a list, and ask the user's function about pairs of members. */
import { checkFunction } from "../../base/arguments.js";
import { NONE, type Entity } from "../../world/entities/entity.js";
import { describe, fail } from "../../base/errors.js";
import type { Comparator } from "../ordered/key-order.js";
import type { Arrangement, ListLinkage } from "./sequence-structure.js";

/** Whether two entities count as the same. */
export type Equality = (a: Entity, b: Entity) => unknown;

export const byNumber: Comparator<Entity> = (a, b) => a - b;
export const isSame: Equality = (a, b) => a === b;

/** -1, 0 or 1. NaN, which is what two equal infinities differ by, counts as 0. */
export function orderOf(
  { core, label }: Arrangement,
  compare: Comparator<Entity>,
  a: Entity,
  b: Entity,
): number {
  const order: unknown = core.lock.run(compare, a, b);
  if (typeof order !== "number") {
    fail(
      "INVALID_KEY",
      `${label}: compare returned ${describe(order)} for entities ${a} and ${b}. Return a number.`,
    );
  }
  return order < 0 ? -1 : order > 0 ? 1 : 0;
}

const differenceOf = (list: ListLinkage, equal: Equality, a: Entity, b: Entity): number =>
  list.core.lock.run(equal, a, b) ? 0 : 1;

export function areEqual(list: ListLinkage, other: ListLinkage, equal: Equality): boolean {
  checkFunction("A test of equality", equal);
  if (list.membership.size !== other.membership.size) return false;
  return firstDifference(list, other, differenceOf, equal) === 0;
}

export function compareLists(
  list: ListLinkage,
  other: ListLinkage,
  compare: Comparator<Entity>,
): number {
  checkFunction("A comparator", compare);
  const order = firstDifference(list, other, orderOf, compare);
  return order || Math.sign(list.membership.size - other.membership.size);
}

/** Pushes each member that equals the nearest one before it that is not pushed. */
export function pushRepeats(list: ListLinkage, equal: Equality): void {
  checkFunction("A test of equality", equal);
  const { structure, core } = list;
  for (let kept = NONE, e = structure.first(); e !== NONE; e = structure.next(e)) {
    if (kept !== NONE && core.lock.run(equal, kept, e)) core.stack.push(e);
    else kept = e;
  }
}

/** What `judge` first says, other than 0, of two members at the same position. */
function firstDifference<Fn>(
  list: ListLinkage,
  other: ListLinkage,
  judge: (list: ListLinkage, fn: Fn, a: Entity, b: Entity) => number,
  fn: Fn,
): number {
  let difference = 0;
  let a = list.structure.first();
  let b = other.structure.first();
  // The other list may be in another world, which must hold still too.
  other.core.lock.depth++;
  try {
    while (difference === 0 && a !== NONE && b !== NONE) {
      difference = judge(list, fn, a, b);
      a = list.structure.next(a);
      b = other.structure.next(b);
    }
  } finally {
    other.core.lock.depth--;
  }
  return difference;
}
