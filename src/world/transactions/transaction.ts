import { DeferredError, HookworkError } from "../../base/errors.js";
import { SPAWNING } from "../entities/entities.js";
import { NONE, type Entity } from "../entities/entity.js";
import type { Membership, MembershipContext, Participant } from "../membership/membership.js";
import type { Observer, ObserverRole } from "../membership/observer.js";
import type { Watchers } from "../membership/watchers.js";
import { AffectedWatchers } from "./affected-watchers.js";

/** What a transaction needs of its world. */
export interface TransactionContext extends MembershipContext {
  readonly watchers: Watchers;
}

/** How many times callbacks may undo a change before the transaction stops calling them. */
const MAX_ROUNDS = 100;

/**
 * One change to one entity's memberships, with all that follows from it. It has four steps:
 *
 * 1. Plan. Flip the bits, follow them through the containers that depend on them, and let each
 *    container that gains the entity prepare. If one refuses, flip them back: nothing has happened.
 * 2. Call `onRemove` and `dispose`. If any is due, flip the bits back first, so that the callbacks
 *    see the entity as it was. They may change anything, so then plan again. From here on the change
 *    will complete, and errors wait until it has.
 * 3. Commit. Unlink and link, which cannot fail.
 * 4. Call `onAdd`.
 *
 * Callbacks start transactions of their own. The `Mutator` keeps one object for each depth of
 * nesting, and reuses it.
 */
export class Transaction {
  /** What callbacks have thrown. `Mutator.end` throws the first of them. */
  readonly errors = new DeferredError();
  /** If set, a container that refuses the entity is skipped, and does not stop the change. */
  isForced = false;

  private entity = NONE;
  /** The membership to gain or to lose. Both are cleared once the change has been made. */
  private gain: Membership | undefined = undefined;
  private loss: Membership | undefined = undefined;
  /** The container whose membership is `gain`, and where in it the entity goes. */
  private container: Participant | undefined = undefined;
  private place = NONE;

  /** Observers of this order or later subscribed during the change, and are not told of it. */
  private firstLateOrder = 0;

  private readonly affected = new AffectedWatchers();
  /**
   * The memberships that the plan has flipped and, for each, the container that has prepared, if
   * any.
   */
  private readonly flips: Membership[] = [];
  private readonly prepared: (Participant | undefined)[] = [];
  private flipCount = 0;
  /** The observers on which `beginLeaving` has been called. */
  private readonly leaving: Observer[] = [];
  private leavingCount = 0;

  constructor(
    private readonly core: TransactionContext,
    /** The transaction in whose callbacks this one runs. */
    private readonly outer: Transaction | undefined,
  ) {}

  /** Makes it ready for reuse. */
  reset(): void {
    this.gain = this.container = this.loss = undefined;
    this.isForced = false;
    this.firstLateOrder = this.core.watchers.count;
  }

  /** Adds an entity to a component or, if `container` is given, links it there at `place`. */
  add(entity: Entity, gain: Membership, container: Participant | undefined, place: number): void {
    this.entity = entity;
    this.gain = gain;
    this.container = container;
    this.place = place;
    this.run();
  }

  /** Removes an entity from a component or container. */
  remove(entity: Entity, loss: Membership, isForced: boolean): void {
    this.entity = entity;
    this.loss = loss;
    this.isForced = isForced;
    this.run();
  }

  /** Whether it is adding this entity to this membership, and is waiting for callbacks. */
  isAdding(entity: Entity, membership: Membership): boolean {
    return this.entity === entity && this.gain === membership;
  }

  /**
   * Plans a change and reverts it, so that it throws if a container would refuse. The change links
   * the entity into `container` at `place` or, with no container, removes it from `loss`. Returns
   * whether `rule` would admit the entity afterwards.
   */
  dryRun(
    entity: Entity,
    container: Participant | undefined,
    place: number,
    loss: Membership | undefined,
    rule: { admits(entity: Entity): boolean },
  ): boolean {
    this.entity = entity;
    this.container = container;
    this.gain = container?.membership;
    this.loss = loss;
    this.place = place;
    this.plan();
    const isAdmitted = rule.admits(entity);
    this.revert();
    return isAdmitted;
  }

  // A spawn calls these three methods, each for all of its entities before the next.

