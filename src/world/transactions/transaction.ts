import { AffectedWatchers } from "./affected-watchers.js";
import type { Core } from "../core.js";
import { SPAWNING } from "../entities/entities.js";
import { NONE, type Entity } from "../entities/entity.js";
import { DeferredError, HookworkError } from "../../base/errors.js";
import type { Membership } from "../membership/membership.js";
import type { Observer } from "../membership/observer.js";
import type { Participant } from "../membership/watchers.js";

const MAX_ROUNDS = 100;

/**
 * One change to one entity's memberships, with all that follows from it:
 *
 * 1. Plan. Flip the bits, follow them through the containers that depend on them, and let each
 *    container that gains the entity prepare. If one refuses, flip them back: nothing has happened.
 * 2. Warn. If removal callbacks are due, flip the bits back and call them. They may change
 *    anything, so plan again. From here on the change completes, and errors wait until it has.
 * 3. Commit. Unlink and link, which cannot fail.
 * 4. Announce. Call the `onAdd` observers.
 *
 * Callbacks start changes of their own, so there is one of these, reused, for each depth.
 */
export class Transaction {
  entity = NONE;
  gain: Membership | undefined = undefined;
  /** The container whose membership `gain` is, and where in it the entity goes. */
  index: Participant | undefined = undefined;
  place = NONE;
  loss: Membership | undefined = undefined;
  /** Whether a container that refuses the entity goes without it, rather than stop the change. */
  isForced = false;
  /** Observers of this order or later subscribed during the change, and are not told of it. */
  horizon = 0;
  readonly errors = new DeferredError();

  private readonly agenda = new AffectedWatchers();
  /** The memberships flipped, and for each the container that has prepared to link, if any. */
  private readonly flips: Membership[] = [];
  private readonly joins: (Participant | undefined)[] = [];
  private flipCount = 0;
  private readonly warned: Observer[] = [];
  private warnedCount = 0;

  constructor(
    private readonly core: Core,
    private readonly outer: Transaction | undefined,
  ) {}

  /** Makes the change that the fields describe. */
  run(): void {
    for (let round = 0; this.isPending(); round++) {
      this.plan();
      const due = this.findDue(round);
      if (due === undefined) {
        this.commit();
        break;
      }
      this.revert();
      this.isForced = true;
      this.warn(due.role);
    }
    const { entity, warned, warnedCount } = this;
    this.warnedCount = 0;
    for (let i = 0; i < warnedCount; i++) warned[i].endWarning(entity);
    this.callOwed();
    for (let i = 0; i < warnedCount; i++) warned[i].callIfPending(entity, this.errors);
  }

  /**
   * Plans the change and takes it back, so that it throws if a container would refuse. Returns
   * whether `witness` would admit the entity afterwards.
   */
  rehearse(witness: { admits(entity: Entity): boolean }): boolean {
    this.plan();
    const isAdmitted = witness.admits(this.entity);
    this.revert();
    return isAdmitted;
  }

  /** Links an entity that is being spawned into the `where` containers that it matches. */
  enrol(entity: Entity): void {
    const { agenda } = this;
    this.entity = entity;
    this.flipCount = 0;
    agenda.gatherAll(this.core.signatures, entity);
    for (let i = 0; i < agenda.count; i++) agenda.before[i] = false;
    this.propagate(true);
    this.relink();
  }

  /** Notes that `onAdd` calls are owed for everything that a new entity matches. */
  owe(entity: Entity): void {
    const { agenda } = this;
    agenda.gatherAll(this.core.signatures, entity);
    for (let i = 0; i < agenda.count; i++) {
      const watcher = agenda.watchers[i];
      if (watcher.role === "add") watcher.changed(entity, watcher.filter.test(entity));
    }
  }

  /** Makes the calls that `owe` noted. */
  announce(entity: Entity): void {
    this.entity = entity;
    this.agenda.gatherAll(this.core.signatures, entity);
    this.callOwed();
  }

  /** Runs the removal callbacks of a dying entity that have not run yet. */
  notifyRemoval(entity: Entity, horizon: number, mayDispose: boolean): void {
    this.entity = entity;
    this.horizon = horizon;
    for (let round = 0; ; round++) {
      this.agenda.gatherAll(this.core.signatures, entity);
      this.agenda.noteBefore(entity);
      const due = this.findDue(round);
      if (due === undefined || (due.role === "dispose" && !mayDispose)) return;
      this.warn(due.role);
      this.warnedCount = 0;
    }
  }

  /** Clears the marks that the latest `farewell` left, just before its entity goes. */
  forget(): void {
    for (let i = 0; i < this.agenda.count; i++) {
      const watcher = this.agenda.watchers[i];
      if (watcher.role !== "container") watcher.changed(this.entity, false);
    }
  }

