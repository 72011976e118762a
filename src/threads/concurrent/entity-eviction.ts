/**
 * Joins a world to its lock-free sets. The world frees and takes numbers just as it would without
 * them, so timing never decides a number. It waits for readers where it frees one and, if that
 * wait failed, again where it takes it.
 */
import { Stack } from "../../algorithms/stack.js";
import { DeferredError } from "../../base/errors.js";
import type { Core } from "../../world/core.js";
import type { ConcurrentReaders } from "../../world/entities/number-pool.js";
import type { Evictor } from "./entity-keeper.js";

export class SetReaders implements ConcurrentReaders {
  private keepers: readonly Evictor[] = [];
  /** The evicted that have yet to be waited for. */
  private readonly evicted = new Stack();
  /** Those whose numbers are free, though they may still be seen. */
  private readonly late = new Set<number>();
  private readonly errors = new DeferredError();
  private isBusy = false;

  private constructor(private readonly world: Core) {
    world.beforeRestore.add(() => {
      this.evictAll(false);
      this.waitForReaders();
    });
    world.afterRestore.add(() => {
      // A `dispose` of the restore may have spawned.
      this.evictAll(true);
      for (const e of this.late) if (world.entities.isAlive(e)) this.late.delete(e);
      for (const keeper of this.keepers) this.openLiving(keeper);
    });
  }

  static of(world: Core): SetReaders {
    const { concurrentReaders } = world.entities;
    if (concurrentReaders instanceof SetReaders) return concurrentReaders;
    // No prefab is plain any more: each spawn must ask the warden.
    world.signatures.version = {};
    return (world.entities.concurrentReaders = new SetReaders(world));
  }

  add(keeper: Evictor): void {
    this.keepers = [...this.keepers, keeper];
    this.openLiving(keeper);
  }

  /** Empties a set, which then refuses every entity. */
  remove(keeper: Evictor, errors: DeferredError): void {
    const { highest } = this.world.entities;
    for (let e = 1; e <= highest; e++) keeper.evict(e, errors);
    try {
      for (let e = 1; e <= highest; e++) keeper.waitUntilUnseen(e, errors);
    } catch (error) {
      this.openLiving(keeper);
      throw error;
    }
    this.keepers = this.keepers.filter((other) => other !== keeper);
  }

  admit(entity: number): void {
    const { keepers, late } = this;
    if (late.size > 0 && late.has(entity)) {
      this.begin();
      try {
        for (const keeper of keepers) keeper.waitUntilUnseen(entity, this.errors);
      } finally {
        this.end();
      }
      late.delete(entity);
    }
    for (const keeper of keepers) keeper.claims.open(entity);
  }

  evict(entity: number, isFreeNow: boolean): void {
    let isSeen = false;
    this.begin();
    for (const keeper of this.keepers) if (keeper.evict(entity, this.errors)) isSeen = true;
    this.end();
    if (isSeen && isFreeNow) this.late.add(entity);
    else if (isSeen) this.evicted.push(entity);
  }

  waitForReaders(): void {
    if (this.isBusy) return;
    const { evicted, late, keepers, errors } = this;
    this.begin();
    if (late.size > 0) this.pollLate();
    try {
      for (; evicted.top > 0; evicted.top--) {
        for (const keeper of keepers)
          keeper.waitUntilUnseen(evicted.items[evicted.top - 1], errors);
      }
    } catch (error) {
      // The rest are put off, so that there is only one timeout.
      errors.keep(error);
      while (evicted.top > 0) late.add(evicted.items[--evicted.top]);
    }
    this.end();
    errors.rethrow();
  }

  private pollLate(): void {
    for (const entity of this.late) {
      const seen = this.keepers.filter((keeper) => keeper.poll(entity, this.errors));
      if (seen.length === 0) this.late.delete(entity);
    }
  }

  private evictAll(isFreeNow: boolean): void {
    for (let e = 1; e <= this.world.entities.highest; e++) this.evict(e, isFreeNow);
  }

  /** Disposers run between `begin` and `end`. They may read the world, but not change it. */
  private begin(): void {
    this.isBusy = true;
    this.world.lock.depth++;
  }

  private end(): void {
    this.isBusy = false;
    this.world.lock.depth--;
  }

  private openLiving({ claims }: Evictor): void {
    const { states, highest } = this.world.entities;
    for (let e = 1; e <= highest; e++) if (states[e] !== 0) claims.open(e);
  }
}
