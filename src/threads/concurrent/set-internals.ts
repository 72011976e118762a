/**
 * The inside of a lock-free container, of which each attached thread has its own. It opens a
 * section of the `Guard` round each call of the structure, reclaims nodes, and keeps the size.
 *
 * Visitors and disposers run after the section, on pinned nodes, so they may take long, throw, or
 * use the container. Every element enters through `put`, and leaves through `put` or `take`.
 */
import { DeferredError, fail } from "../../base/errors.js";
import { coreOf } from "../../world/world.js";
import {
  attachedContents,
  describeShared,
  SharedBuffers,
  type Description,
} from "../description.js";
import { Contention } from "./contention.js";
import { EntityClaims } from "./entity-claims.js";
import { Evictor, SetReaders } from "./entity-eviction.js";
import { recycleExtracted, toExtracted, type Extracted } from "./extracted.js";
import { settingsOf, type ConcurrentOptions, type SetContents } from "./options.js";
import type { Guard } from "./reclamation/guard.js";
import { NodePool, type PoolLayout } from "./reclamation/node-pool.js";
import { Epochs, guardOf, type Reclaimer } from "./reclamation/reclaimers.js";
import {
  FULL,
  INSERTED,
  type ConcurrentStructure,
  type Operation,
  type StructureContext,
} from "./structure.js";

const insert: Operation<ConcurrentStructure> = (s, key, e) => s.insert(key, e, false);
const replace: Operation<ConcurrentStructure> = (s, key, e) => s.insert(key, e, true);
const next: Operation<ConcurrentStructure> = (s, after) => s.next(after);

export class SetInternals<Kind extends string, Built extends ConcurrentStructure> {
  readonly buffers: SharedBuffers;
  readonly capacity: number;
  readonly description: Description<Kind>;
  readonly reclaimer: Reclaimer;
  readonly contention: Contention;
  readonly structure: Built;
  readonly pool: NodePool;
  readonly guard: Guard;
  readonly timeout: number;
  /** `pool`, which has the elements, and the structure's pools of inner nodes. */
  private readonly pools: NodePool[] = [];
  /** One shared word, which counts the elements. */
  private readonly count: Int32Array;
  private readonly dispose: ConcurrentOptions["dispose"];
  private readonly errors = new DeferredError();
  // A set of entities replaces these two with forms that claim the entity first.
  private readonly insert = insert;
  private readonly replace = replace;
  private readonly leaveWorld: ((errors: DeferredError) => void) | undefined;
  private isAttached = true;
  /** How many of this container's sections are open in this thread. */
  private depth = 0;

  /**
   * `Structure` is given this object as its context, and checks its `ownOptions` itself. A
   * container that makes its own elements, as a map does its rows, does not take the option
   * `world`.
   */
  constructor(
    readonly kind: Kind,
    Structure: new (context: StructureContext, options: ConcurrentOptions) => Built,
    options: ConcurrentOptions,
    ownOptions: readonly string[] = [],
    { takesWorld = true } = {},
  ) {
    const settings = settingsOf(kind, options, ownOptions, takesWorld);
    const { dispose, world } = options;
    const core = world === undefined ? undefined : coreOf(world);
    const attached = attachedContents(options) as SetContents | undefined;
    const entities = core?.capacity ?? attached?.entities ?? 0;
    this.capacity = settings.capacity;
    this.timeout = settings.timeout;
    this.reclaimer = options.reclaimer ?? new Epochs();
    const guard = (this.guard = guardOf(this.reclaimer));
    const buffers = (this.buffers = new SharedBuffers(attached?.buffers));
    this.contention = new Contention(buffers, settings.backoff, settings.counters);
    const claims = entities > 0 ? new EntityClaims(buffers, entities, this.timeout) : undefined;
    this.count = buffers.words(1);
    this.dispose = claims?.disposer(dispose) ?? dispose;
    guard.join();
    try {
      // A structure needs a section in which to allocate its first nodes.
      this.structure = guard.inSection(() => new Structure(this, options));
    } catch (error) {
      guard.leave();
      throw error;
    }
    this.pool = this.structure.pool;
    for (const pool of this.pools) guard.pools.add(pool);
    this.description = describeShared(kind, {
      settings,
      hasDisposer: dispose !== undefined,
      entities,
      scheme: guard.domain,
      buffers: buffers.all,
    } satisfies SetContents);

    // In a set of entities, every thread claims an entity to insert it. Only the world's thread
    // evicts.
    if (claims === undefined) return;
    this.pool.holds = claims.holds;
    this.insert = (s, key, e) => claims.insert(s, key, e, false);
    this.replace = (s, key, e) => claims.insert(s, key, e, true);
    if (core === undefined) return;
    const evictor = new Evictor(this, claims);
    const readers = SetReaders.of(core);
    readers.add(evictor);
    this.leaveWorld = (errors) => readers.remove(evictor, errors);
  }

  /**
   * The count is updated after each change, so it dips below 0 if a removal is counted before its
   * insertion.
   */
  get size(): number {
    return Math.max(0, Atomics.load(this.count, 0));
  }