  /** False once callbacks have made the change themselves, or destroyed the entity. */
  private isPending(): boolean {
    const { entity, gain, loss } = this;
    if (gain === undefined) return loss?.has(entity) === true;
    const isPossible = !gain.has(entity) && this.core.entities.isAlive(entity);
    return isPossible && this.index?.isWanted?.(entity) !== false;
  }

  private plan(): void {
    const { agenda, entity, gain, index } = this;
    const loss = index === undefined ? this.loss : index.displacedBy(entity);
    agenda.gather(gain, loss);
    agenda.noteBefore(entity);
    this.flipCount = 0;
    if (index === undefined || this.prepare(index, this.place)) {
      if (loss !== undefined) this.flip(loss, undefined);
      if (gain !== undefined) this.flip(gain, index);
    }
    this.propagate(!this.core.entities.is(entity, SPAWNING));
  }

  private propagate(mayJoin: boolean): void {
    const { agenda, entity } = this;
    for (let i = 0; i < agenda.count; i++) {
      const watcher = agenda.watchers[i];
      const isMatch = (agenda.after[i] = watcher.filter.test(entity));
      if (watcher.role !== "container") continue;
      const { container } = watcher;
      if (container.membership.has(entity)) {
        if (!isMatch) this.flip(container.membership, undefined);
      } else if (isMatch && !agenda.before[i] && watcher.isEager && mayJoin) {
        if (this.prepare(container, NONE)) this.flip(container.membership, container);
      }
    }
  }

  private prepare(index: Participant, place: number): boolean {
    try {
      index.prepare(this.entity, place);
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

  private flip(membership: Membership, join: Participant | undefined): void {
    this.flips[this.flipCount] = membership;
    this.joins[this.flipCount++] = join;
    this.toggle(membership);
  }

  private toggle(membership: Membership): void {
    if (membership.has(this.entity)) membership.delete(this.entity);
    else membership.add(this.entity);
  }

  private revert(): void {
    while (this.flipCount > 0) this.toggle(this.flips[--this.flipCount]);
    // A key function may have read a query while the bits were flipped.
    this.core.journal.record(this.entity);
  }

  /** The observer at `i`, if it is to hear of the entity. One not yet born is only disposed of. */
  private observerAt(i: number): Observer | undefined {
    const watcher = this.agenda.watchers[i];
    if (watcher.role === "container") return undefined;
    const isHidden = watcher.role !== "dispose" && this.core.entities.is(this.entity, SPAWNING);
    return isHidden ? undefined : watcher;
  }

  private leaverAt(i: number): Observer | undefined {
    const observer = this.agenda.isLeaving(i) ? this.observerAt(i) : undefined;
    return observer?.role === "remove" && observer.order >= this.horizon ? undefined : observer;
  }

  /** The observer to call next before the entity leaves: an owed "add" first, and "dispose" last. */
  private findDue(round: number): Observer | undefined {
    let due: Observer | undefined;
    for (let i = 0; i < this.agenda.count && due?.role !== "add"; i++) {
      const observer = this.leaverAt(i);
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
  private warn(role: Observer["role"]): void {
    const { agenda, entity } = this;
    for (let i = 0; i < agenda.count && role !== "add"; i++) {
      const observer = this.leaverAt(i);
      // The "add" observers are warned with the "remove" ones, in case the entity stays after all.
      if (observer === undefined || (observer.role === "dispose") !== (role === "dispose"))
        continue;
      if (observer.warn(entity)) this.warned[this.warnedCount++] = observer;
    }
    for (let i = 0; i < agenda.count; i++) {
      const observer = this.leaverAt(i);
      if (observer?.role === role) observer.callIfPending(entity, this.errors);
    }
  }

  private commit(): void {
    const { agenda, entity } = this;
    this.relink();
    for (let i = 0; i < agenda.count; i++) {
      const observer = agenda.before[i] === agenda.after[i] ? undefined : this.observerAt(i);
      observer?.changed(entity, agenda.after[i]);
    }
    this.gain = this.loss = undefined;
    // A change that waits on callbacks is done once they make it, even if they then undo it.
    for (let outer = this.outer; outer !== undefined; outer = outer.outer) {
      if (outer.index?.isWanted !== undefined) continue;
      for (let i = 0; i < this.flipCount && outer.entity === entity; i++) {
        if (this.flips[i] === (outer.gain ?? outer.loss)) outer.gain = outer.loss = undefined;
      }
    }
  }

  private relink(): void {
    const { entity } = this;
    for (let i = 0; i < this.flipCount; i++) {
      const membership = this.flips[i];
      if (membership.has(entity)) this.joins[i]?.link(entity);
      else membership.storage?.release(entity);
    }
    this.core.journal.record(entity);
  }

  private callOwed(): void {
    for (let i = 0; i < this.agenda.count; i++) {
      const observer = this.observerAt(i);
      if (observer?.role === "add") observer.callIfPending(this.entity, this.errors);
    }
  }
}
