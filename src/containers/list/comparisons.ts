/**
 * Compares members of lists by the user's functions. Those run with the world's lock held, so they
 * cannot change a list while it is being read.
 */
import { describe, fail } from "../../base/errors.js";
import { NONE, type Entity } from "../../world/entities/entity.js";
import type { Comparator } from "../keys/lookup-structure.js";
import type { ListInternals } from "./sequence-structure.js";

/** Whether two entities count as the same. */
export type Equality = (a: Entity, b: Entity) => unknown;

export const byNumber: Comparator<Entity> = (a, b) => a - b;

/**
 * Calls `compare`, and returns -1, 0 or 1. NaN, the difference of two equal infinities, counts as
 * 0.
 */
export function orderOf(
  { core, label }: Pick<ListInternals, "core" | "label">,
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

/** Calls `equal`, and answers as a comparator would: 0 if the two are equal. */
export const differenceOf = (list: ListInternals, equal: Equality, a: Entity, b: Entity): number =>
  list.core.lock.run(equal, a, b) ? 0 : 1;

/**
 * Compares the members of two lists position by position, and returns the first result that is not
 * 0. `comparePair` locks only the world of `list`. `other` may be in another, which the caller must
 * lock.
 */
export function firstDifference<Fn>(
  list: ListInternals,
  other: ListInternals,
  comparePair: (list: ListInternals, fn: Fn, a: Entity, b: Entity) => number,
  fn: Fn,
): number {
  let difference = 0;
  let a = list.structure.first();
  let b = other.structure.first();
  while (difference === 0 && a !== NONE && b !== NONE) {
    difference = comparePair(list, fn, a, b);
    a = list.structure.next(a);
    b = other.structure.next(b);
  }
  return difference;
}
