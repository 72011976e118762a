import type { Entity } from "../entities/entity.js";
import { Membership, type MembershipContext, type Participant } from "../membership/membership.js";

/**
 * A change to the targets of an entity that stays a member of its relation or graph.
 *
 * A transaction follows flipped bits, and such a change would flip none. So it has a hidden
 * membership of its own, which the entity is in for as long as the change is being planned. The
 * term for one target depends on that membership, and so observers and `where` containers hear of a
 * change of target as they hear of any other.
 */
export abstract class TargetChange implements Participant {
  readonly membership: Membership;

  constructor(core: MembershipContext, label: string) {
    this.membership = new Membership(core, label);
  }

  /** Whether a change to this entity's targets has been prepared, and is being planned. */
  isPlanned(entity: Entity): boolean {
    return this.membership.has(entity);
  }

  abstract displacedBy(entity: Entity): Membership | undefined;

  /** It may be called more than once, since observers that run in between may outdate it. */
  abstract prepare(entity: Entity, place: number): void;

  link(entity: Entity): void {
    this.membership.deleteUnjournaled(entity);
    this.commit(entity);
  }

  /** Makes the change that was last prepared. It never throws or calls user code. */
  protected abstract commit(entity: Entity): void;
}
