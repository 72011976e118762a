import { fail } from "../../base/errors.js";
import { NONE, type Entity } from "../../world/entities/entity.js";
import type { Membership, Participant } from "../../world/membership/membership.js";
import { BACK, type ListLinkage } from "./sequence-structure.js";

/**
 * The way into one list from another, or from nowhere, for one entity at a time. To the world it
 * is the target with the source as its rival, as if they shared a hook. So leaving and joining are
 * one change, which safe mode does not count as linking twice.
 */
export class Route implements Participant {
  readonly membership: Membership;
  readonly isAutomatic: boolean;
  /** What the innermost `join` has linked. It stays `NONE` if an observer links the entity first. */
  private linked = NONE;

  constructor(
    readonly target: ListLinkage,
    readonly source: ListLinkage | undefined,
  ) {
    this.membership = target.membership;
    this.isAutomatic = target.isAutomatic;
  }

  /** Throws what `transferState` would, as far as that is known before any observer runs. */
  check(entity: Entity, keepsShared: boolean): void {
    const { source } = this;
    const isMember = this.membership.has(entity);
    if (!isMember && !this.joinsByLeaving(entity)) this.checkJoining(entity);
    if (source === undefined) return;
    if (isMember ? !keepsShared : this.displacedBy(entity) !== source.membership) {
      this.checkLeaving(entity, source);
    }
  }

  /**
   * Puts an entity at `place` in the target, and takes it out of the source unless it is in both
   * and `keepsShared`. One that the target refuses stays in the source. Returns false for one that
   * observers have taken away since the call began, or that is still on its way out of the target.
   */
  transferState(entity: Entity, place: number, keepsShared: boolean): boolean {
    const { target, source, membership } = this;
    if (!(source?.membership ?? target.core.living).has(entity)) return false;
    // Observers may have changed what the target's `where` says of it.
    if (target.isAutomatic) this.check(entity, keepsShared);
    if (membership.has(entity)) {
      const mustLeave = source !== undefined && !keepsShared;
      // It is about to leave the target, and would then be in neither list.
      if (mustLeave && target.structure.exits.isPending(target, entity)) return false;
      target.move(entity, place);
      if (mustLeave) source.structure.exits.erase(source, entity);
    } else if (this.joinsByLeaving(entity)) this.leaveThenMove(entity, place);
    else this.join(entity, place);
    return true;
  }

  displacedBy(entity: Entity): Membership | undefined {
    const rival = this.target.displacedBy(entity);
    // A `where` may depend on the source, so it cannot be judged in the change that leaves that.
    if (rival !== undefined || this.isAutomatic) return rival;
    const former = this.source?.membership;
    return former?.has(entity) ? former : undefined;
  }

  prepare(entity: Entity, place: number): void {
    const { target, source } = this;
    if (source === undefined || target.displacedBy(entity) !== source.membership) {
      target.checkLinkable(entity);
    }
    target.structure.prepare(entity, place);
  }

  link(entity: Entity): void {
    this.target.link(entity);
    this.linked = entity;
  }

  release(entity: Entity): void {
    this.target.release(entity);
  }

  /** Whether its only chance is a `where` that matches once it has left the source. */
  private joinsByLeaving(entity: Entity): boolean {
    return this.source !== undefined && !this.target.admits(entity);
  }

  private join(entity: Entity, place: number): void {
    const { source, linked: outerLinked } = this;
    const isOneChange = this.displacedBy(entity) === source?.membership;
    this.linked = NONE;
    try {
      this.target.core.mutator.insert(entity, this, place);
    } finally {
      const hasLeft = isOneChange && this.linked === entity;
      this.linked = outerLinked;
      if (!hasLeft && this.membership.has(entity)) source?.structure.exits.erase(source, entity);
    }
  }

  private leaveThenMove(entity: Entity, place: number): void {
    this.target.structure.expectAppend();
    try {
      this.source?.erase(entity);
    } finally {
      if (this.membership.has(entity)) this.target.move(entity, place);
    }
  }

  private checkJoining(entity: Entity): void {
    const watcherCount =
      this.membership.watchers.length + (this.displacedBy(entity)?.watchers.length ?? 0);
    if (watcherCount === 0) this.prepare(entity, BACK);
    else this.rehearse(entity, undefined);
  }

  private checkLeaving(entity: Entity, source: ListLinkage): void {
    const { target } = this;
    const isWatched = source.membership.watchers.length !== 0;
    if (isWatched ? this.rehearse(entity, source.membership) : target.admits(entity)) return;
    fail(
      "WHERE_MISMATCH",
      `Entity ${entity} would not match the where option of ${target.label} once it had left ` +
        `${source.label}. Make it match, or leave it out.`,
    );
  }

  /** Tries a loss, or else joining the target. Returns whether the target would then admit it. */
  private rehearse(entity: Entity, loss: Membership | undefined): boolean {
    const { mutator } = this.target.core;
    const change = mutator.begin();

    try {
      return change.dryRun(entity, loss === undefined ? this : undefined, BACK, loss, this.target);
    } finally {
      mutator.end(change);
    }
  }
}
