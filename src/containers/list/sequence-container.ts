import { checkFunction, refuse } from "../../base/arguments.js";
import { NONE, type Entity, type EntityCallback } from "../../world/entities/entity.js";
import { checkOwn } from "../../world/membership/terms.js";
import type { World } from "../../world/world.js";
import { Container, containerInternalsOf, type ContainerOptions } from "../common/container.js";
import type { ContainerMembership } from "../common/context.js";
import type { HookInternals } from "../common/hook-internals.js";
import { doNothing } from "../common/container-internals.js";
import type { Comparator } from "../ordered/key-order.js";
import {
  areEqual,
  byNumber,
  compareLists,
  isSame,
  pushRepeats,
  type Equality,
} from "./comparisons.js";
import { endOfRange } from "./ranges.js";
import { reverse, rotate, swapMembers } from "./reorder.js";
import { Route } from "./splicer.js";
import {
  BACK,
  FRONT,
  placeAfter,
  type ListLinkage,
  type SequenceStructure,
} from "./sequence-structure.js";
import { Sorter } from "./sorter.js";
import { assign, insertRange, merge, splice, swap } from "./transfers.js";

/**
 * Members in the order that you give: what `List` and `ForwardList` have in common. Placing a member
 * moves it. A range is two members, both included. The costs here are those of a `List`; a
 * `ForwardList` adds a linear search wherever it needs the member before a given one.
 */
export abstract class SequenceContainer extends Container {
  readonly #internals = containerInternalsOf<SequenceStructure>(this);
  readonly #sorter = new Sorter(this.#internals);
  readonly #routes = new Map<ListLinkage | undefined, Route>();

  /** @internal */
  protected constructor(
    world: World,
    tag: string,
    options: ContainerOptions,
    name: string,
    Links: new (membership: ContainerMembership, hook: HookInternals) => SequenceStructure,
  ) {
    super(world, tag, options, {
      name,
      options: [],
      build: (membership, hook) => ({ structure: new Links(membership, hook), stores: [] }),
    });
  }

  /**
   * Appends an entity, unless it is a member already, and returns it. O(1).
   * @throws {HookworkError} `DEAD_ENTITY` if it has been destroyed.
   */
  override insert(entity: Entity): Entity {
    const internals = this.#internals;
    if (!internals.fastPath.canInsert(entity)) return internals.insert(entity);
    internals.structure.linkAt(entity, BACK);
    return internals.fastPath.finishInsert(entity);
  }

  /** Unlinks a member. Returns false for any other entity. O(1). */
  override erase(entity: Entity): boolean {
    const internals = this.#internals;
    if (!internals.fastPath.canErase(entity)) return internals.erase(entity);
    internals.structure.unlink(entity);
    return internals.fastPath.finishErase(entity);
  }

  /** Erases every member. O(n). */
  override clear(): void {
    const internals = this.#internals;
    const { structure } = internals;
    if (!internals.fastPath.isAvailable()) return super.clear();
    // Queries may hear of each, but they read only the membership.
    for (let e = structure.first(); e !== NONE; e = structure.next(e))
      internals.fastPath.finishErase(e);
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
    insertRange(this.#routeFrom(undefined), at, entities);
  }

  /** Makes `entities` the members, in order. Linear in their number and in the list's size. */
  assign(entities: Iterable<Entity>): void {
    this.assignAndDispose(entities, doNothing);
  }

  /** As `assign`, at the same cost, and then disposes of those that left. */
  assignAndDispose(entities: Iterable<Entity>, dispose: EntityCallback): void {
    assign(this.#routeFrom(undefined), entities, dispose);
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
    const list = this.#internals;
    const { stack } = list.core;
    checkFunction("A disposer", dispose);
    const base = stack.top;
    try {
      pushRepeats(list, equal);
      return list.disposeStacked(base, dispose);
    } finally {
      stack.top = base;
    }
  }

  /**
   * Moves members of `other`, which may be this list, to before the member `at`, or to the back if
   * that is `NONE`: all of them, or `first` alone, or those from `first` to `last`. Returns how many
   * moved, and is linear in that.
   * @throws {HookworkError} `INVALID_ARGUMENT` if `last` precedes `first`, or `at` is in the range.
   */
  splice(
    at: Entity,
    other: SequenceContainer,
    first?: Entity,
    last: Entity | undefined = first,
  ): number {
    const source = linkageOfList(other);
    const route = this.#routeFrom(source);
    this.#internals.checkPlace(at);
    if (last === undefined) return splice(route, source, at, other.first(), NONE);
    if (first === undefined) refuse("The start of a range that has an end", "a member", first);
    return splice(route, source, at, first, endOfRange(source, first, last));
  }

  /**
   * Moves every member of `other` into this list. If both were sorted, it is too, and among equals
   * its own come first. O(n + m).
   */
  merge(other: SequenceContainer, compare: Comparator<Entity>): void {
    const source = linkageOfList(other);
    merge(this.#routeFrom(source), source, compare);
  }

  /** Exchanges the contents of two lists. O(n + m), since each entity knows its container. */
  swap(other: SequenceContainer): void {
    const back = this.#routeFrom(linkageOfList(other));
    swap(other.#routeFrom(this.#internals), back);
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
    rotate(this.#internals, count);
  }

  /** Whether both lists have equal members, by default the same ones, in the same order. O(n). */
  equals(other: SequenceContainer, equal: Equality = isSame): boolean {
    return areEqual(this.#internals, linkageOfList(other), equal);
  }

  /** Orders two lists as a dictionary does, by default by entity number: -1, 0 or 1. O(n). */
  compare(other: SequenceContainer, compare: Comparator<Entity> = byNumber): number {
    return compareLists(this.#internals, linkageOfList(other), compare);
  }

  #place(entity: Entity, place: number): void {
    const internals = this.#internals;
    if (!internals.fastPath.canInsert(entity)) return internals.place(entity, place);
    internals.structure.linkAt(entity, place);
    internals.fastPath.finishInsert(entity);
  }

  /** The way in from `source`. Throws unless entities may take it now. */
  #routeFrom(source: ListLinkage | undefined): Route {
    const { core } = this.#internals;
    core.lock.check();
    if (source !== undefined) checkOwn(core, source.membership);
    let route = this.#routes.get(source);
    if (route === undefined) this.#routes.set(source, (route = new Route(this.#internals, source)));
    return route;
  }
}

function linkageOfList(list: SequenceContainer): ListLinkage {
  if (list instanceof SequenceContainer) return containerInternalsOf(list);
  refuse("The other list", "a List or a ForwardList", list);
}
