/** The one shared word, and the way to wait for it, from which every lock is made. */
import { checkOptions } from "../../base/arguments.js";
import { fail } from "../../base/errors.js";
import { attachedContents, sharedWords } from "../description.js";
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
/** How many tries come before sleeping. Most locks are held briefly, and a try is far cheaper. */
const SPINS = 40;

/** Checks a lock's or a call's options, and returns their timeout, or `usual` if they have none. */
export function timeoutOf(
  owner: string,
  options: SharedLockOptions | undefined,
  usual: number,
): number {
  if (options === undefined) return usual;
  checkOptions(owner, options, ["timeout"]);
  const { timeout = usual } = options;
  checkTimeout(timeout, owner);
  return timeout;
}

/** What the description of a lock holds. */
export interface LockContents {
  readonly words: Int32Array;
  readonly timeout: number;
}

/** Returns the contents that `options` attach to, or else makes new ones with `length` words. */
export function lockContents(
  kind: string,
  length: number,
  options?: SharedLockOptions,
): LockContents {
  const attached = attachedContents(options) as LockContents | undefined;
  return attached ?? { timeout: timeoutOf(kind, options, Infinity), words: sharedWords(length) };
}

/**
 * A shared word to which a thread adds its `claim`, a number that stands for one way of holding the
 * lock, once all the bits in `blockers` are clear.
 */
export class LockWord {
  private canSleep = true;

  constructor(
    private readonly owner: string,
    private readonly words: Int32Array,
  ) {}

  tryAcquire(blockers: number, claim: number): boolean {
    for (;;) {
      const seen = Atomics.load(this.words, STATE);
      if (seen & blockers) return false;
      if (Atomics.compareExchange(this.words, STATE, seen, seen + claim) === seen) return true;
    }
  }

  acquire(blockers: number, claim: number, timeout: number): void {
    for (let i = 0; i < SPINS; i++) if (this.tryAcquire(blockers, claim)) return;
    const deadline = now() + timeout;
    while (!this.tryAcquire(blockers, claim)) {
      const left = deadline - now();
      if (left <= 0) {
        fail(
          "LOCK_TIMEOUT",
          `A ${this.owner} was not free within ${timeout} ms. Hold it for less time, or raise the timeout.`,
        );
      }
      if (this.canSleep) this.sleep(blockers, left);
    }
  }

  /** Adds a claim that nothing blocks. */
  announce(claim: number): void {
    Atomics.add(this.words, STATE, claim);
  }

  release(claim: number): void {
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
