import { fail } from "./errors.js";

/**
 * Forbids changes to a world while user code runs in the middle of one. A key function, comparator
 * or factory may read the world, but a change from there would find it half updated. The lock has
 * nothing to do with threads.
 */
export class ChangeLock {
  /** How many times it is held. The world may be changed only when this is 0. */
  depth = 0;
  /** The message for a refused change, while the lock is held for another reason than the usual. */
  reason: string | undefined = undefined;

  /** Calls `fn` with the lock held. */
  run<Args extends unknown[], Result>(fn: (...args: Args) => Result, ...args: Args): Result {
    this.depth++;
    try {
      return fn(...args);
    } finally {
      this.depth--;
    }
  }

  /** Throws `REENTRANT_CALL` if the lock is held. */
  check(): void {
    if (this.depth !== 0) this.refuse();
  }

  private refuse(): never {
    fail(
      "REENTRANT_CALL",
      this.reason ??
        "A key function, comparator or object factory may not change the world. " +
          "Make the change in an observer or a system.",
    );
  }
}
