import type { DeferredError } from "../../base/errors.js";
import type { Entity, EntityCallback } from "../entities/entity.js";

/** What a watcher needs of its filter. */
export interface Condition {
  test(entity: Entity): boolean;
}

/** What an observer needs of its world. */
export interface ObserverContext {
  readonly capacity: number;
  /** While this is set, only `dispose` observers are called. */
  readonly isRestoring: boolean;
}

export type ObserverRole = "add" | "remove" | "dispose";

// The flags that an observer keeps for each entity.
/** The callback has yet to be called for the entity. */
const PENDING = 1;
/** The entity counts as having left, though it still matches while the removal callbacks run. */
const LEAVING = 2;

/** One subscription to `onAdd` or `onRemove`, or the `dispose` of a component. */
export class Observer {
  /**
   * Like a `where`, and unlike a key, it must hear of every entity that is spawned or destroyed.
   */
  readonly isEager = true;
  isSubscribed = true;
  /**
   * These flags keep the calls to one for each change, however deeply callbacks nest. They are all
   * zero between operations.
   */
  private readonly flags: Uint8Array;

  constructor(
    private readonly core: ObserverContext,
    readonly role: ObserverRole,
    readonly order: number,
    readonly filter: Condition,
    private readonly callback: EntityCallback,
  ) {
    this.flags = new Uint8Array(core.capacity + 1);
  }

  /** Whether it has a call to make before the entity stops matching. */
  isDue(entity: Entity): boolean {
    const flags = this.flags[entity];
    return (flags & PENDING) !== 0 || (flags === 0 && this.role !== "add");
  }

  /** Notes that the entity has started, or stopped, matching. */
  noteMatch(entity: Entity, isMatch: boolean): void {
    this.flags[entity] = isMatch && this.role === "add" ? PENDING : 0;
  }

  /** Notes that the entity is about to stop matching. Returns false if it has a flag already. */
  beginLeaving(entity: Entity): boolean {
    if (this.flags[entity] !== 0) return false;
    this.flags[entity] = this.role === "add" ? LEAVING : LEAVING | PENDING;
    return true;
  }

  /**
   * Ends `beginLeaving`. An entity that callbacks have kept matching counts as having come back.
   */
  endLeaving(entity: Entity): void {
    if ((this.flags[entity] & LEAVING) !== 0) this.noteMatch(entity, true);
  }

  /** Clears every flag. A restore needs this, since it removes entities without a transaction. */
  clearFlags(highest: Entity): void {
    this.flags.fill(0, 0, highest + 1);
  }

  /**
   * Makes the pending call for the entity, if there is one, and keeps what it throws in `errors`.
   */
  callIfPending(entity: Entity, errors: DeferredError): void {
    if ((this.flags[entity] & PENDING) === 0) return;
    this.flags[entity] &= ~PENDING;
    const { callback } = this;
    try {
      if (this.isSubscribed && (this.role === "dispose" || !this.core.isRestoring))
        callback(entity);
    } catch (error) {
      errors.keep(error);
    }
  }
}
