/** One thread's part in a scheme of reclamation: all that structures and pools know of it. */
import { DeferredError, fail } from "../../../base/errors.js";

/** Hazards of one operation. A structure may use all but the last, which is the pool's. */
export const HAZARDS = 16;

/** What every thread must know to take part. */
export interface Domain {
  readonly kind: "Epochs" | "HazardPointers";
  readonly id: string;
  readonly threads: number;
  readonly batch: number;
  readonly words: Int32Array;
}

export interface Collector {
  collect(errors: DeferredError): void;
}

/** `words` holds a row for the scheme, then one for each thread, which starts with these. */
const OWNER = 0;
export const STATE = 1;

/** What this thread writes in `TAKEN`. */
let ownerMark = 1;

/** Marks the rows that this thread takes from now on, for `vacate` to find. `mark` is above 1. */
export function markSlots(mark: number): void {
  ownerMark = mark;
}

/** Frees the rows of threads that have ended outside any section, without detaching. */
export function freeMarkedSlots({ words, threads }: Domain, mark: number): void {
  const rowSize = words.length / (1 + threads);
  for (let row = rowSize; row < words.length; row += rowSize) {
    Atomics.compareExchange(words, row + OWNER, mark, 0);
  }
}

export abstract class Guard {
  /** How many sections this thread has open. */
  depth = 0;
  /** Where this thread's row starts, while it has joined. */
  protected slot = 0;
  protected readonly words: Int32Array;
  private users = 0;
  /** The pools of the containers that this thread has attached. */
  readonly pools = new Set<Collector>();

  constructor(
    readonly domain: Domain,
    protected readonly slotSize: number,
  ) {
    this.words = domain.words;
  }

  /** Opens a section. Sections nest, each with hazards of its own. */
  abstract enter(): void;
  abstract exit(): void;

  /**
   * Keeps `node` from reuse until the section ends or `hazard` is used again, provided that it had
   * not been retired yet. Returns true if the caller must now confirm that, by reading again the
   * link that led to it. A node that is already protected may be copied without confirming, but
   * only to a higher hazard, since a survey reads them in ascending order.
   */
  abstract protect(hazard: number, node: number): boolean;

  /** A mark for a node that has just been made unreachable. */
  abstract stamp(): number;
  /** Looks at what all threads hold, for `isSafe` to judge nodes that were retired before. */
  abstract scan(): void;
  abstract isSafe(node: number, stamp: number): boolean;
  /** For a node that is not safe, the stamp by which to judge it next time. */
  abstract restamp(node: number, stamp: number): number;

  /** Takes a row for this thread, unless it has one. Each call is paired with `leave`. */
  join(): void {
    if (this.users === 0) this.slot = this.takeSlot();
    this.users++;
  }

  leave(): void {
    if (--this.users === 0) Atomics.store(this.words, this.slot + OWNER, 0);
  }

  flush(): void {
    const errors = new DeferredError();
    for (const pool of this.pools) pool.collect(errors);
    errors.rethrow();
  }

  private takeSlot(): number {
    const { words, slotSize, domain } = this;
    for (let row = slotSize; row < words.length; row += slotSize) {
      if (Atomics.compareExchange(words, row + OWNER, 0, ownerMark) === 0) return row;
    }
    return fail(
      "TOO_MANY_THREADS",
      `All ${String(domain.threads)} thread slots of this ${domain.kind} are taken. ` +
        "Give it more `threads`, or detach its containers in threads that are done.",
    );
  }
}
