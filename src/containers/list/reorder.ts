/**
 * Moves members within one list, and calls no user code. Open walks stay right because those that
 * are not reported as moved keep their order. Members are unlinked in list order, and linked after
 * one another, which a `ForwardList` does in one pass.
 */
import { refuse } from "../../base/arguments.js";
import { NONE, type Entity } from "../../world/entities/entity.js";
import { pushRange } from "./ranges.js";
import {
  BACK,
  FRONT,
  placeAfter,
  type Arrangement,
  type ListLinkage,
} from "./sequence-structure.js";

/** Unlinks a member, which must be given to `attach` before any user code runs. */
export function detach({ structure, walks }: Arrangement, entity: Entity): void {
  walks.leaving(entity);
  structure.unlink(entity);
}

export function attach({ structure, walks }: Arrangement, entity: Entity, place: number): void {
  structure.prepare(entity, place);
  structure.link(entity);
  walks.arrived(entity);
}

/** Moves the members from `first` up to `end` to a place that names none of them. */
export function moveRange(list: ListLinkage, first: Entity, end: Entity, place: number): void {
  const { stack } = list.core;
  const base = stack.top;
  pushRange(list, first, end);
  const { items, top } = stack;
  for (let i = base; i < top; i++) detach(list, items[i]);
  for (let i = base; i < top; i++) {
    attach(list, items[i], i === base ? place : placeAfter(items[i - 1]));
  }
  stack.top = base;
}

export function swapMembers(list: Arrangement, a: Entity, b: Entity): void {
  list.core.lock.check();
  list.checkMember(a);
  list.checkMember(b);
  if (a === b) return;
  const afterA = list.structure.next(a);
  const afterB = list.structure.next(b);
  list.move(a, afterB === a ? b : afterB);
  list.move(b, afterA === b ? a : afterA);
}

export function reverse(list: Arrangement): void {
  list.core.lock.check();
  const first = list.structure.first();
  if (first === NONE || list.structure.next(first) === NONE) return;
  for (let e = first; e !== NONE;) {
    const next = list.structure.next(e);
    list.move(e, FRONT);
    e = next;
  }
}

export function rotate(list: ListLinkage, count: number): void {
  const { structure, membership } = list;
  list.core.lock.check();
  if (!Number.isInteger(count)) refuse(`The rotation of ${list.label}`, "a whole number", count);
  const steps = membership.size === 0 ? 0 : Math.abs(count) % membership.size;
  if (steps === 0) return;
  if (count < 0) return moveRange(list, structure.startOfLast(steps), NONE, FRONT);
  for (let i = 0; i < steps; i++) list.move(structure.first(), BACK);
}
