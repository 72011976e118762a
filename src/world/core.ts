import type { Allocator } from "../base/memory.js";
import { checkFunction } from "../base/arguments.js";
import { Mutator, MAX_DEPTH } from "./transactions/mutator.js";
import { Destroyer } from "./transactions/destroyer.js";
import { Entities } from "./entities/entities.js";
import type { Entity, EntityCallback } from "./entities/entity.js";
import { fail } from "../base/errors.js";
import type { Field, ValueField } from "./fields/field.js";
import type { Filter } from "./membership/filter.js";
import { Foundation } from "./foundation.js";
import { HashSeed } from "./entities/hash-seed.js";
import { Journal } from "./membership/journal.js";
import { Membership } from "./membership/membership.js";
import { Observer } from "./membership/observer.js";
import { Random } from "./entities/random.js";
import type { ContainerWatcher, Watcher } from "./membership/watchers.js";
import { Schedule } from "./systems/schedule.js";
import { Signatures } from "./membership/signatures.js";
import { Spawner } from "./spawn/spawner.js";
import { Stack } from "../algorithms/stack.js";
import type { Definition, Rewinding, StateHolder } from "../base/registry.js";
import type { Store } from "./components/store.js";
import { Subscribers } from "../base/subscribers.js";
import type { Table } from "./components/table.js";
import { Formula, type Clause } from "./membership/terms.js";
import type { WalkIterator } from "./queries/iterator.js";

/** Where a column belongs. */
export interface ColumnHome {
  readonly store: Store;
  readonly slot: number;
  readonly field: Field;
}

/** Added to the order of a `dispose`, which runs after every `onRemove`. */
export const DISPOSE_LAST = 2 ** 50;

/** The inside of a world, which its parts and its containers share. */
export class Core {
  readonly entities: Entities;
  readonly journal: Journal;
  readonly signatures: Signatures;
  readonly random: Random;
  readonly hashSeed: HashSeed;
  readonly schedule: Schedule;
  /** The membership that every living entity has. */
  readonly living: Membership;
  readonly stack = new Stack();
  readonly mutator = new Mutator(this);
  readonly spawner = new Spawner(this);
  readonly destroyer = new Destroyer(this);
  /** The names of components, hooks, containers and relations. */
  readonly names = new Set<string>();
  readonly columns = new Map<unknown, ColumnHome>();
  /** The table behind each resource. */
  readonly resources = new Map<unknown, Table>();
  /** The iterators that are open. */
  readonly iterators: WalkIterator[] = [];
  /** What `world.check()` runs besides its own checks. */
  readonly checks: (() => void)[] = [];
  /** What `storeOf` was last asked, and answered. */
  latestComponent: object = {};
  latestStore: Store | undefined = undefined;
  /** Whether anything is defined that can refuse a destroy. */
  hasVetoes = false;
  /** Not zero while user code runs in the middle of a change. */
  locks = 0;
  /** How many watchers there have ever been, which is the order of the next. */
  watcherCount = 0;

  // For snapshots and saves. The lists are in order of definition, and only grow.
  readonly foundation = new Foundation(this);
  readonly holders: StateHolder[] = [this.foundation];
  readonly definitions: Definition[] = [];
  readonly objectFields: ValueField[] = [];
  readonly containerWatchers: ContainerWatcher[] = [];
  readonly disposers: { readonly store: Store; readonly observer: Observer }[] = [];
  /** The library's own listeners, and then the user's. */
  readonly beforeRestore = new Subscribers<Rewinding>();
  readonly afterRestore = new Subscribers<undefined>();
  readonly restoreObservers = new Subscribers<undefined>();
  /** While this is set, only `dispose` observers are called. */
  isRestoring = false;
  /** Whether the recording in progress is a snapshot, which `checkRewindable` has just preceded. */
  isTakingSnapshot = false;
  /** How many restores and loads there have been. */
  restores = 0;

  constructor(
    readonly capacity: number,
    readonly seed: number,
    phases: readonly string[],
    /** Where columns and links are made. */
    public memory: Allocator,
  ) {
    this.entities = new Entities(capacity);
    // A query that is more entries behind than there are words looks at every word instead.
    this.journal = new Journal((capacity >>> 5) + 1);
    this.signatures = new Signatures(capacity, this.journal);
    this.random = new Random(seed);
    this.hashSeed = new HashSeed(seed);
    this.schedule = new Schedule(this, phases);
    this.living = new Membership(this, "the world");
  }

  watch(watcher: Watcher): void {
    if (watcher.role === "container") this.containerWatchers.push(watcher);
    for (const input of watcher.filter.inputs) {
      input.watchers.push(watcher);
      input.watchers.sort((a, b) => a.order - b.order);
      this.signatures.review(input);
    }
  }

  subscribe(role: Observer["role"], filter: Filter, callback: EntityCallback): Observer {
    checkFunction("An observer", callback);
    const order = this.watcherCount++ + (role === "dispose" ? DISPOSE_LAST : 0);
    const observer = new Observer(role, order, filter, callback);
    this.watch(observer);
    return observer;
  }

  /** Subscribes `callback`, and returns a function that unsubscribes it. */
  observe(role: Observer["role"], filter: Filter, callback: EntityCallback): () => void {
    const observer = this.subscribe(role, filter, callback);
    return () => {
      if (!observer.isSubscribed) return;
      observer.isSubscribed = false;
      for (const input of filter.inputs) {
        input.watchers.splice(input.watchers.indexOf(observer), 1);
        this.signatures.review(input);
      }
    };
  }

  /** Calls a key function, comparator or factory, which may read the world but not change it. */
  callLocked<Args extends unknown[], Result>(fn: (...args: Args) => Result, ...args: Args): Result {
    this.locks++;
    try {
      return fn(...args);
    } finally {
      this.locks--;
    }
  }

  checkUnlocked(): void {
    if (this.locks !== 0) this.refuseLocked();
  }

  /** Whether neither user code in progress nor another thread has a say in a spawn or a destroy. */
  isFree(): boolean {
    return this.locks === 0 && this.entities.concurrentReaders === undefined;
  }

  private refuseLocked(): never {
    fail(
      "REENTRANT_CALL",
      this.mutator.depth >= MAX_DEPTH
        ? `Observers have set each other off ${MAX_DEPTH} deep. Queue the work for a system.`
        : "A key function, comparator or object factory may not change the world. " +
            "Make the change in an observer or a system.",
    );
  }

  /** Throws unless the world may be changed now, and `entity` is alive. */
  checkChangeable(entity: Entity, subject: string): void {
    this.checkUnlocked();
    this.entities.checkAlive(entity, subject);
  }

  checkOwn(clause: Clause): void {
    if (!(clause instanceof Formula)) {
      if (clause.core !== this) this.refuseForeign(clause.label);
    } else for (let i = 0; i < clause.clauses.length; i++) this.checkOwn(clause.clauses[i]);
  }

  refuseForeign(label: string): never {
    fail("WRONG_WORLD", `Cannot use ${label} here: it belongs to another world. Define it anew.`);
  }
}
