import type { AnyComponent } from "../../world/components/component.js";
import type { Entity, EntityCallback } from "../../world/entities/entity.js";
import type { World } from "../../world/world.js";
import { containerInternalsOf, type ContainerOptions } from "../common/container.js";
import { addComponentInputs, type KeyOf } from "../keys/key-source.js";
import { KeyedContainer } from "../keys/keyed-container.js";
import { drain, Priorities } from "../keys/priority-queue.js";
import { HeapStructure } from "./heap-structure.js";

/** The options of a `Heap`. */
export interface HeapOptions extends ContainerOptions {
  /** The lowest is on top. Equal priorities keep the order in which they were set. */
  readonly priority: KeyOf<number>;
  /** The components that a function reads. */
  readonly reads?: readonly AnyComponent[] | undefined;
}

/**
 * A priority queue from which any member can be erased, or given a new priority, in O(log n). It
 * is walked in ascending numbers, not by priority.
 */
export class Heap extends KeyedContainer {
  readonly #internals = containerInternalsOf<HeapStructure>(this);

  /** Adds a heap to the world, under a tag that nothing else there has. */
  constructor(world: World, tag: string, options: HeapOptions) {
    super(world, tag, options, {
      name: "Heap",
      options: ["priority", "reads"],
      build(membership, hook, reads) {
        const priorities = new Priorities(membership, options.priority, reads);
        addComponentInputs(membership.core, membership.label, options.reads, reads);
        return new HeapStructure(membership, hook.linkArray(1), priorities);
      },
    });
  }

  /**
   * Queues an entity, unless it is a member already, and returns it. O(log n).
   * @throws {HookworkError} `DEAD_ENTITY` if it has been destroyed.
   */
  override insert(entity: Entity): Entity {
    const internals = this.#internals;
    if (!internals.fastPath.canInsert(entity)) return internals.insert(entity);
    internals.structure.linkNow(entity);
    return internals.fastPath.finishInsert(entity);
  }

  /** Unlinks a member. Returns false for any other entity. O(log n). */
  override erase(entity: Entity): boolean {
    const internals = this.#internals;
    if (!internals.fastPath.canErase(entity)) return internals.erase(entity);
    internals.structure.unlink(entity);
    return internals.fastPath.finishErase(entity);
  }

  /** The member with the lowest priority, or `NONE`. O(1), after O(log n) for each newcomer. */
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
   * One that `dispose` queues, or gives a new priority, waits for the next call. O(log n) for each.
   */
  drain(limit: number, dispose: EntityCallback): number {
    return drain(this.#internals, limit, dispose);
  }
}
