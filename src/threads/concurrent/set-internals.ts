/**
 * One thread's attachment to a container. It opens a section round each call of the structure, and
 * keeps the size. Visitors and disposers run after the section, on pinned nodes, so they may take
 * long, throw, or use the container. Every element enters by `put`, and leaves by it or by `take`.
 */
import { DeferredError, fail } from "../../base/errors.js";
import { describeShared, type Description } from "../description.js";
import { Contention } from "./contention.js";
import { EntityClaims } from "./entity-claims.js";
import { Evictor } from "./entity-keeper.js";
import type { Guard } from "./reclamation/guard.js";
import { NodePool, type PoolLayout } from "./reclamation/node-pool.js";
import { resolveOptions, type ConcurrentOptions, type SetContents } from "./options.js";
import { guardOf, type Reclaimer } from "./reclamation/reclaimers.js";
import { SetReaders } from "./entity-eviction.js";
import { FULL, INSERTED, type Algorithm, type ConcurrentStructure } from "./structure.js";

/** A call of the structure that returns a node. Make it once, so that calls allocate nothing. */
export type Operation<Built, A, B> = (structure: Built, a: A, b: B) => number;

const insert: Operation<ConcurrentStructure, number, number> = (s, key, e) =>
  s.insert(key, e, false);
const replace: Operation<ConcurrentStructure, number, number> = (s, key, e) =>
  s.insert(key, e, true);
const next: Operation<ConcurrentStructure, number, number> = (s, after) => s.next(after);

export class SetInternals<Kind extends string, Built extends ConcurrentStructure> {
  readonly kind: Kind;
  readonly isHashed: boolean;
  readonly capacity: number;
  readonly description: Description<Kind>;
  readonly reclaimer: Reclaimer;
  readonly contention: Contention;
  readonly structure: Built;
  readonly pool: NodePool;
  readonly guard: Guard;
  private readonly pools: NodePool[] = [];
  private readonly count: Int32Array;
  readonly timeout: number;
  private readonly errors = new DeferredError();
  private readonly insert = insert;
  private readonly replace = replace;
  private readonly leaveWorld: ((errors: DeferredError) => void) | undefined;
  private isAttached = true;
  /** How many of this container's sections are open in this thread. */
  private depth = 0;

  constructor(algorithm: Algorithm<Kind, Built>, options: ConcurrentOptions) {
    const { kind } = algorithm;
    const { settings, dispose, reclaimer, memory, world, entities } = resolveOptions(
      kind,
      algorithm.options,
      options,
      algorithm.ownsElements,
    );
    const { capacity } = settings;
    const guard = guardOf(reclaimer);
    const contention = new Contention(memory, settings.backoff, settings.counters);
    const makePool = (disposer?: (element: number) => void) => (shape: PoolLayout) => {
      const pool = new NodePool(memory, guard, shape, disposer);
      this.pools.push(pool);
      return pool;
    };
    const claims = entities > 0 ? new EntityClaims(memory, entities, settings.timeout) : undefined;
    const [elementPool, innerPool] = [makePool(claims?.disposer(dispose) ?? dispose), makePool()];
    this.kind = kind;
    this.isHashed = algorithm.isHashed;
    this.capacity = capacity;
    this.timeout = settings.timeout;
    this.reclaimer = reclaimer;
    this.guard = guard;
    this.contention = contention;
    this.count = memory.words(1);
    guard.join();
    try {
      const [{ timeout }, size] = [settings, (): number => this.size];
      const parts = { capacity, timeout, size, memory, guard, contention, elementPool, innerPool };
      this.structure = inSection(guard, () => algorithm.build(parts, options));
    } catch (error) {
      guard.leave();
      throw error;
    }
    this.pool = this.structure.pool;
    for (const pool of this.pools) guard.pools.add(pool);
    const scheme = guard.domain;
    const contents: SetContents = {
      settings,
      hasDisposer: !!dispose,
      entities,
      scheme,
      buffers: memory.buffers,
    };
    this.description = describeShared(kind, contents);
    if (claims === undefined) return;
    this.pool.holds = claims.holds;
    this.insert = (s, key, e) => claims.insert(s, key, e, false);
    this.replace = (s, key, e) => claims.insert(s, key, e, true);
    if (world === undefined) return;
    const keeper = new Evictor(this, claims);
    SetReaders.of(world).add(keeper);
    this.leaveWorld = (errors) => {
      SetReaders.of(world).remove(keeper, errors);
    };
  }