  /** Links a new entity into the `where` containers that it matches. */
  linkSpawned(entity: Entity): void {
    const { affected } = this;
    this.entity = entity;
    this.flipCount = 0;
    affected.gatherAll(this.core.signatures, entity);
    for (let i = 0; i < affected.count; i++) affected.before[i] = false;
    this.propagate(true);
    this.relink();
  }

  /** Marks an `onAdd` call as pending for everything that a new entity matches. */
  queueSpawned(entity: Entity): void {
    const { affected } = this;
    affected.gatherAll(this.core.signatures, entity);
    for (let i = 0; i < affected.count; i++) {
      const watcher = affected.watchers[i];
      if (watcher.role === "add") watcher.noteMatch(entity, watcher.filter.test(entity));
    }
  }

  /** Makes the calls that `queueSpawned` marked. */
  notifySpawned(entity: Entity): void {
    this.entity = entity;
    this.affected.gatherAll(this.core.signatures, entity);
    this.callPendingAdds();
  }

  // A destroy does not plan or commit. It runs its callbacks with these two methods, and then
  // `Destroyer.finishDestroy` unlinks the entity.

  /**
   * Runs those removal callbacks of a dying entity that have not run yet. It stops before the
   * `dispose` callbacks unless `mayDispose` is set.
   */
  notifyRemoval(entity: Entity, firstLateOrder: number, mayDispose: boolean): void {
    this.entity = entity;
    this.firstLateOrder = firstLateOrder;
    for (let round = 0; ; round++) {
      this.affected.gatherAll(this.core.signatures, entity);
      this.affected.noteBefore(entity);
      const due = this.findDue(round);
      if (due === undefined || (due.role === "dispose" && !mayDispose)) return;
      this.callBeforeLeaving(due.role);
      this.leavingCount = 0;
    }
  }

  /**
   * Clears the flags that the latest `notifyRemoval` left on observers, just before its entity
   * goes.
   */
  endRemoval(): void {
    for (let i = 0; i < this.affected.count; i++) {
      const watcher = this.affected.watchers[i];
      if (watcher.role !== "container") watcher.noteMatch(this.entity, false);
    }
  }

  /** Takes the four steps for the change that the fields describe. */
  private run(): void {
    for (let round = 0; this.isStillToDo(); round++) {
      this.plan();
      const due = this.findDue(round);
      if (due === undefined) {
        this.commit();
        break;
      }
      this.revert();
      this.isForced = true;
      this.callBeforeLeaving(due.role);
    }
    const { entity, leaving, leavingCount } = this;
    this.leavingCount = 0;
    for (let i = 0; i < leavingCount; i++) leaving[i].endLeaving(entity);
    this.callPendingAdds();
    for (let i = 0; i < leavingCount; i++) leaving[i].callIfPending(entity, this.errors);
  }

  /** False once callbacks have made the change themselves, or have destroyed the entity. */
  private isStillToDo(): boolean {
    const { entity, gain, loss } = this;
    if (gain === undefined) return loss?.has(entity) === true;
    const isPossible = !gain.has(entity) && this.core.entities.isAlive(entity);
    return isPossible && this.container?.isWanted?.(entity) !== false;
  }

  private plan(): void {
    const { affected, entity, gain, container } = this;
    const loss = container === undefined ? this.loss : container.displacedBy(entity);
    affected.gather(gain, loss);
    affected.noteBefore(entity);
    this.flipCount = 0;
    if (container === undefined || this.prepare(container, this.place)) {
      if (loss !== undefined) this.flip(loss, undefined);
      if (gain !== undefined) this.flip(gain, container);
    }
    this.propagate(!this.core.entities.is(entity, SPAWNING));
  }

  /** Tests each affected filter again, and flips the bit of each container that must follow. */
  private propagate(mayJoin: boolean): void {
    const { affected, entity } = this;
    for (let i = 0; i < affected.count; i++) {
      const watcher = affected.watchers[i];
      const isMatch = (affected.after[i] = watcher.filter.test(entity));
      if (watcher.role !== "container") continue;
      const { container } = watcher;
      if (container.membership.has(entity)) {
        if (!isMatch) this.flip(container.membership, undefined);
      } else if (isMatch && !affected.before[i] && watcher.isEager && mayJoin) {
        if (this.prepare(container, NONE)) this.flip(container.membership, container);
      }
    }
  }

  /**
   * Returns whether the container takes the entity. Unless forced, a refusal reverts and throws.
   */
  private prepare(container: Participant, place: number): boolean {
    try {
      container.prepare(this.entity, place);
      return true;
    } catch (error) {
      if (this.isForced) {
        this.errors.keep(error);
        return false;
      }
      this.revert();
      throw error;
    }
  }

