/**
 * The two public reclaimers. A thread has one for each domain that it takes part in, with a `Guard`
 * as its internals.
 */
import { checkFunction, checkOptions, checkRange, refuse } from "../../../base/arguments.js";
import { fail } from "../../../base/errors.js";
import { hide, internalsAs } from "../../../base/internals.js";
import { attachedContents, attachTo, sharedWords } from "../../description.js";
import { checkTimeout, pause } from "../../sleep.js";
import { EPOCH_SLOT_SIZE, EpochGuard } from "./epoch-guard.js";
import { Guard, type Domain } from "./guard.js";
import { HAZARD_SLOT_SIZE, HazardGuard } from "./hazard-guard.js";

/** The options that both reclaimers take. */
export interface ReclaimerOptions {
  /** How many threads may use it at once. 8 by default. */
  readonly threads?: number | undefined;
  /** How many nodes a thread retires before it tries to reclaim them. 64 by default. */
  readonly batch?: number | undefined;
}

/** The options of an `Epochs`. */
export interface EpochsOptions extends ReclaimerOptions {
  /** How many milliseconds `synchronize` waits. 10,000 by default. */
  readonly timeout?: number | undefined;
}

/** What decides when a removed node may be reused. Containers may share one. */
export type Reclaimer = Epochs | HazardPointers;

/** This thread's reclaimers. They go by id, since a posted domain arrives as a new object. */
const reclaimersById = new Map<string, WeakRef<Reclaimer>>();
let finalizer: FinalizationRegistry<string> | undefined;

/** Returns the domain that `options` attach to, or else checks them and makes a new one. */
function domainFor(kind: Domain["kind"], options: EpochsOptions): Domain {
  const attached = attachedContents(options) as Domain | undefined;
  if (attached !== undefined) return attached;
  const isEpochs = kind === "Epochs";
  checkOptions(kind, options, ["threads", "batch", ...(isEpochs ? ["timeout"] : [])]);
  const { threads = 8, batch = 64, timeout = 10_000 } = options;
  checkRange("threads", threads, 1, 256);
  checkRange("batch", batch, 1, 65_536);
  checkTimeout(timeout);
  const id = [Date.now(), Math.random(), Math.random()].join();
  const words = sharedWords((1 + threads) * (isEpochs ? EPOCH_SLOT_SIZE : HAZARD_SLOT_SIZE));
  return { kind, id, threads, batch, timeout, words };
}

/** Gives a new reclaimer its guard, and lists it in `reclaimersById` for as long as it lives. */
function register(reclaimer: Reclaimer, guard: Guard): void {
  hide(reclaimer, guard);
  reclaimersById.set(guard.domain.id, new WeakRef(reclaimer));
  finalizer ??= new FinalizationRegistry((id) => {
    if (!reclaimersById.get(id)?.deref()) reclaimersById.delete(id);
  });
  finalizer.register(reclaimer, guard.domain.id);
}

export const guardOf = (reclaimer: Reclaimer): Guard =>
  internalsAs(reclaimer, Guard) ?? refuse("reclaimer", "an Epochs or a HazardPointers", reclaimer);

/** Finds or makes this thread's reclaimer for a domain that came in a description. */
export const reclaimerFor = (domain: Domain): Reclaimer =>
  reclaimersById.get(domain.id)?.deref() ??
  new (domain.kind === "Epochs" ? Epochs : HazardPointers)(attachTo(domain, {}));

/**
 * Reclaims by epochs. Reading is cheap, but a thread that stalls in a section holds back every
 * node.
 */
export class Epochs {
  /** Makes a reclaimer, to give to containers as their `reclaimer`. */
  constructor(options: EpochsOptions = {}) {
    register(this, new EpochGuard(domainFor("Epochs", options)));
  }

  /** Runs `section`. No element that it finds is disposed of until it ends. Sections nest. */
  read<Result>(section: () => Result): Result {
    checkFunction("A read section", section);
    const guard = guardOf(this);
    guard.join();
    try {
      return guard.inSection(section);
    } finally {
      guard.leave();
    }
  }

  /**
   * Waits until every read section that is open now has ended, then flushes.
   * @throws {HookworkError} `DEADLOCK` inside a read section; `LOCK_TIMEOUT` after `timeout`.
   */
  synchronize(): void {
    const guard = guardOf(this);
    if (guard.depth > 0) {
      fail("DEADLOCK", "synchronize would wait for its own read section. Call it outside.");
    }
    const { words, timeout } = guard.domain;
    const stamp = guard.stamp();
    const deadline = Date.now() + timeout;
    for (;;) {
      guard.scan();
      if (guard.isSafe(0, stamp)) break;
      if (Date.now() >= deadline) {
        fail(
          "LOCK_TIMEOUT",
          `Another thread stayed in a read section for ${timeout} ms. ` +
            "Keep sections short, or raise `timeout`.",
        );
      }
      pause(words, 0, guard.stamp());
    }
    guard.flush();
  }

  /** Disposes of whatever is retired and not held, in the containers that this thread has. */
  flush(): void {
    guardOf(this).flush();
  }
}

/**
 * Reclaims by hazard pointers. Reading costs more, but a stalled thread holds back only a few
 * nodes.
 */
export class HazardPointers {
  /** Makes a reclaimer, to give to containers as their `reclaimer`. */
  constructor(options: ReclaimerOptions = {}) {
    register(this, new HazardGuard(domainFor("HazardPointers", options)));
  }

  /** Disposes of whatever is retired and not held, in the containers that this thread has. */
  flush(): void {
    guardOf(this).flush();
  }
}
