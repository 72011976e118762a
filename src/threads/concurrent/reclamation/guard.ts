/**
 * Safe memory reclamation: a node that has been unlinked must not be reused while another thread
 * may still be reading it. Structures and pools know only this file, and not whether epochs or
 * hazard pointers are behind it.
 * - A section is the span from `enter` to `exit`, in which a thread may read nodes.
 * - A hazard is one of the numbered places in which a section names a node that it is reading.
 * - To retire a node is to hand it over, unlinked, to be freed once no section can see it.
 */
import { DeferredError, fail } from "../../../base/errors.js";

/** How many hazards a section has. A structure may use all but the last, which is `NodePool`'s. */
export const HAZARDS = 16;

/** The state that all threads of one reclaimer share. It travels in descriptions. */
export interface Domain {
  readonly kind: "Epochs" | "HazardPointers";
  /** Identifies the domain across threads. */
  readonly id: string;
  readonly threads: number;
  readonly batch: number;
  /** How many milliseconds `Epochs.synchronize` waits. */
  readonly timeout: number;
  readonly words: Int32Array;
}

/** What a guard needs of a `NodePool`. */
export interface Collector {
  collect(errors: DeferredError): void;
}

/**
 * A domain's `words` are slots of equal size: one for the domain itself, and then one for each
 * thread. A thread's slot starts with its owner's mark (0 while it is free) and the state of its
 * sections.
 */
const OWNER = 0;
export const STATE = 1;

const slotSizeOf = ({ words, threads }: Domain): number => words.length / (1 + threads);

/** What this thread writes in the `OWNER` word of each slot that it takes. */
let ownerMark = 1;

/**
 * Sets the mark, above 1, by which `freeMarkedSlots` finds the slots that this thread goes on to
 * take.
 */
export function markSlots(mark: number): void {
  ownerMark = mark;
}

/** Frees the slots of threads that were ended, outside any section, without detaching. */
export function freeMarkedSlots(domain: Domain, mark: number): void {
  const { words } = domain;
  const slotSize = slotSizeOf(domain);
  for (let slot = slotSize; slot < words.length; slot += slotSize) {
    Atomics.compareExchange(words, slot + OWNER, mark, 0);
  }
}

/** One thread's part in one domain. */
export abstract class Guard {
  /** How many sections this thread has open. */
  depth = 0;
  /** The index in `words` at which this thread's slot starts, while it has joined. */
  protected slot = 0;
  protected readonly words: Int32Array;
  /** How many calls of `join` have yet to be matched by `leave`. */
  private users = 0;
  /** The pools of the containers that this thread has attached. */
  readonly pools = new Set<Collector>();

  constructor(readonly domain: Domain) {
    this.words = domain.words;
  }

  /** Opens a section. Sections nest, each with hazards of its own. */
  abstract enter(): void;
  abstract exit(): void;

  /**
   * Keeps `node` from reuse until the section ends or `hazard` is used again, provided that the
   * node has not been retired yet. Returns true if the caller must confirm that, by reading again
   * the link that led to the node. A node that is already protected may be given a second hazard
   * without confirming, but only a higher one, since `scan` reads hazards in ascending order.
   */
  abstract protect(hazard: number, node: number): boolean;

  /** A number to keep with a node that is being retired, by which `isSafe` later judges it. */
  abstract stamp(): number;
  /**
   * Reads what every thread protects, so that `isSafe` can judge the nodes that were retired
   * earlier.
   */
  abstract scan(): void;
  /** Whether the latest `scan` showed that no thread can see a retired node. */
  abstract isSafe(node: number, stamp: number): boolean;
  /** For a node that is not safe, the stamp by which to judge it next time. */
  abstract restamp(node: number, stamp: number): number;

  /** Calls `action` inside a section. This thread must have joined. */
  inSection<Result>(action: () => Result): Result {
    this.enter();
    try {
      return action();
    } finally {
      this.exit();
    }
  }

  /** Takes a slot for this thread, unless it has one. Each call is paired with `leave`. */
  join(): void {
    if (this.users === 0) this.slot = this.takeSlot();
    this.users++;
  }

  leave(): void {
    if (--this.users === 0) Atomics.store(this.words, this.slot + OWNER, 0);
  }

  /** Reclaims all that is safe, in every pool that this thread has attached. */
  flush(): void {
    const errors = new DeferredError();
    for (const pool of this.pools) pool.collect(errors);
    errors.rethrow();
  }

  private takeSlot(): number {
    const { words, domain } = this;
    const slotSize = slotSizeOf(domain);
    for (let slot = slotSize; slot < words.length; slot += slotSize) {
      if (Atomics.compareExchange(words, slot + OWNER, 0, ownerMark) === 0) return slot;
    }
    return fail(
      "TOO_MANY_THREADS",
      `All ${domain.threads} thread slots of this ${domain.kind} are taken. ` +
        "Give it more `threads`, or detach its containers in threads that are done.",
    );
  }
}