  /** Makes the pool whose elements go to the disposer. */
  elementPool(layout: PoolLayout): NodePool {
    return this.createPool(layout, this.dispose);
  }

  createPool(layout: PoolLayout, dispose?: (element: number) => void): NodePool {
    const pool = new NodePool(this.buffers, this.guard, layout, dispose);
    this.pools.push(pool);
    return pool;
  }

  checkAttached(): void {
    if (this.isAttached) return;
    fail("INVALID_ARGUMENT", `This ${this.kind} is detached. Attach it again to use it.`);
  }

  /**
   * Runs `operation` in a section. If that gives a node, this returns the node, pinned, or without
   * `pin` its element. Otherwise it returns the operation's 0 or `FULL`.
   */
  run<A, B>(operation: Operation<Built, A, B>, a: A, b: B, pin: boolean): number {
    const { guard, pool } = this;
    this.checkAttached();
    this.contention.reset();
    guard.enter();
    this.depth++;
    try {
      const node = operation(this.structure, a, b);
      if (node <= 0) return node;
      if (!pin) return pool.element(node);
      pool.pin(node);
      return node;
    } finally {
      this.depth--;
      guard.exit();
    }
  }

  /** Returns `INSERTED`, or else what `run` would for the node that had the key. */
  put(key: number, element: number, replaces: boolean, pin: boolean): number {
    const result = this.change(replaces ? this.replace : this.insert, key, element, pin);
    if (result === INSERTED) Atomics.add(this.count, 0, 1);
    return result;
  }

  /** As `change`, for an operation that removes the node that it gives. */
  take<A, B>(operation: Operation<Built, A, B>, a: A, b: B, pin: boolean): number {
    const result = this.change(operation, a, b, pin);
    if (result !== 0) Atomics.sub(this.count, 0, 1);
    return result;
  }

  /**
   * As `take`, but returns the element held. An earlier result given as `reuse` is released first.
   */
  extract<A>(operation: Operation<Built, A>, a: A, reuse?: Extracted): Extracted | undefined {
    const recycled = recycleExtracted(reuse);
    const node = this.take(operation, a, 0, true);
    return node === 0 ? undefined : toExtracted(this.pool, node, recycled);
  }

  /** Pins and returns the node after `node`, or the first if that is 0. The caller unpins both. */
  after(node: number): number {
    return this.run(next, node, 0, true);
  }

  detach(): void {
    if (!this.isAttached) return;
    if (this.depth > 0 || this.pools.some((pool) => pool.collecting > 0)) {
      fail(
        "REENTRANT_CALL",
        `A ${this.kind} cannot detach in its compare or dispose. Do it after.`,
      );
    }
    const errors = new DeferredError();
    this.leaveWorld?.(errors);
    for (const pool of this.pools) pool.collect(errors);
    for (const pool of this.pools) this.guard.pools.delete(pool);
    this.isAttached = false;
    this.guard.leave();
    errors.rethrow();
  }

  /** Reclaims nodes in each pool in which this thread has retired a whole batch. */
  collectDue(errors: DeferredError): void {
    for (const pool of this.pools) if (pool.isDue) pool.collect(errors);
  }

  /**
   * As `run`, for an operation that may need new nodes. It collects first, so that a call whose
   * disposer throws has changed nothing.
   */
  change<A, B>(operation: Operation<Built, A, B>, a: A, b: B, pin: boolean): number {
    this.checkAttached();
    this.collectDue(this.errors);
    // If this call comes from a disposer, it must not throw the error of another disposer.
    if (this.pool.collecting === 0) this.errors.rethrow();
    const result = this.run(operation, a, b, pin);
    return result === FULL ? this.reclaimAndRetry(operation, a, b, pin) : result;
  }

  /**
   * Reclaims nodes until the operation succeeds, or throws `CONTAINER_FULL`. It waits only while
   * some nodes are retired, and only if this thread cannot be the one that holds them back.
   */
  private reclaimAndRetry<A, B>(
    operation: Operation<Built, A, B>,
    a: A,
    b: B,
    pin: boolean,
  ): number {
    const { pools } = this;
    const errors = new DeferredError();
    const mayWait = this.guard.depth === 0 && pools.every((pool) => pool.collecting === 0);
    const deadline = Date.now() + this.timeout;
    // Try several times even with nothing to reclaim, because other threads may take what was
    // freed.
    for (let idle = 0; idle < 8;) {
      for (const pool of pools) pool.collect(errors);
      errors.rethrow();
      const wasPending = pools.some((pool) => pool.isPending);
      const result = this.run(operation, a, b, pin);
      if (result !== FULL) return result;
      if (!mayWait || Date.now() >= deadline) break;
      if (wasPending) this.contention.pause();
      idle = wasPending ? 0 : idle + 1;
    }
    return fail(
      "CONTAINER_FULL",
      `This ${this.kind} of capacity ${this.capacity} has no free node. ` +
        "Raise `capacity`, release what was extracted, or end long read sections.",
    );
  }
}
