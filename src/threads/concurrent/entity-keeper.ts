import { fail, type DeferredError } from "../../base/errors.js";
import type { SetInternals, Operation } from "./set-internals.js";
import type { EntityClaims } from "./entity-claims.js";
import type { ConcurrentStructure } from "./structure.js";

const unlink: Operation<ConcurrentStructure, number, number> = (structure, key, e) =>
  structure.remove(key, e);

/** Takes dead entities out of one set, in the thread of their world. */
export class Evictor {
  constructor(
    private readonly core: SetInternals<string, ConcurrentStructure>,
    readonly claims: EntityClaims,
  ) {}

  /** Takes an entity out for good. Says whether any thread may still see it. */
  evict(entity: number, errors: DeferredError, timeout?: number): boolean {
    const { core, claims } = this;
    if (!claims.close(entity)) return false;
    if (!claims.waitUntilUnclaimed(entity, timeout)) return true;
    // Collecting first leaves `take` no disposer to run, whose error would stop the removal.
    core.collectDue(errors);
    try {
      core.take(unlink, claims.keyOf(entity), entity, false);
    } catch (error) {
      errors.keep(error);
    }
    return true;
  }

  /** One try at ending every hold on an evicted entity. Says whether any is left. */
  poll(entity: number, errors: DeferredError): boolean {
    if (!this.evict(entity, errors, 0)) return false;
    this.core.pool.collect(errors);
    return this.claims.close(entity);
  }

  /** Waits until no thread can see an evicted entity, or throws. */
  waitUntilUnseen(entity: number, errors: DeferredError): void {
    const { core } = this;
    for (let deadline = 0; this.poll(entity, errors);) {
      if (this.claims.holds[entity] > 0 || core.guard.depth > 0) {
        fail(
          "DEADLOCK",
          `Entity ${String(entity)} is gone, but this thread still holds it in a ${core.kind}. ` +
            "Release it, or end the visit or read section, before its number is freed or reused.",
        );
      }
      deadline ||= Date.now() + core.timeout;
      if (Date.now() >= deadline) {
        fail(
          "LOCK_TIMEOUT",
          `Entity ${String(entity)} is gone, but another thread held it in a ${core.kind} for ` +
            `${String(core.timeout)} ms. Hold elements for less time, or raise \`timeout\`.`,
        );
      }
      core.contention.pause();
    }
  }
}
