import { Stack } from "../algorithms/stack.js";
import { broken, type DeferredError } from "../base/errors.js";
import { ChangeLock } from "../base/lock.js";
import type { Allocator } from "../base/memory.js";
import { Registry } from "../base/registry.js";
import type { StateHolder, StateStream } from "../base/state-stream.js";
import { Subscribers } from "../base/subscribers.js";
import { Components } from "./components/components.js";
import { DYING, Entities } from "./entities/entities.js";
import type { Entity } from "./entities/entity.js";
import { HashSeed, Random } from "./entities/random.js";
import { Journal } from "./membership/journal.js";
import { Membership } from "./membership/membership.js";
import { Signatures } from "./membership/signatures.js";
import { Watchers } from "./membership/watchers.js";
import { QueryCache } from "./queries/query-cache.js";
import type { WalkIterator } from "./queries/walks.js";
import { Spawner } from "./spawn/spawner.js";
import { Schedule } from "./systems/schedule.js";
import { Destroyer } from "./transactions/destroyer.js";
import { Mutator } from "./transactions/mutator.js";

/** What the listeners of `beforeRestore` are told. */
export interface PendingRestore {
  /** Whether an entity that is alive now will still be alive afterwards, as the same entity. */
  survives(entity: Entity): boolean;
  /** Keeps what user code throws until the restore is done. */
  readonly errors: DeferredError;
}

/**
 * The internals of a world. It makes the parts and holds them together. No part imports this class:
 * each declares a small `Context` interface for what it needs, and this class satisfies them all.
 *
 * It is also the holder of the state that every world has: its entities, clock and random numbers.
 */
export class Core implements StateHolder {
  readonly entities: Entities;
  readonly journal: Journal;
  readonly signatures: Signatures<Membership>;
  readonly random: Random;
  readonly hashSeed: HashSeed;
  readonly schedule: Schedule;
  /** The membership of all living entities. */
  readonly living: Membership;
  readonly stack = new Stack();
  readonly lock = new ChangeLock();
  readonly registry: Registry = new Registry(this);
  readonly watchers: Watchers = new Watchers(this);
  readonly mutator: Mutator = new Mutator(this);
  readonly destroyer: Destroyer = new Destroyer(this);
  readonly components: Components = new Components(this);
  readonly spawner: Spawner = new Spawner(this);
  readonly queries = new QueryCache();
  /** The iterators that are open. */
  readonly iterators: WalkIterator[] = [];

  /** The library's own listeners to a restore or a load. */
  readonly beforeRestore = new Subscribers<PendingRestore>();
  readonly afterRestore = new Subscribers<undefined>();
  /** The user's listeners, which are called after those. */
  readonly restoreObservers = new Subscribers<undefined>();
  /** While this is set, only `dispose` observers are called. */
  isRestoring = false;
  /**
   * Whether the recording in progress is for a snapshot, so that `checkRewindable` has just run.
   */
  isTakingSnapshot = false;
  /** How many restores and loads there have been. */
  restores = 0;

  constructor(
    readonly capacity: number,
    readonly seed: number,
    phases: readonly string[],
    /** Provides the buffers of columns and links. */
    public memory: Allocator,
  ) {
    this.entities = new Entities(capacity);
    // A query that is more entries behind than a bitset has words recomputes every word instead. So
    // the journal need hold no more entries than that.
    this.journal = new Journal((capacity >>> 5) + 1);
    this.signatures = new Signatures(capacity, this.journal);
    this.random = new Random(seed);
    this.hashSeed = new HashSeed(seed);
    this.schedule = new Schedule(this, phases);
    this.living = new Membership(this, "the world");
    this.living.configure({ isComponent: true });
  }

  /** Throws unless the world may be changed now, and `entity` is alive. */
  checkChangeable(entity: Entity, subject: string): void {
    this.lock.check();
    this.entities.checkAlive(entity, subject);
  }

  transferState(stream: StateStream): void {
    this.entities.transferState(stream);
    this.living.transferState(stream);
    this.signatures.transferState(stream);
    this.schedule.transferState(stream);
    stream.array(this.random.state, this.random.state.length);
    this.hashSeed.transferState(stream);
  }

  /** Retires every entity, and puts the clock and the random numbers back to their start. */
  reset(): void {
    const { living, schedule, seed } = this;
    this.entities.retireAll(living.bits);
    living.clear();
    this.random.seed(seed);
    this.hashSeed.set(seed);
    schedule.tick = schedule.time = 0;
  }

  /** This is `world.check`. */
  check(): void {
    const { entities } = this;
    entities.check();
    for (let e = 1; e <= entities.highest; e++) {
      if (entities.isAlive(e) && !this.living.has(e)) broken("The world", `it lost entity ${e}`);
      if (this.mutator.depth === 0 && entities.is(e, DYING)) {
        broken("The world", `entity ${e} is half destroyed`);
      }
    }
    for (const membership of this.signatures.all) membership.check();
    for (const check of this.registry.checks) check();
    this.queries.check();
  }
}
