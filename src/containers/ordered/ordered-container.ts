/**
 * The public methods that the five search trees and `SortedList` share, and the code that builds an
 * ordered container from its options. `SortedList` is here too, since it adds nothing to them.
 */
import { TREE_STRIDE } from "../../algorithms/trees/nodes.js";
import type { Tree } from "../../algorithms/trees/tree.js";
import { checkFunction } from "../../base/arguments.js";
import type { DeferredError } from "../../base/errors.js";
import {
  NONE,
  type Entity,
  type EntityCallback,
  type Visitor,
} from "../../world/entities/entity.js";
import { WalkIterator } from "../../world/queries/walks.js";
import type { Transaction } from "../../world/transactions/transaction.js";
import type { World } from "../../world/world.js";
import { doNothing, type ContainerInternals } from "../common/container-internals.js";
import {
  containerInternalsOf,
  type ContainerKind,
  type ContainerSetup,
} from "../common/container.js";
import type { CompositeKeyOptions } from "../keys/key-source.js";
import { checkKeyGiven, createKeys, readUnique, type KeyOptions } from "../keys/keys.js";
import { LookupContainer, requireMatcher, type LookupOptions } from "../keys/lookup-container.js";
import type { Comparator, LookupKey, ProbeComparator } from "../keys/lookup-structure.js";
import { KeyOrder } from "./key-order.js";
import { hintBefore, OrderedStructure, placeBefore } from "./ordered-structure.js";
import { SortedLinks } from "./sorted-links.js";

/** The options of the trees and of `SortedList`. */
export interface OrderedOptions<Key = number> extends LookupOptions<Key> {
  /** By default numbers ascend, strings go by code unit, and arrays part by part. */
  readonly compare?: Comparator<Key> | undefined;
}

/** The names of the options that every ordered container takes. */
export const ORDERED_OPTIONS = ["key", "reads", "compare", "unique"];

/**
 * Keeps its members in the order of their keys. Equal keys stay in the order of insertion, unless a
 * member is given an explicit place. A search is O(log n) in a tree, and O(n) in a `SortedList`. A
 * step to a neighbour is O(1).
 */
export abstract class OrderedContainer<Key = number> extends LookupContainer<Key, "ordered"> {
  readonly #internals = containerInternalsOf<OrderedStructure>(this);

  /**
   * Links an entity after all members with an equal key, unless it is a member already. Returns the
   * entity or, in a unique container, the member that holds its key. It costs one search.
   * @throws {HookworkError} `DEAD_ENTITY` if the entity has been destroyed.
   */
  override insert(entity: Entity): Entity {
    const internals = this.#internals;
    if (!internals.fastPath.canInsert(entity)) return internals.insert(entity);
    return internals.structure.linkIfFree(entity) || internals.fastPath.finishInsert(entity);
  }

  /** Unlinks a member, with no search. Returns false for any other entity. */
  override erase(entity: Entity): boolean {
    const internals = this.#internals;
    if (!internals.fastPath.canErase(entity)) return internals.erase(entity);
    internals.structure.unlink(entity);
    return internals.fastPath.finishErase(entity);
  }

  /** The first member whose key is not below `key`, or `NONE`. */
  lowerBound(key: LookupKey<Key>): Entity;
  lowerBound<Probe>(probe: Probe, compare: ProbeComparator<Probe, Key>): Entity;
  lowerBound(probe: unknown, compare?: unknown): Entity {
    return this.#internals.structure.bound(probe, compare, true);
  }

  /** The first member whose key is above `key`, or `NONE`. */
  upperBound(key: LookupKey<Key>): Entity;
  upperBound<Probe>(probe: Probe, compare: ProbeComparator<Probe, Key>): Entity;
  upperBound(probe: unknown, compare?: unknown): Entity {
    return this.#internals.structure.bound(probe, compare, false);
  }

