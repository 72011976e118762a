import type { Core } from "../core.js";
import type { Entity } from "../entities/entity.js";
import { Membership } from "../membership/membership.js";
import type { Participant } from "../membership/watchers.js";

/** The two steps of a turn. `commit` never throws, and calls no user code. */
export interface TurnSteps {
  prepareTurn(entity: Entity, place: number): void;
  commitTurn(entity: Entity): void;
}

/**
 * Changes the targets of an entity that stays in its relation. No bit would flip, so it flips one
 * of its own for as long as the change is planned. The terms for one target depend on that bit, and
 * so observers and `where` containers hear of a turn as of any other change.
 */
export class TargetChange implements Participant {
  readonly membership: Membership;

  constructor(
    private readonly core: Core,
    label: string,
    private readonly steps: TurnSteps,
  ) {
    this.membership = new Membership(core, label);
  }

  /** Whether a turn of this entity has been prepared, and is being planned. */
  isPlanned(entity: Entity): boolean {
    return this.membership.has(entity);
  }

  /** Observers may run before the steps, and have it prepared again. A turn of theirs replaces it. */
  run(entity: Entity, place: number): void {
    const { core, membership, steps } = this;
    if (membership.watchers.length !== 0) return core.mutator.insert(entity, this, place);
    steps.prepareTurn(entity, place);
    steps.commitTurn(entity);
    membership.changedAt = core.journal.count;
    core.journal.record(entity);
  }

  displacedBy(): undefined {
    return undefined;
  }

  prepare(entity: Entity, place: number): void {
    this.steps.prepareTurn(entity, place);
  }

  link(entity: Entity): void {
    this.membership.delete(entity);
    this.steps.commitTurn(entity);
  }
}
