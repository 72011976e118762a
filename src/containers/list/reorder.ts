/**
 * Changes the order of the members within one list. No observer is called.
 *
 * Each member that moves is reported to the open walks. The others keep their relative order, which
 * is what keeps those walks right. Members are unlinked in list order and linked one after another,
 * so that a `ForwardList` needs only one pass.
 */
import { markLongestIncreasingSubsequence, type Ordering } from "../../algorithms/sort.js";
import { checkFunction } from "../../base/arguments.js";
import { NONE, type Entity } from "../../world/entities/entity.js";
import type { ContainerInternals } from "../common/container-internals.js";
import type { Comparator } from "../keys/lookup-structure.js";
import { byNumber, orderOf } from "./comparisons.js";
import { FRONT, placeAfter, type SequenceStructure } from "./sequence-structure.js";

/** What reordering needs of a list. The members of one target of a relation can serve too. */
export interface Reorderable extends Pick<
  ContainerInternals,
  "core" | "label" | "walks" | "move" | "checkMember"
> {
  readonly structure: Pick<SequenceStructure, "first" | "next" | "prepare" | "link" | "unlink">;
}

/** Pushes the members from `first` up to `end`, which is left out, on the world's stack. */
export function pushRange({ structure, core }: Reorderable, first: Entity, end: Entity): void {
  for (let e = first; e !== end; e = structure.next(e)) core.stack.push(e);
}

export function pushMembers(list: Reorderable): void {
  pushRange(list, list.structure.first(), NONE);
}

/** Unlinks a member, which must be given to `attach` before any user code runs. */
export function detach({ structure, walks }: Reorderable, entity: Entity): void {
  walks.leaving(entity);
  structure.unlink(entity);
}

export function attach({ structure, walks }: Reorderable, entity: Entity, place: number): void {
  structure.prepare(entity, place);
  structure.link(entity);
  walks.arrived(entity);
}

/**
 * Moves the members from `first` up to `end` to `place`, which may not name any of them. Call it
 * inside `stack.scoped`.
 */
export function moveRange(
  base: number,
  list: Reorderable,
  first: Entity,
  end: Entity,
  place: number,
): void {
  pushRange(list, first, end);
  const { items, top } = list.core.stack;
  for (let i = base; i < top; i++) detach(list, items[i]);
  for (let i = base; i < top; i++) {
    attach(list, items[i], i === base ? place : placeAfter(items[i - 1]));
  }
}

export function swapMembers(list: Reorderable, a: Entity, b: Entity): void {
  list.core.lock.check();
  list.checkMember(a);
  list.checkMember(b);
  if (a === b) return;
  const afterA = list.structure.next(a);
  const afterB = list.structure.next(b);
  // Each goes before the other's successor, or before the other itself where they are neighbours.
  list.move(a, afterB === a ? b : afterB);
  list.move(b, afterA === b ? a : afterA);
}

export function reverse(list: Reorderable): void {
  list.core.lock.check();
  const first = list.structure.first();
  if (first === NONE || list.structure.next(first) === NONE) return;
  for (let e = first; e !== NONE;) {
    const next = list.structure.next(e);
    list.move(e, FRONT);
    e = next;
  }
}

/**
 * Sorts one list. It pushes the members on the world's stack, and above them the stack index of
 * each. It sorts those indexes, and only then relinks, so a comparator that throws has changed
 * nothing.
 */
export class Sorter implements Ordering {
  /**
   * The comparator of the sort in progress. It is reset afterwards, so that it is not kept alive.
   */
  private compare = byNumber;

  constructor(readonly list: Reorderable) {}

  /** Compares the members at two indexes of the stack. */
  isBefore(a: number, b: number): boolean {
    const { items } = this.list.core.stack;
    return orderOf(this.list, this.compare, items[a], items[b]) < 0;
  }

  sort(compare: Comparator<Entity>): void {
    const { core } = this.list;
    checkFunction("A comparator", compare);
    core.lock.check();
    this.compare = compare;
    try {
      core.stack.scoped(sortMembers, this);
    } finally {
      this.compare = byNumber;
    }
  }
}

function sortMembers(base: number, sorter: Sorter): void {
  const { list } = sorter;
  const { stack } = list.core;
  pushMembers(list);
  const indexes = stack.top;
  for (let i = base; i < indexes; i++) stack.push(i);
  stack.sort(indexes, sorter);

  // The stack has the members from `base` up, and their sorted indexes from `indexes` up.
  const end = stack.top;
  // An open walk skips the members that move, so move as few as possible while there is one. This
  // complements the index of each member that can stay.
  if (list.walks.count > 0) {
    markLongestIncreasingSubsequence(stack.reserve(2 * (end - indexes)), indexes, end);
  }
  const { items } = stack;
  // Complement those members too, so that the rest can be unlinked in list order.
  for (let i = indexes; i < end; i++) if (items[i] < 0) items[~items[i]] = ~items[~items[i]];
  for (let i = base; i < indexes; i++) if (items[i] > 0) detach(list, items[i]);
  for (let i = indexes, prev = NONE; i < end; i++) {
    const index = items[i];
    const entity = index < 0 ? ~items[~index] : items[index];
    if (index >= 0) attach(list, entity, placeAfter(prev));
    prev = entity;
  }
}