  /** A safe walk over the members with keys from `low` to `high`, both included. */
  eachInRange(low: LookupKey<Key>, high: LookupKey<Key>, visit: Visitor): void;
  eachInRange<Arg>(low: LookupKey<Key>, high: LookupKey<Key>, visit: Visitor<Arg>, arg: Arg): void;
  eachInRange<Arg>(
    low: LookupKey<Key>,
    high: LookupKey<Key>,
    visit: Visitor<Arg>,
    arg?: Arg,
  ): void {
    const { structure, walks } = this.#internals;
    walks.each(structure.findRange(low, high, undefined), visit, arg as Arg, structure.rangeEnd);
  }

  /** A safe walk from the last member to the first. */
  eachReverse(visit: Visitor): void;
  eachReverse<Arg>(visit: Visitor<Arg>, arg: Arg): void;
  eachReverse<Arg>(visit: Visitor<Arg>, arg?: Arg): void {
    this.#internals.walks.each(this.last(), visit, arg as Arg, NONE, true);
  }

  /** As `eachReverse`, for `for...of`. */
  reversed(): IterableIterator<Entity> {
    return new WalkIterator(this.#internals.walks, this.last(), true);
  }

  /** Erases the members with keys from `low` to `high`, both included, and counts them. */
  eraseRange(low: LookupKey<Key>, high: LookupKey<Key>): number;
  eraseRange<Probe>(low: Probe, high: Probe, compare: ProbeComparator<Probe, Key>): number;
  eraseRange(low: unknown, high: unknown, compare?: unknown): number {
    return this.#disposeRange(low, high, compare, doNothing);
  }

  /** As `eraseRange`, and calls `dispose` on each erased member. A safe walk. */
  eraseRangeAndDispose(low: LookupKey<Key>, high: LookupKey<Key>, dispose: EntityCallback): number;
  eraseRangeAndDispose<Probe>(
    low: Probe,
    high: Probe,
    compare: ProbeComparator<Probe, Key>,
    dispose: EntityCallback,
  ): number;
  eraseRangeAndDispose(low: unknown, high: unknown, third: unknown, fourth?: unknown): number {
    // Count the arguments, or an undefined disposer would make the comparator pass for one.
    return arguments.length > 3
      ? this.#disposeRange(low, high, requireMatcher(third), fourth as EntityCallback)
      : this.#disposeRange(low, high, undefined, third as EntityCallback);
  }

  /** Erases the first member and returns it, or `NONE`. */
  popFirst(): Entity {
    const entity = this.first();
    this.erase(entity);
    return entity;
  }

  /** Erases the last member and returns it, or `NONE`. */
  popLast(): Entity {
    const entity = this.last();
    this.erase(entity);
    return entity;
  }

  /**
   * Places `entity` just before the member `at`, or last if that is `NONE`, with no search.
   * @throws {HookworkError} `WRONG_PLACE` if its key does not go there, unless the container is
   * unchecked.
   */
  insertBefore(at: Entity, entity: Entity): void {
    this.#internals.checkPlace(at);
    this.#internals.place(entity, placeBefore(at));
  }

  /** As `insertBefore`, after every member. */
  pushBack(entity: Entity): void {
    this.insertBefore(NONE, entity);
  }

  /** As `insertBefore`, before every member. */
  pushFront(entity: Entity): void {
    this.insertBefore(this.first(), entity);
  }

  /**
   * As `insert`, with no search if `entity` goes just before or just after the member `hint`. A
   * hint of `NONE` means the end. A bad hint costs only time.
   */
  insertNear(hint: Entity, entity: Entity): Entity {
    const internals = this.#internals;
    return internals.insert(entity, hint === NONE || internals.has(hint) ? hintBefore(hint) : NONE);
  }

  /**
   * Erases the member `old`, and gives its place to `entity`, with no search.
   * @throws {HookworkError} `WRONG_PLACE` if the key of `entity` does not go there.
   */
  replace(old: Entity, entity: Entity): void {
    const internals = this.#internals;
    internals.checkMember(old);
    if (entity === old) return;
    if (!internals.isRelinking(entity)) internals.checkLinkable(entity);
    internals.structure.checkReplacement(old, entity);
    internals.core.mutator.transact(replaceMember, internals, old, entity);
  }

  #disposeRange(low: unknown, high: unknown, compare: unknown, dispose: EntityCallback): number {
    // Check this first: if the disposer was passed as the comparator, the search would call it.
    checkFunction("A disposer", dispose);
    const internals = this.#internals;
    const first = internals.structure.findRange(low, high, compare);
    return internals.disposeFrom(first, undefined, dispose, internals.structure.rangeEnd);
  }
}

