import { TreapTree } from "../../algorithms/trees/treap.js";
import type { Tree } from "../../algorithms/trees/tree.js";
import type { StateStream } from "../../base/state-stream.js";
import { NONE, type Entity, type EntityCallback } from "../../world/entities/entity.js";
import type { Walks } from "../../world/queries/walks.js";
import type { World } from "../../world/world.js";
import { containerInternalsOf, type ContainerSetup } from "../common/container.js";
import type { CompositeKeyOptions, KeyOf } from "../keys/key-source.js";
import { readUnique } from "../keys/keys.js";
import type { LookupKey, ProbeComparator } from "../keys/lookup-structure.js";
import { drain, Priorities, type PriorityStructure } from "../keys/priority-queue.js";
import { buildLinks, ORDERED_OPTIONS, type OrderedOptions } from "./ordered-container.js";
import { OrderedStructure } from "./ordered-structure.js";
import { SearchTree } from "./search-trees.js";
import type { SortedLinks } from "./sorted-links.js";

/** The options of a `Treap`. `compare` orders keys, never priorities. */
export interface TreapOptions<Key = number> extends Omit<OrderedOptions<Key>, "key"> {
  /** As in any tree, but by default the entity's number. */
  readonly key?: KeyOf<Key> | undefined;
  /** The lowest is on top. Equal priorities keep the order in which they were set. */
  readonly priority: KeyOf<number>;
}

/** A search tree by key and a priority queue at once. O(log n), for any keys and priorities. */
export class Treap<Key = number> extends SearchTree<Key> {
  readonly #internals = containerInternalsOf<TreapStructure>(this);

  /** Adds a treap to the world, under a tag that nothing else there has. */
  constructor(world: World, tag: string, options: CompositeKeyOptions<TreapOptions<Key>, Key>);
  constructor(world: World, tag: string, options: TreapOptions<Key>);
  constructor(world: World, tag: string, options: TreapOptions<Key>) {
    super(world, tag, options, {
      name: "Treap",
      options: [...ORDERED_OPTIONS, "priority"],
      build(setup) {
        const priorities = new Priorities(setup, options.priority);
        const createTree = (nodes: Int32Array): Tree => new TreapTree(nodes, priorities.heapKeys);
        const links = buildLinks(setup, options, createTree);
        return new TreapStructure(setup, links, readUnique(setup, options), priorities);
      },
    });
  }

  /** The member with the lowest priority, or `NONE`. O(1). */
  top(): Entity {
    return this.#internals.structure.tree.top();
  }

  /** Erases the top member and returns it, or `NONE`. O(log n). */
  pop(): Entity {
    const entity = this.top();
    this.erase(entity);
    return entity;
  }

  /**
   * Pops and disposes of the members whose priority is at most `limit`, in order, and counts them.
   * A member that `dispose` inserts, or gives a new priority, waits for the next call. O(log n) for
   * each.
   */
  drain(limit: number, dispose: EntityCallback): number {
    return drain(this.#internals, limit, dispose);
  }

  /**
   * The member with the lowest priority among those with keys from `low` to `high` inclusive, or
   * `NONE`. O(log n).
   */
  topInRange(low: LookupKey<Key>, high: LookupKey<Key>): Entity;
  topInRange<Probe>(low: Probe, high: Probe, compare: ProbeComparator<Probe, Key>): Entity;
  topInRange(low: unknown, high: unknown, compare?: unknown): Entity {
    return this.#internals.structure.topInRange(low, high, compare);
  }
}

/**
 * An ordered structure that also keeps a priority for each member. Priorities are staged and
 * committed together with keys, but a new priority never changes a member's position.
 */
export class TreapStructure extends OrderedStructure implements PriorityStructure {
  readonly tree: TreapTree;

  constructor(
    setup: ContainerSetup,
    links: SortedLinks,
    isUnique: boolean,
    readonly priorities: Priorities,
  ) {
    super(setup, links, isUnique);
    this.tree = links.tree as TreapTree;
  }

  topInRange(low: unknown, high: unknown, matcher: unknown): Entity {
    const first = this.findRange(low, high, matcher);
    return first === NONE ? NONE : this.tree.minBetween(first, this.links.before(this.rangeEnd));
  }

  topIfDue(): Entity {
    const top = this.tree.top();
    return this.priorities.isDue(top) ? top : NONE;
  }

  collectDue(out: Int32Array, offset: number): number {
    return this.tree.collectUpTo(this.priorities.staged, out, offset);
  }

  requeue(entity: Entity): void {
    this.priorities.requeue(entity);
    this.tree.update(entity);
  }

  override link(entity: Entity): void {
    this.priorities.commit(entity);
    super.link(entity);
  }

  override commitUpdate(entity: Entity, walks: Walks): void {
    super.commitUpdate(entity, walks);
    this.commitPriority(entity);
  }

  override beforeSyncMoves(): void {
    for (let e = this.first(); e !== NONE; e = this.next(e)) this.commitPriority(e);
  }

  override transferState(stream: StateStream): void {
    super.transferState(stream);
    this.priorities.transferState(stream);
  }

  protected override stage(entity: Entity): void {
    this.priorities.stage(entity);
    super.stage(entity);
  }

  /** Commits a member's staged priority. If that is unchanged, it keeps its order among equals. */
  private commitPriority(entity: Entity): void {
    if (!this.priorities.hasChanged(entity)) return;
    this.priorities.commit(entity);
    this.tree.update(entity);
  }
}
