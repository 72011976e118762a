import { fail } from "../../base/errors.js";
import { NONE, type Entity } from "../../world/entities/entity.js";
import type { Membership, Participant } from "../../world/membership/membership.js";
import type { Transaction } from "../../world/transactions/transaction.js";
import { BACK, type ListInternals } from "./sequence-structure.js";

/**
 * Moves one entity at a time into the list `target`, from the list `source` or from no list.
 *
 * In a transaction it stands in for the target, and reports the source as the membership that the
 * entity must leave, as if the two lists shared a hook. So leaving and joining are one change:
 * observers see no gap between them, and safe mode does not count it as linking twice.
 *
 * `keepsShared` says what becomes of an entity that is in both lists already. It stays in the
 * source if that is set, as `swap` needs, and otherwise it leaves.
 */
export class Splicer implements Participant {
  readonly membership: Membership;
  /**
   * The entity that the innermost `insert` has linked. It stays `NONE` if an observer did so first.
   */
  private linked = NONE;

  constructor(
    readonly target: ListInternals,
    readonly source: ListInternals | undefined,
  ) {
    this.membership = target.membership;
  }

  /** Throws what `transfer` would, as far as that is known before any observer runs. */
  check(entity: Entity, keepsShared: boolean): void {
    const { source } = this;
    const isMember = this.membership.has(entity);
    if (!isMember && !this.mustLeaveFirst(entity)) this.checkJoining(entity);
    if (source === undefined) return;
    // Where leaving is one change with joining, it has been checked along with that.
    if (isMember ? !keepsShared : this.displacedBy(entity) !== source.membership) {
      this.checkLeaving(entity, source);
    }
  }

  /**
   * Puts an entity at `place` in the target, and takes it out of the source. If the target refuses
   * it, it stays in the source. Returns false, and does nothing, if observers have destroyed it or
   * taken it out of the source, or if an outer transfer is erasing it from the target.
   */
  transfer(entity: Entity, place: number, keepsShared: boolean): boolean {
    const { target, source, membership } = this;
    if (!(source?.membership ?? target.core.living).has(entity)) return false;
    // Since it was checked, observers may have changed whether it matches the target's `where`.
    if (target.isAutomatic) this.check(entity, keepsShared);
    if (membership.has(entity)) {
      const mustLeave = source !== undefined && !keepsShared;
      // An entity that is about to leave the target would end up in neither list.
      if (mustLeave && target.structure.erasures.has(target, entity)) return false;
      target.move(entity, place);
      if (mustLeave) source.structure.erasures.erase(source, entity);
    } else if (this.mustLeaveFirst(entity)) this.leaveThenMove(entity, place);
    else this.insert(entity, place);
    return true;
  }

  displacedBy(entity: Entity): Membership | undefined {
    const { target } = this;
    const onSameHook = target.displacedBy(entity);
    // A transaction displaces one membership at most. And the target's `where` may depend on the
    // source, so it cannot be tested in the change that leaves the source. In both cases `insert`
    // erases the entity from the source afterwards.
    if (onSameHook !== undefined || target.isAutomatic) return onSameHook;
    const former = this.source?.membership;
    return former?.has(entity) ? former : undefined;
  }

  prepare(entity: Entity, place: number): void {
    const { target, source } = this;
    // Safe mode lets an entity pass from the source to the target on a hook that they share.
    if (source === undefined || target.displacedBy(entity) !== source.membership) {
      target.checkLinkable(entity);
    }
    target.structure.prepare(entity, place);
  }

  link(entity: Entity): void {
    this.target.link(entity);
    this.linked = entity;
  }

  /**
   * Whether the target's `where` refuses the entity now, as `not(source)` would until it has left.
   */
  private mustLeaveFirst(entity: Entity): boolean {
    return this.source !== undefined && !this.target.admits(entity);
  }

  /** Links a non-member, and erases it from the source unless the same change has done that. */
  private insert(entity: Entity, place: number): void {
    const { source, linked: outerLinked } = this;
    const isOneChange = this.displacedBy(entity) === source?.membership;
    this.linked = NONE;
    try {
      this.target.core.mutator.insert(entity, this, place);
    } finally {
      const hasLeft = isOneChange && this.linked === entity;
      this.linked = outerLinked;
      if (!hasLeft && this.membership.has(entity)) source?.structure.erasures.erase(source, entity);
    }
  }

  /**
   * Erases the entity from the source, so that the target's `where` appends it. Then it moves it.
   */
  private leaveThenMove(entity: Entity, place: number): void {
    this.target.structure.expectAppend();
    try {
      this.source?.erase(entity);
    } finally {
      if (this.membership.has(entity)) this.target.move(entity, place);
    }
  }

  /** Throws if the target, or a container whose `where` depends on either list, would refuse. */
  private checkJoining(entity: Entity): void {
    const watcherCount =
      this.membership.watchers.length + (this.displacedBy(entity)?.watchers.length ?? 0);
    if (watcherCount === 0) this.prepare(entity, BACK);
    else this.target.core.mutator.transact(dryRun, this, entity, undefined);
  }

  /**
   * Throws unless the entity can leave the source, and would match the target's `where` afterwards.
   */
  private checkLeaving(entity: Entity, source: ListInternals): void {
    const { target } = this;
    const isAdmitted =
      source.membership.watchers.length === 0
        ? target.admits(entity)
        : target.core.mutator.transact(dryRun, this, entity, source.membership);
    if (isAdmitted) return;
    fail(
      "WHERE_MISMATCH",
      `Entity ${entity} would not match the where option of ${target.label} once it had left ` +
        `${source.label}. Make it match, or leave it out.`,
    );
  }
}

/**
 * Plans the entity's removal from `loss` or, without that, its joining the target, and reverts the
 * plan. It throws if a container would refuse. Returns whether the target would then admit the
 * entity.
 */
function dryRun(
  transaction: Transaction,
  splicer: Splicer,
  entity: Entity,
  loss: Membership | undefined,
): boolean {
  const container = loss === undefined ? splicer : undefined;
  return transaction.dryRun(entity, container, BACK, loss, splicer.target);
}