/**
 * A list that keeps itself in the order of its keys, for when most of them change a little in every
 * step: `sync()` is then O(n). It has no tree, so a search, and with it `insert`, is O(n) too.
 */
export class SortedList<Key = number> extends OrderedContainer<Key> {
  /** Adds a sorted list to the world, under a tag that nothing else there has. */
  constructor(world: World, tag: string, options: CompositeKeyOptions<OrderedOptions<Key>, Key>);
  constructor(world: World, tag: string, options: OrderedOptions<Key>);
  constructor(world: World, tag: string, options: OrderedOptions<Key>) {
    const kind = orderedKind("SortedList", options, () => undefined);
    super(world, tag, options, kind);
  }
}

/** Erases `old` and links `entity` in its place. If `entity` is refused, it puts `old` back. */
function replaceMember(
  { errors }: Transaction,
  container: ContainerInternals<OrderedStructure>,
  old: Entity,
  entity: Entity,
): void {
  const { structure, walks } = container;
  // Observers may erase the members after `old` too. An open walk keeps track of which is next.
  const walk = walks.open(structure.next(old));
  const { version } = structure;
  try {
    container.erase(old);
  } catch (error) {
    // If it was an observer that threw, `old` has been erased all the same.
    errors.keep(error);
  }
  // If observers have made other changes, the key may no longer fit, so the place is only a hint.
  const place = (structure.version === version + 1 ? placeBefore : hintBefore)(walk.upcoming);
  if (!container.has(old) && !tryToPlace(container, entity, place, errors)) {
    tryToPlace(container, old, place, errors);
  }
  walks.close(walk);
}

/** Places an entity, keeps what that throws in `errors`, and returns whether it is a member. */
function tryToPlace(
  container: ContainerInternals,
  entity: Entity,
  place: number,
  errors: DeferredError,
): boolean {
  try {
    container.place(entity, place);
  } catch (error) {
    errors.keep(error);
  }
  return container.has(entity);
}

/** Makes a container's tree over its nodes, if it has a tree. `label` is for error messages. */
type TreeFactory = (nodes: Int32Array, label: string) => Tree | undefined;

/**
 * Checks the `key`, `compare` and `reads` options, and makes the links that they describe. With no
 * `key`, the members are ordered by their entity numbers.
 */
export function buildLinks(
  setup: ContainerSetup,
  options: KeyOptions,
  createTree: TreeFactory,
): SortedLinks {
  const { compare } = options;
  if (compare !== undefined) checkFunction(`The compare option of ${setup.label}`, compare);
  const keys = createKeys(setup, options, compare !== undefined);
  const nodes = setup.hook.linkArray(TREE_STRIDE);
  const order = new KeyOrder(keys, compare as Comparator<unknown> | undefined);
  return new SortedLinks(nodes, createTree(nodes, setup.label), order);
}

/** Describes an ordered container that has keys and no priorities, which is any but a `Treap`. */
export function orderedKind(
  name: string,
  options: KeyOptions,
  createTree: TreeFactory,
): ContainerKind<OrderedStructure> {
  return {
    name,
    options: ORDERED_OPTIONS,
    build(setup) {
      checkKeyGiven(setup, options);
      const links = buildLinks(setup, options, createTree);
      return new OrderedStructure(setup, links, readUnique(setup, options));
    },
  };
}
