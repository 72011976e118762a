import { DeferredError, fail } from "../base/errors.js";
import type { Store } from "../world/components/store.js";
import type { Core, PendingRestore } from "../world/core.js";
import { NONE, type Entity } from "../world/entities/entity.js";
import type { Observer } from "../world/membership/observer.js";
import { expireAll } from "../world/queries/walks.js";
import { linkMatches } from "./quiet-links.js";
import type { ObjectColumns, Recording, ArrayCopy } from "./recording.js";

/**
 * Throws if a step, a walk or a callback is in progress. Part of the world's state is then on the
 * call stack, where it can be neither copied nor replaced.
 */
export function checkBetweenSteps(
  core: Pick<Core, "entities" | "lock" | "schedule">,
  call: string,
): void {
  if (!core.entities.isHeld && core.lock.depth === 0) return;
  fail(
    "REENTRANT_CALL",
    `${call} was called in the middle of ${core.schedule.isStepping ? "a step" : "a walk or a callback"}. ` +
      `Call it between steps, with no iterator open.`,
  );
}

/** How often a restore looks again for components that `dispose` callbacks have added. */
const MAX_DISPOSE_ROUNDS = 100;

/**
 * Replaces a world's state with a recording, for a restore or a load. From top to bottom, it:
 *
 * 1. calls the listeners and `dispose` callbacks that must see the old state (`notifyBefore`);
 * 2. puts the recorded state back (`Recording.restore`), which simply overwrites newer entities;
 * 3. fills the `where` containers that were not recorded, and calls the listeners that must see the
 *    new state (`finish`).
 *
 * An error from a callback stops none of this. The first one is thrown at the end.
 */
export class Restorer implements PendingRestore {
  readonly errors = new DeferredError();
  private readonly core: Core;
  // The recording's copies of the two arrays that say which entities it has.
  private living: ArrayCopy | undefined = undefined;
  private generations: ArrayCopy | undefined = undefined;

  /**
   * `isOwnPast` is true for a snapshot: an entity with the same number and generation in the
   * recording is then the same entity. In a load, every entity is a new one.
   */
  constructor(
    private readonly recording: Recording,
    private readonly isOwnPast: boolean,
  ) {
    this.core = recording.core;
  }

  restore(objects: ObjectColumns): void {
    const { core, recording } = this;
    this.living = recording.copyOf(core, core.living.bits);
    this.generations = recording.copyOf(core, core.entities.generations);
    core.isRestoring = true;
    try {
      this.notifyBefore();
      recording.restore(objects, this.errors);
    } finally {
      core.isRestoring = false;
    }
    this.finish();
  }

  /** Step 3. A load that has built the new state in place needs only this step. */
  finish(): void {
    const { core, errors } = this;
    core.restores++;
    const { containers } = core.watchers;
    for (let i = 0; i < containers.length; i++) {
      const { membership } = containers[i].container;
      if (membership.isTransient || !membership.wasTransferred())
        linkMatches(containers[i], errors);
    }
    core.afterRestore.call(undefined, errors);
    core.restoreObservers.call(undefined, errors);
    errors.rethrow();
  }

  survives(entity: Entity): boolean {
    const generation = this.core.entities.generations[entity];
    return (
      this.isOwnPast &&
      hasRecordedBit(this.living, entity) &&
      this.generations?.integerAt(entity) === generation
    );
  }

  /** Step 1. The transaction keeps entity numbers from being reused while the callbacks run. */
  private notifyBefore(): void {
    const { mutator, entities, components } = this.core;
    try {
      mutator.transact(this.runCallbacks);
    } catch (error) {
      this.errors.keep(error);
    }
    const { disposers } = components;
    for (let i = 0; i < disposers.length; i++) disposers[i].observer.clearFlags(entities.highest);
  }

  private readonly runCallbacks = (): void => {
    const { beforeRestore, components, iterators } = this.core;
    const { disposers } = components;
    beforeRestore.call(this, this.errors);
    // A `dispose` may give components to other entities, which must then be disposed of in turn.
    for (let round = 0, hasDisposed = true; hasDisposed && round < MAX_DISPOSE_ROUNDS; round++) {
      hasDisposed = false;
      for (let i = 0; i < disposers.length; i++) {
        if (this.dispose(disposers[i].store, disposers[i].observer)) hasDisposed = true;
      }
    }
    expireAll(iterators);
  };

  /**
   * Calls a component's `dispose` for each entity that the restore will take it from. If the
   * component has objects, that is every entity that has it, since all get new copies. Returns
   * whether there was any.
   */
  private dispose(store: Store, observer: Observer): boolean {
    const { membership } = store;
    const kept = store.hasObjects ? undefined : this.recording.copyOf(store, membership.bits);
    let hasDisposed = false;
    for (let e = membership.first(); e !== NONE; e = membership.next(e)) {
      if ((hasRecordedBit(kept, e) && this.survives(e)) || !observer.beginLeaving(e)) continue;
      observer.callIfPending(e, this.errors);
      hasDisposed = true;
    }
    return hasDisposed;
  }
}

const hasRecordedBit = (bits: ArrayCopy | undefined, entity: Entity): boolean =>
  bits !== undefined && (bits.integerAt(entity >>> 5) & (1 << entity)) !== 0;
