import { checkFunction, refuse } from "../../base/arguments.js";
import { fail } from "../../base/errors.js";
import { NONE, type Entity, type EntityCallback } from "../../world/entities/entity.js";
import { checkOwn } from "../../world/membership/terms.js";
import type { World } from "../../world/world.js";
import { doNothing } from "../common/container-internals.js";
import { Container, containerInternalsOf, type ContainerOptions } from "../common/container.js";
import type { ContainerMembership } from "../common/context.js";
import type { HookInternals } from "../common/hook-internals.js";
import type { Comparator } from "../keys/lookup-structure.js";
import { byNumber, differenceOf, firstDifference, orderOf, type Equality } from "./comparisons.js";
import { moveRange, reverse, Sorter, swapMembers } from "./reorder.js";
import {
  BACK,
  FRONT,
  placeAfter,
  type ListInternals,
  type SequenceStructure,
} from "./sequence-structure.js";
import { Splicer } from "./splicer.js";
import { assign, insertRange, merge, splice, swap } from "./transfers.js";

/**
 * What `List` and `ForwardList` have in common: they keep their members in the order that you give.
 * Placing an entity that is a member already moves it. A range is given by its first and last
 * members, both included. The costs here are those of a `List`; a `ForwardList` adds a linear
 * search wherever it needs the member before a given one.
 */
export abstract class SequenceContainer extends Container {
  readonly #internals = containerInternalsOf<SequenceStructure>(this);
  readonly #stack = this.#internals.core.stack;
  readonly #sorter = new Sorter(this.#internals);
  /** One for each list that entities have come from, kept so that a transfer allocates nothing. */
  readonly #splicers = new Map<ListInternals | undefined, Splicer>();

  /** @internal */
  protected constructor(
    world: World,
    tag: string,
    options: ContainerOptions,
    name: string,
    LinkStructure: new (membership: ContainerMembership, hook: HookInternals) => SequenceStructure,
  ) {
    super(world, tag, options, {
      name,
      options: [],
      build: ({ membership, hook }) => new LinkStructure(membership, hook),
    });
  }

  /**
   * Appends an entity, unless it is a member already, and returns it. O(1).
   * @throws {HookworkError} `DEAD_ENTITY` if it has been destroyed.
   */
  override insert(entity: Entity): Entity {
    const list = this.#internals;
    if (!list.fastPath.canInsert(entity)) return list.insert(entity);
    list.structure.linkAt(entity, BACK);
    return list.fastPath.finishInsert(entity);
  }

  /** Unlinks a member. Returns false for any other entity. O(1). */
  override erase(entity: Entity): boolean {
    const list = this.#internals;
    if (!list.fastPath.canErase(entity)) return list.erase(entity);
    list.structure.unlink(entity);
    return list.fastPath.finishErase(entity);
  }

  /** Erases every member. O(n). */
  override clear(): void {
    const list = this.#internals;
    const { structure, fastPath } = list;
    if (!fastPath.isAvailable()) return super.clear();
    // The links can all be dropped at the end, because queries read only the membership.
    for (let e = structure.first(); e !== NONE; e = structure.next(e)) fastPath.finishErase(e);
    structure.unlinkAll();
  }

  /**
   * Moves `entity` to the back, linking it first if it is not a member. O(1).
   * @throws {HookworkError} `DEAD_ENTITY` if it has been destroyed.
   */
  pushBack(entity: Entity): void {
    this.#place(entity, BACK);
  }

  /** As `pushBack`, to the front. O(1). */
  pushFront(entity: Entity): void {
    this.#place(entity, FRONT);
  }

  /**
   * Places `entity` just after the member `at`, or at the front if that is `NONE`. O(1).
   * @throws {HookworkError} `NOT_A_MEMBER` for `at`.
   */
  insertAfter(at: Entity, entity: Entity): void {
    this.#internals.checkPlace(at);
    this.#place(entity, placeAfter(at));
  }

  /** Erases the first member and returns it, or `NONE`. O(1). */
  popFront(): Entity {
    const entity = this.first();
    this.erase(entity);
    return entity;
  }

