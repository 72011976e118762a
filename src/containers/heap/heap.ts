/**
 * A priority queue, and the example to follow when adding a kind of container. A kind has three
 * layers:
 *
 * - The algorithm, `QuadHeap`, rewires bare typed arrays and knows nothing of worlds.
 * - The structure, `HeapStructure`, applies the algorithm to entities. It may trust its arguments.
 * - The public class, `Heap`, checks the options and adds the methods that are its own.
 *
 * The base classes supply the rest: checks of arguments, hooks, `where`, observers, safe walks,
 * cursors and disposal.
 */
import { QuadHeap } from "../../algorithms/heaps/quad-heap.js";
import { broken } from "../../base/errors.js";
import type { StateStream } from "../../base/state-stream.js";
import type { AnyComponent } from "../../world/components/component.js";
import { NONE, type Entity, type EntityCallback } from "../../world/entities/entity.js";
import type { World } from "../../world/world.js";
import { containerInternalsOf, type ContainerOptions } from "../common/container.js";
import type { ContainerMembership } from "../common/context.js";
import { AscendingStructure, type HealthReport } from "../common/structure.js";
import { addComponentInputs, type KeyOf } from "../keys/key-source.js";
import { KeyedContainer } from "../keys/keyed-container.js";
import { drain, Priorities, type PriorityStructure } from "../keys/priority-queue.js";

/** The options of a `Heap`. */
export interface HeapOptions extends ContainerOptions {
  /** The lowest is on top. Equal priorities keep the order in which they were set. */
  readonly priority: KeyOf<number>;
  /** The components that `priority` reads, if it is a function. */
  readonly reads?: readonly AnyComponent[] | undefined;
}

/**
 * A priority queue from which any member can be erased, or given a new priority, in O(log n). A
 * walk visits the members in the order of their entity numbers, not of their priorities.
 */
export class Heap extends KeyedContainer {
  readonly #internals = containerInternalsOf<HeapStructure>(this);

  /** Adds a heap to the world, under a tag that nothing else there has. */
  constructor(world: World, tag: string, options: HeapOptions) {
    super(world, tag, options, {
      name: "Heap",
      options: ["priority", "reads"],
      build(setup) {
        // These two add to `setup.inputs`, which is how `world.set` knows to update a priority.
        const priorities = new Priorities(setup, options.priority);
        addComponentInputs(setup, options.reads);
        // The hook holds one integer for each entity: its position in the heap.
        return new HeapStructure(setup.membership, setup.hook.linkArray(1), priorities);
      },
    });
  }

  // Overriding `insert` and `erase` is optional, and only for speed. Each kind has its own copy of
  // these lines so that V8 sees one class of structure in them, and inlines it. See `FastPath`.

  /**
   * Queues an entity, unless it is a member already, and returns it. O(log n).
   * @throws {HookworkError} `DEAD_ENTITY` if it has been destroyed.
   */
  override insert(entity: Entity): Entity {
    const internals = this.#internals;
    if (!internals.fastPath.canInsert(entity)) return internals.insert(entity);
    internals.structure.prepareAndLink(entity);
    return internals.fastPath.finishInsert(entity);
  }

  /** Unlinks a member. Returns false for any other entity. O(log n). */
  override erase(entity: Entity): boolean {
    const internals = this.#internals;
    if (!internals.fastPath.canErase(entity)) return internals.erase(entity);
    internals.structure.unlink(entity);
    return internals.fastPath.finishErase(entity);
  }

  /**
   * The member with the lowest priority, or `NONE`. O(1), plus O(log n) for each member that has
   * been inserted since the previous call.
   */
  top(): Entity {
    return this.#internals.structure.top();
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
}

/**
 * Keeps a heap's members in a `QuadHeap` by priority. That has no order to walk in, so they are
 * also in the base class's set, `members`, which is walked by entity number.
 */
export class HeapStructure extends AscendingStructure implements PriorityStructure {
  /** Chooses the codec that saves and loads it. */
  readonly savedAs = "heap";
  private readonly heap: QuadHeap;

  constructor(
    private readonly membership: ContainerMembership,
    positions: Int32Array,
    readonly priorities: Priorities,
  ) {
    super(membership.core.capacity);
    this.heap = new QuadHeap(positions, priorities.heapKeys);
  }

  // An insertion or an update has two steps. The first stages the priority: it may run user code
  // and throw, but changes nothing. The second cannot fail. When one call changes several
  // containers, the world prepares them all first, and so the call is all or nothing.

  prepare(entity: Entity): void {
    this.priorities.stage(entity);
  }

  link(entity: Entity): void {
    this.priorities.commit(entity);
    this.members.add(entity);
    this.heap.link(entity);
  }

  /** `prepare` and `link` in one, for the fast path, where no other container is involved. */
  prepareAndLink(entity: Entity): void {
    this.priorities.stageAndCommit(entity);
    this.members.add(entity);
    // Without `| 0`, V8 converts the entity to a double and back. The heap benchmark guards this.
    this.heap.link(entity | 0);
  }

  unlink(entity: Entity): void {
    this.members.delete(entity);
    this.heap.unlink(entity);
  }

  prepareUpdate(entity: Entity): void {
    this.priorities.stage(entity);
  }

  commitUpdate(entity: Entity): void {
    if (!this.priorities.hasChanged(entity)) return;
    this.priorities.commit(entity);
    this.heap.update(entity);
  }

  /** Stages every priority before it commits any, so that a bad one changes nothing. */
  sync(): void {
    for (let e = this.first(); e !== NONE; e = this.next(e)) this.prepareUpdate(e);
    for (let e = this.first(); e !== NONE; e = this.next(e)) this.commitUpdate(e);
  }

  top(): Entity {
    return this.heap.top();
  }

  // These three are the `PriorityStructure` interface, which `drain` and `cloneFrom` use.

  topIfDue(): Entity {
    return this.heap.topUpTo(this.priorities.staged);
  }

  collectDue(out: Int32Array, offset: number): number {
    return this.heap.collectUpTo(this.priorities.staged, out, offset);
  }

  requeue(entity: Entity): void {
    this.priorities.requeue(entity);
    this.heap.update(entity);
  }

  /** Records or restores the state for a snapshot. The hook transfers the positions. */
  transferState(stream: StateStream): void {
    this.members.transferState(stream, stream.rows);
    this.priorities.transferState(stream);
    this.heap.transferState(stream);
  }

  reportHealth(): HealthReport {
    // Each node has four children.
    let depth = 0;
    for (let room = 0; room < this.membership.size; depth++) room = 4 * room + 1;
    return { label: "depth", value: depth };
  }

  check(): void {
    for (let e = this.first(); e !== NONE; e = this.next(e)) {
      if (!this.heap.isSoundAt(e)) broken(this.membership.label, `entity ${e} is out of place`);
    }
  }
}
