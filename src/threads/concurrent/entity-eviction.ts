/**
 * Takes destroyed entities out of the lock-free sets that were made with the option `world`, and
 * keeps their numbers from reuse while any thread still sees them. It all runs in the world's own
 * thread.
 */
import { Stack } from "../../algorithms/stack.js";
import { DeferredError, fail } from "../../base/errors.js";
import type { ChangeLock } from "../../base/lock.js";
import type { Entities } from "../../world/entities/entities.js";
import type { ConcurrentReaders } from "../../world/entities/number-pool.js";
import type { Contention } from "./contention.js";
import type { EntityClaims } from "./entity-claims.js";
import type { Guard } from "./reclamation/guard.js";
import type { NodePool } from "./reclamation/node-pool.js";
import { remove, type ConcurrentStructure, type Operation } from "./structure.js";

/** What eviction needs of a world. */
export interface EvictionContext {
  readonly entities: Entities;
  readonly lock: ChangeLock;
  readonly signatures: { version: object };
  readonly beforeRestore: { add(listener: () => void): unknown };
  readonly afterRestore: { add(listener: () => void): unknown };
}

/** What eviction needs of a set's `SetInternals`. */
interface EvictableSet {
  readonly kind: string;
  readonly timeout: number;
  readonly pool: NodePool;
  readonly guard: Guard;
  readonly contention: Contention;
  collectDue(errors: DeferredError): void;
  take(operation: Operation<ConcurrentStructure>, key: number, entity: number, pin: false): number;
}

/** Takes dead entities out of one set. What the set's disposer throws goes to `errors`. */
export class Evictor {
  constructor(
    private readonly set: EvictableSet,
    readonly claims: EntityClaims,
  ) {}

  /** Removes an entity, and bars its insertion. Returns whether any thread may still see it. */
  evict(entity: number, errors: DeferredError, timeout?: number): boolean {
    const { set, claims } = this;
    if (!claims.close(entity)) return false;
    if (!claims.waitUntilUnclaimed(entity, timeout)) return true;
    // Collect first. Otherwise `take` might run a disposer, whose error would stop the removal.
    set.collectDue(errors);
    try {
      set.take(remove, claims.keyOf(entity), entity, false);
    } catch (error) {
      errors.keep(error);
    }
    return true;
  }

  /**
   * Tries once to reclaim an evicted entity's nodes. Returns whether any thread may still see it.
   */
  poll(entity: number, errors: DeferredError): boolean {
    if (!this.evict(entity, errors, 0)) return false;
    this.set.pool.collect(errors);
    return this.claims.close(entity);
  }

  /** Waits until no thread can see an evicted entity, or throws. */
  waitUntilUnseen(entity: number, errors: DeferredError): void {
    const { set } = this;
    for (let deadline = 0; this.poll(entity, errors);) {
      if (this.claims.holds[entity] > 0 || set.guard.depth > 0) {
        fail(
          "DEADLOCK",
          `Entity ${entity} is gone, but this thread still holds it in a ${set.kind}. ` +
            "Release it, or end the visit or read section, before its number is freed or reused.",
        );
      }
      deadline ||= Date.now() + set.timeout;
      if (Date.now() >= deadline) {
        fail(
          "LOCK_TIMEOUT",
          `Entity ${entity} is gone, but another thread held it in a ${set.kind} for ` +
            `${set.timeout} ms. Hold elements for less time, or raise \`timeout\`.`,
        );
      }
      set.contention.pause();
    }
  }
}

/**
 * A world's link to all of its lock-free sets. The world frees and takes numbers just as it would
 * without them, so the timing of threads never decides an entity's number. It waits for readers
 * when it frees a number and, if that wait failed, again when it takes that number.
 */
export class SetReaders implements ConcurrentReaders {
  /** One for each set. The array is replaced, never changed, as a disposer may attach or detach. */
  private evictors: readonly Evictor[] = [];
  /** Evicted entities whose readers the next `waitForReaders` must wait for. */
  private readonly evicted = new Stack();
  /** Evicted entities whose numbers are already free, although a thread may still see them. */
  private readonly lingering = new Set<number>();
  private readonly errors = new DeferredError();
  /** Whether `runLocked` is running, so that a call from a disposer must not start another wait. */
  private isBusy = false;