  /** As `popFront`, and disposes of it. O(1). */
  popFrontAndDispose(dispose: EntityCallback): Entity {
    const entity = this.first();
    this.eraseAndDispose(entity, dispose);
    return entity;
  }

  /**
   * Places `entities`, in order, before the member `at`, or at the back if that is `NONE`. All are
   * checked before any is placed. Linear in their number.
   */
  insertRange(at: Entity, entities: Iterable<Entity>): void {
    this.#stack.scoped(insertRange, this.#splicerFrom(undefined), at, entities);
  }

  /** Makes `entities` the members, in order. Linear in their number and in the list's size. */
  assign(entities: Iterable<Entity>): void {
    this.assignAndDispose(entities, doNothing);
  }

  /** As `assign`, at the same cost, and then disposes of those that left. */
  assignAndDispose(entities: Iterable<Entity>, dispose: EntityCallback): void {
    this.#stack.scoped(assign, this.#splicerFrom(undefined), entities, dispose);
  }

  /**
   * Erases the members from `first` to `last`, and counts them. Linear in that count.
   * @throws {HookworkError} `INVALID_ARGUMENT` if `last` comes before `first`.
   */
  eraseRange(first: Entity, last: Entity): number {
    return this.eraseRangeAndDispose(first, last, doNothing);
  }

  /** As `eraseRange`, at the same cost, and disposes of each. A safe walk. */
  eraseRangeAndDispose(first: Entity, last: Entity, dispose: EntityCallback): number {
    const list = this.#internals;
    return list.disposeFrom(first, undefined, dispose, endOfRange(list, first, last));
  }

  /** Erases all but the first of each run of equal members, and counts those erased. O(n). */
  unique(equal: Equality): number {
    return this.uniqueAndDispose(equal, doNothing);
  }

  /** As `unique`, and disposes of each, once all have been compared. A safe walk. O(n). */
  uniqueAndDispose(equal: Equality, dispose: EntityCallback): number {
    return this.#stack.scoped(eraseRepeats, this.#internals, equal, dispose);
  }

  /**
   * Moves members of `other`, which may be this list, to before the member `at`, or to the back if
   * that is `NONE`: all of them, or `first` alone, or those from `first` to `last`. Returns how
   * many moved, and is linear in that.
   * @throws {HookworkError} `INVALID_ARGUMENT` if `last` precedes `first`, or `at` is in the range.
   */
  splice(
    at: Entity,
    other: SequenceContainer,
    first?: Entity,
    last: Entity | undefined = first,
  ): number {
    const source = internalsOfList(other);
    const splicer = this.#splicerFrom(source);
    this.#internals.checkPlace(at);
    if (last === undefined)
      return this.#stack.scoped(splice, splicer, source, at, other.first(), NONE);
    if (first === undefined) refuse("The start of a range that has an end", "a member", first);
    return this.#stack.scoped(splice, splicer, source, at, first, endOfRange(source, first, last));
  }

  /**
   * Moves every member of `other` into this list. If both were sorted the result is too, and among
   * equals this list's own members come first. O(n + m).
   */
  merge(other: SequenceContainer, compare: Comparator<Entity>): void {
    const source = internalsOfList(other);
    this.#stack.scoped(merge, this.#splicerFrom(source), source, compare);
  }

  /** Exchanges the contents of two lists. O(n + m), since each entity's membership must change. */
  swap(other: SequenceContainer): void {
    const back = this.#splicerFrom(internalsOfList(other));
    this.#stack.scoped(swap, other.#splicerFrom(this.#internals), back);
  }

