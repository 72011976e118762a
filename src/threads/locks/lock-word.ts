/** The one shared word, and the way to wait for it, from which every lock is made. */
import { checkOptions } from "../../base/arguments.js";
import { fail } from "../../base/errors.js";
import { attachedContents, describeShared, sharedWords, type Description } from "../description.js";
import { checkTimeout, now, trySleep } from "../sleep.js";

/** The options of a lock, and of each call that waits for it. */
export interface SharedLockOptions {
  /** Milliseconds to wait before `LOCK_TIMEOUT`. By default the lock's own, or else `Infinity`. */
  readonly timeout?: number | undefined;
}

// The words of a lock: the sum of all claims, and how many threads are asleep waiting for it.
const STATE = 0;
const SLEEPERS = 1;
export const LOCK_WORDS = 2;
/** The only claim on a lock that one thread holds at a time. It blocks itself. */
export const EXCLUSIVE = 1;
/** How many tries come before sleeping. Most locks are held briefly, and a try is far cheaper. */
const SPINS = 40;

/** What the description of a lock holds. */
interface LockContents {
  readonly words: Int32Array;
  readonly timeout: number;
}

/**
 * A shared word to which a thread adds its `claim`, a number that stands for one way of holding the
 * lock, once all the bits in `blockers` are clear.
 */
export class LockWord<Kind extends string> {
  readonly description: Description<Kind>;
  /** The lock's own words, and then those of the data that it guards. */
  readonly words: Int32Array;
  /** How many milliseconds a call waits if its own options do not say. */
  readonly timeout: number = Infinity;
  /** The sum of the claims that this thread has added. */
  held = 0;
  private canSleep = true;

  /** Attaches to the lock that `options` name, or else makes one with `dataWords` further words. */
  constructor(
    private readonly kind: Kind,
    options: SharedLockOptions | undefined,
    dataWords = 0,
  ) {
    const attached = attachedContents(options) as LockContents | undefined;
    this.timeout = attached?.timeout ?? this.timeoutOf(options);
    this.words = attached?.words ?? sharedWords(LOCK_WORDS + dataWords);
    this.description = describeShared(kind, { timeout: this.timeout, words: this.words });
  }

  /** Checks a lock's or a call's options, and returns their timeout, or else the lock's own. */
  timeoutOf(options: SharedLockOptions | undefined): number {
    if (options === undefined) return this.timeout;
    checkOptions(this.kind, options, ["timeout"]);
    const { timeout = this.timeout } = options;
    checkTimeout(timeout, this.kind);
    return timeout;
  }

  tryAcquire(blockers: number, claim: number): boolean {
    for (;;) {
      const seen = Atomics.load(this.words, STATE);
      if (seen & blockers) return false;
      if (Atomics.compareExchange(this.words, STATE, seen, seen + claim) === seen) break;
    }
    this.held += claim;
    return true;
  }

  acquire(blockers: number, claim: number, timeout: number): void {
    for (let i = 0; i < SPINS; i++) if (this.tryAcquire(blockers, claim)) return;
    const deadline = now() + timeout;
    while (!this.tryAcquire(blockers, claim)) {
      const left = deadline - now();
      if (left <= 0) {
        fail(
          "LOCK_TIMEOUT",
          `A ${this.kind} was not free within ${timeout} ms. Hold it for less time, or raise the timeout.`,
        );
      }
      if (this.canSleep) this.sleep(blockers, left);
    }
  }

  /** Adds a claim that nothing blocks. */
  announce(claim: number): void {
    Atomics.add(this.words, STATE, claim);
    this.held += claim;
  }

  release(claim: number): void {
    this.held -= claim;
    Atomics.sub(this.words, STATE, claim);
    if (Atomics.load(this.words, SLEEPERS) > 0) Atomics.notify(this.words, STATE);
  }

  private sleep(blockers: number, timeout: number): void {
    // Count this sleeper before reading the state, so that a release either sees the sleeper and
    // wakes it, or has already changed the state.
    Atomics.add(this.words, SLEEPERS, 1);
    const seen = Atomics.load(this.words, STATE);
    // A thread that may not sleep spins instead.
    if (seen & blockers) this.canSleep = trySleep(this.words, STATE, seen, timeout);
    Atomics.sub(this.words, SLEEPERS, 1);
  }
}
