/** Replaces a world's state with a recording, and tells those who must know. */
import { DeferredError, fail } from "../base/errors.js";
import type { Store } from "../world/components/store.js";
import type { Core, PendingRestore } from "../world/core.js";
import { NONE, type Entity } from "../world/entities/entity.js";
import type { Observer } from "../world/membership/observer.js";
import { expireAll } from "../world/queries/walks.js";
import { linkMatches } from "./quiet-links.js";
import type { ObjectColumns, Recording, ArrayCopy } from "./recording.js";

/** Throws unless the world is at rest, when all of its state is in its holders. */
export function checkBetweenSteps(core: Core, call: string): void {
  if (!core.entities.isHeld && core.lock.depth === 0) return;
  fail(
    "REENTRANT_CALL",
    `${call} was called in the middle of ${core.schedule.isStepping ? "a step" : "a walk or a callback"}. ` +
      `Call it between steps, with no iterator open.`,
  );
}

export class Restorer implements PendingRestore {
  readonly errors = new DeferredError();
  private readonly core: Core;
  private living: ArrayCopy | undefined = undefined;
  private generations: ArrayCopy | undefined = undefined;

  /** With `isOwnPast`, entities that the recording shares with the present are the same ones. */
  constructor(
    private readonly recording: Recording,
    private readonly isOwnPast: boolean,
  ) {
    this.core = recording.core;
  }

  /** Completes whatever callbacks throw, and then throws the first error. */
  restore(objects: ObjectColumns): void {
    const { core, recording } = this;

    this.living = recording.copyOf(core, core.living.bits);
    this.generations = recording.copyOf(core, core.entities.generations);
    core.isRestoring = true;
    try {
      this.bidFarewell();
      recording.restore(objects, this.errors);
    } finally {
      core.isRestoring = false;
    }
    this.finish();
  }

  /** The rest of `rewind`, for a world that has its new state. */
  finish(): void {
    const { core, errors } = this;
    core.restores++;
    for (let i = 0; i < core.watchers.containers.length; i++) {
      const { membership } = core.watchers.containers[i].container;
      if (membership.isTransient || !membership.wasTransferred())
        linkMatches(core.watchers.containers[i], errors);
    }
    core.afterRestore.call(undefined, errors);
    core.restoreObservers.call(undefined, errors);
    errors.rethrow();
  }

  survives(entity: Entity): boolean {
    const generation = this.core.entities.generations[entity];
    return (
      this.isOwnPast &&
      hasBit(this.living, entity) &&
      this.generations?.integerAt(entity) === generation
    );
  }

  /** Runs the user code that must see the world as it is now. */
  private bidFarewell(): void {
    const { mutator, beforeRestore, entities, iterators } = this.core;
    const { disposers } = this.core.components;
    const change = mutator.begin();
    beforeRestore.call(this, this.errors);
    // A dispose may give components to other entities, which must then be disposed of in turn.
    for (let round = 0, isBusy = true; isBusy && round < MAX_ROUNDS; round++) {
      isBusy = false;
      for (let i = 0; i < disposers.length; i++) {
        if (this.dispose(disposers[i].store, disposers[i].observer)) isBusy = true;
      }
    }
    expireAll(iterators);
    try {
      mutator.end(change);
    } catch (error) {
      this.errors.keep(error);
    }
    for (let i = 0; i < disposers.length; i++) disposers[i].observer.clearFlags(entities.highest);
  }

  /** Disposes of the component wherever it goes, or has its objects replaced. Says if it did any. */
  private dispose(store: Store, observer: Observer): boolean {
    const { membership } = store;
    const kept = store.hasObjects ? undefined : this.recording.copyOf(store, membership.bits);
    let isBusy = false;
    for (let e = membership.first(); e !== NONE; e = membership.next(e)) {
      if ((hasBit(kept, e) && this.survives(e)) || !observer.beginLeaving(e)) continue;
      observer.callIfPending(e, this.errors);
      isBusy = true;
    }
    return isBusy;
  }
}

const MAX_ROUNDS = 100;

const hasBit = (bits: ArrayCopy | undefined, entity: Entity): boolean =>
  bits !== undefined && (bits.integerAt(entity >>> 5) & (1 << entity)) !== 0;
