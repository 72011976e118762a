import { Agenda } from "./agenda.js";
import type { Core } from "./core.js";
import { UNBORN } from "./entities.js";
import { NONE, type Entity } from "./entity.js";
import { DeferredError, HookworkError } from "./errors.js";
import type { Membership } from "./membership.js";
import type { Observer } from "./observer.js";
import type { Index } from "./roles.js";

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
export class Change {
  entity = NONE;
  gain: Membership | undefined = undefined;
  /** The container whose membership `gain` is, and where in it the entity goes. */
  index: Index | undefined = undefined;
  place = NONE;
  loss: Membership | undefined = undefined;
  /** Whether a container that refuses the entity goes without it, rather than stop the change. */
  isForced = false;
  readonly errors = new DeferredError();

  private readonly agenda = new Agenda();
  /** The memberships flipped, and for each the container that has prepared to link, if any. */
  private readonly flips: Membership[] = [];
  private readonly joins: (Index | undefined)[] = [];
  private flipCount = 0;
  private readonly warned: Observer[] = [];
  private warnedCount = 0;

  constructor(
    private readonly core: Core,
    private readonly outer: Change | undefined,
  ) {}

  /** Makes the change that the fields describe. */
  run(): void {
    for (let round = 0; this.isPending(); round++) {
      this.plan();
      if (this.isWarningDue(round)) {
        this.revert();
        this.isForced = true;
        this.warn();
      } else {
        this.commit();
        this.unmarkWarned();
        return this.callOwed();
      }
    }
    this.unmarkWarned();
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
      if (watcher.role === "add") watcher.mark(entity, watcher.filter.test(entity));
    }
  }

  /** Makes the calls that `owe` noted. */
  announce(entity: Entity): void {
    this.entity = entity;
    this.agenda.gatherAll(this.core.signatures, entity);
    this.callOwed();
  }

  /** Runs the removal callbacks of a dying entity that have not run yet. */
  farewell(entity: Entity): void {
    this.entity = entity;
    for (let round = 0; ; round++) {
      this.agenda.gatherAll(this.core.signatures, entity);
      this.agenda.noteBefore(entity);
      if (!this.isWarningDue(round)) return;
      this.warn();
      this.warnedCount = 0;
    }
  }

  /** Clears the marks that the latest `farewell` left, just before its entity goes. */
  forget(): void {
    for (let i = 0; i < this.agenda.count; i++) {
      const watcher = this.agenda.watchers[i];
      if (watcher.role !== "follower") watcher.mark(this.entity, false);
    }
  }

  /** False once callbacks have made the change themselves, or destroyed the entity. */
  private isPending(): boolean {
    const { entity, gain, loss } = this;
    if (gain !== undefined) return !gain.has(entity) && this.core.entities.isAlive(entity);
    return loss?.has(entity) === true;
  }

  private plan(): void {
    const { agenda, entity, gain, index } = this;
    const loss = index === undefined ? this.loss : index.rivalFor(entity);
    agenda.gather(gain, loss);
    agenda.noteBefore(entity);
    this.flipCount = 0;
    if (index === undefined || this.prepare(index, this.place)) {
      if (loss !== undefined) this.flip(loss, undefined);
      if (gain !== undefined) this.flip(gain, index);
    }
    this.propagate(!this.core.entities.is(entity, UNBORN));
  }

  private propagate(mayJoin: boolean): void {
    const { agenda, entity } = this;
    for (let i = 0; i < agenda.count; i++) {
      const watcher = agenda.watchers[i];
      const isMatch = (agenda.after[i] = watcher.filter.test(entity));
      if (watcher.role !== "follower") continue;
      const { index } = watcher;
      if (index.membership.has(entity)) {
        if (!isMatch) this.flip(index.membership, undefined);
      } else if (isMatch && !agenda.before[i] && watcher.isEager && mayJoin) {
        if (this.prepare(index, NONE)) this.flip(index.membership, index);
      }
    }
  }

  private prepare(index: Index, place: Entity): boolean {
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

  private flip(membership: Membership, join: Index | undefined): void {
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
    if (watcher.role === "follower") return undefined;
    const isHidden = watcher.role !== "dispose" && this.core.entities.is(this.entity, UNBORN);
    return isHidden ? undefined : watcher;
  }

  private isWarningDue(round: number): boolean {
    for (let i = 0; i < this.agenda.count; i++) {
      const observer = this.agenda.isLeaving(i) ? this.observerAt(i) : undefined;
      if (observer === undefined || !observer.isDueBeforeLeaving(this.entity)) continue;
      if (round < MAX_ROUNDS) return true;
      const message =
        `Observers undid each other's changes to entity ${this.entity} ${MAX_ROUNDS} times. ` +
        `Do not put back in onRemove what is being removed.`;
      this.errors.keep(new HookworkError("OBSERVER_LOOP", message));
    }
    return false;
  }

  private warn(): void {
    const { agenda, entity, errors } = this;
    // An observer hears of an arrival before anyone hears of the departure.
    for (let i = 0; i < agenda.count; i++) {
      if (agenda.isLeaving(i)) this.observerAt(i)?.settle(entity, errors);
    }
    for (let i = 0; i < agenda.count; i++) {
      const observer = agenda.isLeaving(i) ? this.observerAt(i) : undefined;
      if (observer === undefined || observer.role === "add") continue;
      if (!observer.isDueBeforeLeaving(entity) || !observer.filter.test(entity)) continue;
      observer.mark(entity, true);
      this.warned[this.warnedCount++] = observer;
      observer.call(entity, errors);
    }
  }

  /** An observer may have been warned of a departure that another observer then prevented. */
  private unmarkWarned(): void {
    while (this.warnedCount > 0) this.warned[--this.warnedCount].mark(this.entity, false);
  }

  private commit(): void {
    const { agenda, entity } = this;
    this.relink();
    for (let i = 0; i < agenda.count; i++) {
      const observer = agenda.before[i] === agenda.after[i] ? undefined : this.observerAt(i);
      observer?.mark(entity, observer.role === "add" && agenda.after[i]);
    }
    // A change that waits on callbacks is done once they make it, even if they then undo it.
    for (let outer = this.outer; outer !== undefined; outer = outer.outer) {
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
      else membership.keeper?.release(entity);
    }
    this.core.journal.record(entity);
  }

  private callOwed(): void {
    for (let i = 0; i < this.agenda.count; i++)
      this.observerAt(i)?.settle(this.entity, this.errors);
  }
}