  private constructor(private readonly core: EvictionContext) {
    core.beforeRestore.add(() => {
      this.evictAll(false);
      this.waitForReaders();
    });
    core.afterRestore.add(() => {
      // A `dispose` observer that the restore called may have spawned entities, and inserted them.
      this.evictAll(true);
      for (const e of this.lingering) if (core.entities.isAlive(e)) this.lingering.delete(e);
      for (const evictor of this.evictors) this.openLiving(evictor);
    });
  }

  /** The world's instance, which is installed on first use. */
  static of(core: EvictionContext): SetReaders {
    const { concurrentReaders } = core.entities;
    if (concurrentReaders instanceof SetReaders) return concurrentReaders;
    // Make prefabs drop their cached fast paths, because every spawn must call `admit`.
    core.signatures.version = {};
    return (core.entities.concurrentReaders = new SetReaders(core));
  }

  add(evictor: Evictor): void {
    this.evictors = [...this.evictors, evictor];
    this.openLiving(evictor);
  }

  /** Empties a set, which then refuses every entity. If the wait fails, the set stays in use. */
  remove(evictor: Evictor, errors: DeferredError): void {
    const { highest } = this.core.entities;
    for (let e = 1; e <= highest; e++) evictor.evict(e, errors);
    try {
      for (let e = 1; e <= highest; e++) evictor.waitUntilUnseen(e, errors);
    } catch (error) {
      this.openLiving(evictor);
      throw error;
    }
    this.evictors = this.evictors.filter((other) => other !== evictor);
  }

  admit(entity: number): void {
    const { evictors, lingering } = this;
    if (lingering.size > 0 && lingering.has(entity)) {
      this.runLocked(this.waitInEverySet, entity);
      lingering.delete(entity);
    }
    for (const evictor of evictors) evictor.claims.open(entity);
  }

  evict(entity: number, isFreeNow: boolean): void {
    if (!this.runLocked(this.evictFromEverySet, entity)) return;
    if (isFreeNow) this.lingering.add(entity);
    else this.evicted.push(entity);
  }

  waitForReaders(): void {
    if (this.isBusy) return;
    if (this.evicted.top > 0 || this.lingering.size > 0) this.runLocked(this.waitForEvicted, 0);
    this.errors.rethrow();
  }

  /** Calls `work`, which may run disposers. They may read the world, but not change it. */
  private runLocked<Result>(work: (entity: number) => Result, entity: number): Result {
    this.isBusy = true;
    try {
      return this.core.lock.run(work, entity);
    } finally {
      this.isBusy = false;
    }
  }

  /** Returns whether any thread may still see the entity. */
  private readonly evictFromEverySet = (entity: number): boolean => {
    let isSeen = false;
    for (const evictor of this.evictors) if (evictor.evict(entity, this.errors)) isSeen = true;
    return isSeen;
  };

  private readonly waitInEverySet = (entity: number, evictors = this.evictors): void => {
    for (const evictor of evictors) evictor.waitUntilUnseen(entity, this.errors);
  };

  private readonly waitForEvicted = (): void => {
    const { evicted, lingering, evictors } = this;
    if (lingering.size > 0) this.pollLingering();
    try {
      for (; evicted.top > 0; evicted.top--) {
        this.waitInEverySet(evicted.items[evicted.top - 1], evictors);
      }
    } catch (error) {
      // Leave the rest for `admit` to wait for, so that this call times out only once.
      this.errors.keep(error);
      while (evicted.top > 0) lingering.add(evicted.items[--evicted.top]);
    }
  };

  private pollLingering(): void {
    for (const entity of this.lingering) {
      const seen = this.evictors.filter((evictor) => evictor.poll(entity, this.errors));
      if (seen.length === 0) this.lingering.delete(entity);
    }
  }

  private evictAll(isFreeNow: boolean): void {
    for (let e = 1; e <= this.core.entities.highest; e++) this.evict(e, isFreeNow);
  }

  /** Lets every living entity be inserted in the evictor's set. */
  private openLiving({ claims }: Evictor): void {
    const { states, highest } = this.core.entities;
    for (let e = 1; e <= highest; e++) if (states[e] !== 0) claims.open(e);
  }
}
