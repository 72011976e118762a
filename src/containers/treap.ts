import { TREE_STRIDE } from "../links/tree.js";
import { checkFunction, refuse } from "../world/arguments.js";
import type { AnyComponent } from "../world/component.js";
import type { Entity, EntityCallback } from "../world/entity.js";
import type { Membership } from "../world/membership.js";
import { INDEX } from "../world/parts.js";
import type { World } from "../world/world.js";
import type { ContainerOptions } from "./container.js";
import type { HookState } from "./hook-state.js";
import { KeySource, readComponents, type KeyOf } from "./key-source.js";
import { KeyedContainer, type Read } from "./keyed-container.js";
import { Keys, PROBE, type Comparator } from "./keys.js";
import type { Linkage } from "./linkage.js";
import { TreapStructure } from "./treap-structure.js";

export interface TreapOptions<Key = number> extends ContainerOptions {
  /** The lowest is on top. Equal priorities keep the order in which they were set. */
  readonly priority: KeyOf<number>;
  /** What the treap is ordered by: by default, the entity's number. */
  readonly key?: KeyOf<Key>;
  /** The components that a `key` or `priority` function reads. */
  readonly reads?: readonly AnyComponent[];
  /** Orders keys, never priorities. By default numbers ascend, and strings go by code unit. */
  readonly compare?: Comparator<Key>;
  /** Whether no two members may have equal keys. False by default. */
  readonly unique?: boolean;
}

/** A search tree by key and a priority queue at once. O(log n), whatever the keys and priorities. */
export class Treap<Key = number> extends KeyedContainer {
  declare readonly [INDEX]: Linkage<TreapStructure>;

  constructor(world: World, tag: string, options: TreapOptions<Key>) {
    super(world, tag, options, {
      name: "Treap",
      options: ["priority", "key", "reads", "compare", "unique"],
      build: (membership, hook, reads) => build(membership, hook, reads, options),
    });
  }

  /** The member with the lowest priority, or `NONE`. O(1). */
  top(): Entity {
    return this[INDEX].structure.top();
  }

  /** Erases the top member and returns it, or `NONE`. O(log n). */
  pop(): Entity {
    return this[INDEX].pop(this.top());
  }

  /**
   * Pops and disposes of the members whose priority is at most `limit`, in order, and counts them.
   * One that `dispose` queues, or gives a new priority, waits for the next call. O(log n) for each.
   */
  drain(limit: number, dispose: EntityCallback): number {
    checkFunction("A disposer", dispose);
    const linkage = this[INDEX];
    const { structure, membership } = linkage;
    const { entities, stack } = linkage.core;
    const { nextTicket } = structure;
    const base = stack.top;
    structure.pushDue(limit);
    let count = 0;
    entities.hold();
    try {
      for (let i = base, end = stack.top; i < end; i++) {
        const e = stack.items[i];
        const isDue = membership.has(e) && structure.ticketOf(e) < nextTicket;
        if (isDue && linkage.eraseAndDispose(e, dispose)) count++;
      }
    } finally {
      stack.top = base;
      entities.release();
    }
    return count;
  }

  /** The first member with this key, or `NONE`. O(log n). */
  find(key: Key): Entity {
    return this.#probe(key).find(PROBE);
  }

  /** The first member whose key is not below `key`, or `NONE`. O(log n). */
  lowerBound(key: Key): Entity {
    return this.#probe(key).bound(PROBE, true);
  }

  /** The first member whose key is above `key`, or `NONE`. O(log n). */
  upperBound(key: Key): Entity {
    return this.#probe(key).bound(PROBE, false);
  }

  /** The top among the members with keys from `low` to `high` inclusive, or `NONE`. O(log n). */
  topInRange(low: Key, high: Key): Entity {
    return this[INDEX].structure.topInRange(low, high);
  }

  #probe(key: Key): TreapStructure {
    const { structure } = this[INDEX];
    structure.keys.probe(key);
    return structure;
  }
}

function build<Key>(
  membership: Membership,
  hook: HookState,
  reads: Read[],
  options: TreapOptions<Key>,
): TreapStructure {
  const { core, label } = membership;
  const { priority, key, compare, unique = false } = options;
  const priorities = new KeySource(core, `The priority of ${label}`, priority, reads);
  if (!(priority as unknown) || !(priorities.isNumeric || priorities.isFunction)) {
    refuse(priorities.what, "a column of numbers, or a function", priority);
  }
  if (compare !== undefined) checkFunction(`The compare option of ${label}`, compare);
  if (typeof unique !== "boolean") refuse(`The unique option of ${label}`, "a boolean", unique);
  const source = new KeySource(core, `The key of ${label}`, key, reads);
  readComponents(core, label, options.reads, reads);
  const keys = new Keys(core, source, compare as Comparator<unknown> | undefined);
  return new TreapStructure(membership, hook.room(TREE_STRIDE), keys, priorities, unique);
}