  /**
   * Exchanges the places of two members. O(1).
   * @throws {HookworkError} `NOT_A_MEMBER`.
   */
  swapMembers(a: Entity, b: Entity): void {
    swapMembers(this.#internals, a, b);
  }

  /** A stable sort. If `compare` throws, nothing has changed. O(n log n), and O(n) if sorted. */
  sort(compare: Comparator<Entity>): void {
    this.#sorter.sort(compare);
  }

  /** Reverses the order. O(n). */
  reverse(): void {
    reverse(this.#internals);
  }

  /**
   * Moves the first `count` members to the back or, if it is negative, that many of the last to the
   * front. Linear in `count`, which is taken modulo the size.
   */
  rotate(count: number): void {
    const list = this.#internals;
    const { structure, membership } = list;
    list.core.lock.check();
    if (!Number.isInteger(count)) refuse(`The rotation of ${list.label}`, "a whole number", count);
    const steps = membership.size === 0 ? 0 : Math.abs(count) % membership.size;
    if (steps === 0) return;
    if (count < 0) this.#stack.scoped(moveRange, list, structure.startOfLast(steps), NONE, FRONT);
    else for (let i = 0; i < steps; i++) list.move(structure.first(), BACK);
  }

  /** Whether both lists have equal members, by default the same ones, in the same order. O(n). */
  equals(other: SequenceContainer, equal: Equality = isSame): boolean {
    const list = this.#internals;
    const second = internalsOfList(other);
    checkFunction("A test of equality", equal);
    if (list.membership.size !== second.membership.size) return false;
    return second.core.lock.run(firstDifference<Equality>, list, second, differenceOf, equal) === 0;
  }

  /** Orders two lists as a dictionary does, by default by entity number: -1, 0 or 1. O(n). */
  compare(other: SequenceContainer, compare: Comparator<Entity> = byNumber): number {
    const list = this.#internals;
    const second = internalsOfList(other);
    checkFunction("A comparator", compare);
    const { lock } = second.core;
    const order = lock.run(firstDifference<typeof compare>, list, second, orderOf, compare);
    return order || Math.sign(list.membership.size - second.membership.size);
  }

  /** Links an entity at `place`, by the fast path if it can, or moves a member there. */
  #place(entity: Entity, place: number): void {
    const list = this.#internals;
    if (!list.fastPath.canInsert(entity)) return list.place(entity, place);
    list.structure.linkAt(entity, place);
    list.fastPath.finishInsert(entity);
  }

  /**
   * The splicer from `source` into this list. Throws if the world is locked, or `source` is in
   * another.
   */
  #splicerFrom(source: ListInternals | undefined): Splicer {
    const { core } = this.#internals;
    core.lock.check();
    if (source !== undefined) checkOwn(core, source.membership);
    let splicer = this.#splicers.get(source);
    if (splicer === undefined)
      this.#splicers.set(source, (splicer = new Splicer(this.#internals, source)));
    return splicer;
  }
}

const isSame: Equality = (a, b) => a === b;

/**
 * Erases and disposes of each member that equals the latest one that was kept, and counts them. It
 * makes every comparison first. Call it through `stack.scoped`.
 */
function eraseRepeats(
  base: number,
  list: ListInternals,
  equal: Equality,
  dispose: EntityCallback,
): number {
  checkFunction("A disposer", dispose);
  checkFunction("A test of equality", equal);
  const { structure, core } = list;
  for (let kept = NONE, e = structure.first(); e !== NONE; e = structure.next(e)) {
    if (kept !== NONE && core.lock.run(equal, kept, e)) core.stack.push(e);
    else kept = e;
  }
  return list.disposeStacked(base, dispose);
}

/** Checks the range from `first` to `last`, both included, and returns the member after it. */
function endOfRange(list: ListInternals, first: Entity, last: Entity): Entity {
  const { structure } = list;
  // The range from `first()` to `last()` is valid even in an empty list.
  if (first === NONE && last === NONE && list.membership.size === 0) return NONE;
  list.checkMember(first);
  list.checkMember(last);
  for (let e = first; e !== NONE; e = structure.next(e)) if (e === last) return structure.next(e);
  fail(
    "INVALID_ARGUMENT",
    `${list.label}: a range cannot run from entity ${first} to entity ${last}, which comes ` +
      `before it. Give the earlier one first.`,
  );
}

/** The internals of an argument that must be a list. */
function internalsOfList(list: SequenceContainer): ListInternals {
  if (list instanceof SequenceContainer) return containerInternalsOf(list);
  refuse("The other list", "a List or a ForwardList", list);
}
