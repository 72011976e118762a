import { Transaction } from "./transaction.js";
import type { Core } from "../core.js";
import { NONE, type Entity } from "../entities/entity.js";
import type { DeferredError } from "../../base/errors.js";
import type { Membership } from "../membership/membership.js";
import type { Participant } from "../membership/watchers.js";

/** Deeper callbacks may not change the world: a stack overflow would leave a change half made. */
export const MAX_DEPTH = 200;

/**
 * The ways in which a living entity's memberships change. Where nothing watches a membership, each
 * is a few writes; otherwise it becomes a `Change`.
 */
export class Mutator {
  private readonly pool: Transaction[] = [];
  /** How many operations are running callbacks, one inside another. */
  depth = 0;

  constructor(private readonly core: Core) {}

  /** Gives a component to an entity that lacks it. */
  add(entity: Entity, membership: Membership): void {
    if (membership.watchers.length !== 0) return this.run(entity, membership, undefined, NONE);
    membership.add(entity);
    this.core.journal.record(entity);
  }

  /** Whether giving the entity this component has begun, and is waiting for callbacks. */
  isAdding(entity: Entity, membership: Membership): boolean {
    for (let i = 0; i < this.depth; i++) {
      if (this.pool[i].entity === entity && this.pool[i].gain === membership) return true;
    }
    return false;
  }

  /** Links a non-member into a container. */
  insert(entity: Entity, index: Participant, place: number): void {
    const { membership } = index;
    const rival = index.displacedBy(entity);
    if (membership.watchers.length !== 0 || (rival !== undefined && rival.watchers.length !== 0)) {
      return this.run(entity, membership, index, place);
    }
    index.prepare(entity, place);
    rival?.drop(entity);
    index.link(entity);
    membership.add(entity);
    this.core.journal.record(entity);
  }

  /** Takes a member out of a component or container. */
  remove(entity: Entity, membership: Membership): void {
    if (membership.watchers.length !== 0) return this.runRemoval(entity, membership, false);
    membership.drop(entity);
    this.core.journal.record(entity);
  }

  /** A `remove` that no container can refuse, and that leaves its errors in `errors`. */
  forceRemove(entity: Entity, membership: Membership, errors: DeferredError): void {
    try {
      this.runRemoval(entity, membership, true);
    } catch (error) {
      errors.keep(error);
    }
  }

  /** Starts work that runs callbacks. No number is reused until the matching `end`. */
  begin(): Transaction {
    const { pool, depth } = this;
    if (depth === pool.length) pool.push(new Transaction(this.core, pool.at(-1)));
    const change = pool[this.depth++];
    change.gain = change.index = change.loss = undefined;
    change.isForced = false;
    change.horizon = this.core.watcherCount;
    if (this.depth === MAX_DEPTH) this.core.locks++;
    this.core.entities.hold();
    return change;
  }

  /** Throws the first error that the work's callbacks threw. */
  end(change: Transaction): void {
    if (this.depth === 1) this.core.destroyer.catchUp(change.errors);
    if (this.depth-- === MAX_DEPTH) this.core.locks--;
    try {
      this.core.entities.release();
    } finally {
      change.errors.rethrow();
    }
  }

  private run(
    entity: Entity,
    gain: Membership,
    index: Participant | undefined,
    place: number,
  ): void {
    const change = this.begin();
    change.gain = gain;
    change.index = index;
    change.place = place;
    this.complete(change, entity);
  }

  private runRemoval(entity: Entity, loss: Membership, isForced: boolean): void {
    const change = this.begin();
    change.loss = loss;
    change.isForced = isForced;
    this.complete(change, entity);
  }

  private complete(change: Transaction, entity: Entity): void {
    change.entity = entity;
    try {
      change.run();
    } finally {
      this.end(change);
    }
  }
}
