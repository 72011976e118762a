import type { DeferredError } from "../../base/errors.js";
import { NONE, type Entity } from "../entities/entity.js";
import type { Membership, Participant } from "../membership/membership.js";
import { Transaction, type TransactionContext } from "./transaction.js";

/** What the mutator needs of its world. */
export interface MutatorContext extends TransactionContext {
  readonly destroyer: { destroyPostponed(errors: DeferredError): void };
}

/**
 * Callbacks nested this deep may not change the world: a stack overflow would leave a change half
 * made.
 */
const MAX_DEPTH = 200;

/**
 * Adds living entities to components and containers, and removes them. If nothing watches the
 * membership, that takes a few writes. Otherwise it takes a `Transaction`.
 */
export class Mutator {
  /** How many transactions are open, each inside a callback of the one before. */
  depth = 0;
  private readonly pool: Transaction[] = [];

  constructor(private readonly core: MutatorContext) {}

  /** Gives a component to an entity that lacks it. */
  add(entity: Entity, membership: Membership): void {
    if (membership.watchers.length === 0) membership.add(entity);
    else this.addWatched(entity, membership, undefined, NONE);
  }

  /** Links a non-member into a container. */
  insert(entity: Entity, container: Participant, place: number): void {
    const { membership } = container;
    const displaced = container.displacedBy(entity);
    const watcherCount = membership.watchers.length + (displaced?.watchers.length ?? 0);
    if (watcherCount !== 0) return this.addWatched(entity, membership, container, place);
    container.prepare(entity, place);
    displaced?.dropUnjournaled(entity);
    container.link(entity);
    membership.add(entity);
  }

  /** Takes a member out of a component or container. */
  remove(entity: Entity, membership: Membership): void {
    if (membership.watchers.length === 0) membership.drop(entity);
    else this.removeWatched(entity, membership, false);
  }

  /** A `remove` that no container can refuse. It keeps what is thrown in `errors`. */
  forceRemove(entity: Entity, membership: Membership, errors: DeferredError): void {
    try {
      this.removeWatched(entity, membership, true);
    } catch (error) {
      errors.keep(error);
    }
  }

  /**
   * Whether an open transaction is giving the entity this component, and is waiting for callbacks.
   */
  isAdding(entity: Entity, membership: Membership): boolean {
    for (let i = 0; i < this.depth; i++) if (this.pool[i].isAdding(entity, membership)) return true;
    return false;
  }

  /**
   * Opens a transaction for `work`, which may run callbacks. No entity number is reused meanwhile.
   * Afterwards it throws the first error that a callback threw. Pass arguments and not a new
   * closure, so that nothing is allocated.
   */
  transact<Args extends unknown[], Result>(
    work: (transaction: Transaction, ...args: Args) => Result,
    ...args: Args
  ): Result {
    const transaction = this.begin();
    try {
      return work(transaction, ...args);
    } finally {
      this.end(transaction);
    }
  }

  private addWatched(
    entity: Entity,
    gain: Membership,
    into: Participant | undefined,
    at: number,
  ): void {
    const transaction = this.begin();
    try {
      transaction.add(entity, gain, into, at);
    } finally {
      this.end(transaction);
    }
  }

  private removeWatched(entity: Entity, loss: Membership, isForced: boolean): void {
    const transaction = this.begin();
    try {
      transaction.remove(entity, loss, isForced);
    } finally {
      this.end(transaction);
    }
  }

  private begin(): Transaction {
    const { pool, depth, core } = this;
    if (depth === pool.length) pool.push(new Transaction(core, pool.at(-1)));
    const transaction = pool[this.depth++];
    transaction.reset();
    if (this.depth === MAX_DEPTH) {
      core.lock.depth++;
      core.lock.reason = `Observers have set each other off ${MAX_DEPTH} deep. Queue the work for a system.`;
    }
    core.entities.hold();
    return transaction;
  }

  private end(transaction: Transaction): void {
    const { core } = this;
    if (this.depth === 1) core.destroyer.destroyPostponed(transaction.errors);
    if (this.depth-- === MAX_DEPTH) {
      core.lock.depth--;
      core.lock.reason = undefined;
    }
    try {
      core.entities.endHold();
    } finally {
      transaction.errors.rethrow();
    }
  }
}