  private flip(membership: Membership, prepared: Participant | undefined): void {
    this.flips[this.flipCount] = membership;
    this.prepared[this.flipCount++] = prepared;
    this.toggle(membership);
  }

  private toggle(membership: Membership): void {
    if (membership.has(this.entity)) membership.deleteUnjournaled(this.entity);
    else membership.addUnjournaled(this.entity);
  }

  private revert(): void {
    while (this.flipCount > 0) this.toggle(this.flips[--this.flipCount]);
    // A key function may have read a query while the bits were flipped.
    this.core.journal.record(this.entity);
  }

  /** The observer at `i`, if it may hear of the entity. During a spawn only a `dispose` may. */
  private observerAt(i: number): Observer | undefined {
    const watcher = this.affected.watchers[i];
    if (watcher.role === "container") return undefined;
    const isHidden = watcher.role !== "dispose" && this.core.entities.is(this.entity, SPAWNING);
    return isHidden ? undefined : watcher;
  }

  /** The observer at `i`, if the entity is leaving its filter and it is to hear of that. */
  private losingObserverAt(i: number): Observer | undefined {
    const observer = this.affected.isLeaving(i) ? this.observerAt(i) : undefined;
    const isLate = observer?.role === "remove" && observer.order >= this.firstLateOrder;
    return isLate ? undefined : observer;
  }

  /**
   * The observer to call next before the entity leaves. An `onAdd` that is still pending runs
   * first, so that no `onRemove` comes before it. A `dispose` runs last.
   */
  private findDue(round: number): Observer | undefined {
    let due: Observer | undefined;
    for (let i = 0; i < this.affected.count && due?.role !== "add"; i++) {
      const observer = this.losingObserverAt(i);
      if (observer?.isDue(this.entity) && (!due || observer.role === "add")) due = observer;
    }
    if (due === undefined || round < MAX_ROUNDS) return due;
    const message =
      `Observers undid each other's changes to entity ${this.entity} ${MAX_ROUNDS} times. ` +
      `Do not put back in onRemove what is being removed.`;
    this.errors.keep(new HookworkError("OBSERVER_LOOP", message));
    return undefined;
  }

  /** Calls the observers of one role whose filters the entity is about to leave. */
  private callBeforeLeaving(role: ObserverRole): void {
    const { affected, entity } = this;
    for (let i = 0; i < affected.count && role !== "add"; i++) {
      const observer = this.losingObserverAt(i);
      // The "add" observers are flagged along with the "remove" ones, in case the entity stays
      // after all.
      if (observer === undefined || (observer.role === "dispose") !== (role === "dispose"))
        continue;
      if (observer.beginLeaving(entity)) this.leaving[this.leavingCount++] = observer;
    }
    for (let i = 0; i < affected.count; i++) {
      const observer = this.losingObserverAt(i);
      if (observer?.role === role) observer.callIfPending(entity, this.errors);
    }
  }

  private commit(): void {
    const { affected, entity } = this;
    this.relink();
    for (let i = 0; i < affected.count; i++) {
      const observer = affected.before[i] === affected.after[i] ? undefined : this.observerAt(i);
      observer?.noteMatch(entity, affected.after[i]);
    }
    this.gain = this.loss = undefined;
    // If an outer transaction was going to make the same change, it is now done. It must not make
    // the change again, even if its callbacks go on to undo it.
    for (let outer = this.outer; outer !== undefined; outer = outer.outer) {
      if (outer.container?.isWanted !== undefined) continue;
      for (let i = 0; i < this.flipCount && outer.entity === entity; i++) {
        if (this.flips[i] === (outer.gain ?? outer.loss)) outer.gain = outer.loss = undefined;
      }
    }
  }

  /** Makes the links agree with the flipped bits, and records the entity. */
  private relink(): void {
    const { entity } = this;
    for (let i = 0; i < this.flipCount; i++) {
      const membership = this.flips[i];
      if (membership.has(entity)) this.prepared[i]?.link(entity);
      else membership.storage?.release(entity);
    }
    this.core.journal.record(entity);
  }

  private callPendingAdds(): void {
    for (let i = 0; i < this.affected.count; i++) {
      const observer = this.observerAt(i);
      if (observer?.role === "add") observer.callIfPending(this.entity, this.errors);
    }
  }
}
