/** What a thread does when it loses a race with another, or has to wait for one. */
import type { SharedBuffers } from "../description.js";
import { pause } from "../sleep.js";

export const BACKOFFS: readonly Backoff[] = ["none", "constant", "exponential"];

/** How long a thread spins after it has lost a race. */
export type Backoff = "none" | "constant" | "exponential";

/** How much the threads that use a container have got in each other's way. */
export interface Counters {
  /** How often an operation lost a race, and tried again. */
  readonly retries: number;
  /** How often a thread finished the work of another. */
  readonly helps: number;
}

// Indices of shared words. `QUIET` is never written, and has a cache line to itself.
const [RETRIES, HELPS, QUIET] = [0, 1, 16];
const MAX_SPINS = 256;

/** One thread's back-off for one container, and the counters that all its threads share. */
export class Contention {
  private readonly words: Int32Array;
  private spins = 0;

  constructor(
    buffers: SharedBuffers,
    private readonly backoff: Backoff,
    private readonly isCounting: boolean,
  ) {
    this.words = buffers.words(2 * QUIET);
  }

  get counters(): Counters {
    const { words } = this;
    return { retries: Atomics.load(words, RETRIES) >>> 0, helps: Atomics.load(words, HELPS) >>> 0 };
  }

  /** Starts a new operation, with the shortest back-off. */
  reset(): void {
    this.spins = 0;
  }

  /** Counts a lost race, and backs off by reading a word that no one writes. */
  retry(): void {
    if (this.isCounting) Atomics.add(this.words, RETRIES, 1);
    if (this.backoff === "none") return;
    this.spins = this.backoff === "constant" ? 8 : Math.min(2 * this.spins || 1, MAX_SPINS);
    for (let i = 0; i < this.spins; i++) Atomics.load(this.words, QUIET);
  }

  /** Records that this thread finished another's operation. */
  help(): void {
    if (this.isCounting) Atomics.add(this.words, HELPS, 1);
  }

  pause(): void {
    pause(this.words, QUIET, 0);
  }
}