  /** The count follows each change, so a removal can be counted before its insertion is. */
  get size(): number {
    return Math.max(0, Atomics.load(this.count, 0));
  }

  checkAttached(): void {
    if (this.isAttached) return;
    fail("INVALID_ARGUMENT", `This ${this.kind} is detached. Attach it again to use it.`);
  }

  /** Runs `step`, and returns the node that it gave, pinned, or else its element. Or 0, or FULL. */
  run<A, B>(step: Operation<Built, A, B>, a: A, b: B, pin: boolean): number {
    const { guard, pool } = this;
    this.checkAttached();
    this.contention.reset();
    guard.enter();
    this.depth++;
    try {
      const node = step(this.structure, a, b);
      if (node <= 0) return node;
      if (!pin) return pool.element(node);
      pool.pin(node);
      return node;
    } finally {
      this.depth--;
      guard.exit();
    }
  }

  /** Inserts. Returns `INSERTED`, or as `run` does for the node that had the key. */
  put(key: number, element: number, replaces: boolean, pin: boolean): number {
    const result = this.change(replaces ? this.replace : this.insert, key, element, pin);
    if (result === INSERTED) Atomics.add(this.count, 0, 1);
    return result;
  }

  /** As `run`, for a step that removes the node that it gives. */
  take<A, B>(step: Operation<Built, A, B>, a: A, b: B, pin: boolean): number {
    const result = this.change(step, a, b, pin);
    if (result !== 0) Atomics.sub(this.count, 0, 1);
    return result;
  }

  /** Pins the node after `node` (for 0, the first), for a walk. The caller unpins both. */
  after(node: number, step: Operation<Built, number, number> = next): number {
    return this.run(step, node, 0, true);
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

  collectDue(errors: DeferredError): void {
    for (const pool of this.pools) if (pool.isDue) pool.collect(errors);
  }

  /** Collects before the change, so that a call whose disposer throws has changed nothing. */
  change<A, B>(step: Operation<Built, A, B>, a: A, b: B, pin: boolean): number {
    this.checkAttached();
    this.collectDue(this.errors);
    // A call from one disposer must not be given the error of another.
    if (this.pool.collecting === 0) this.errors.rethrow();
    const result = this.run(step, a, b, pin);
    return result === FULL ? this.reclaimAndRetry(step, a, b, pin) : result;
  }

  /** Waits only for nodes that are retired, and only if it is not this thread that holds them. */
  private reclaimAndRetry<A, B>(step: Operation<Built, A, B>, a: A, b: B, pin: boolean): number {
    const { pools } = this;
    const errors = new DeferredError();
    const mayWait = this.guard.depth === 0 && pools.every((pool) => pool.collecting === 0);
    const deadline = Date.now() + this.timeout;
    // Several tries with nothing to reclaim, as other threads may take what was freed.
    for (let idle = 0; idle < 8;) {
      for (const pool of pools) pool.collect(errors);
      errors.rethrow();
      const wasPending = pools.some((pool) => pool.isPending);
      const result = this.run(step, a, b, pin);
      if (result !== FULL) return result;
      if (!mayWait || Date.now() >= deadline) break;
      if (wasPending) this.contention.pause();
      idle = wasPending ? 0 : idle + 1;
    }
    return fail(
      "CONTAINER_FULL",
      `This ${this.kind} of capacity ${String(this.capacity)} has no free node. ` +
        "Raise `capacity`, release what was extracted, or end long read sections.",
    );
  }
}

/** Building is done in a section, so that a structure can allocate its first nodes. */
function inSection<Result>(guard: Guard, section: () => Result): Result {
  guard.enter();
  try {
    return section();
  } finally {
    guard.exit();
  }
}
