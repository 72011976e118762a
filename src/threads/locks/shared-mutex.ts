import { checkFunction } from "../../base/arguments.js";
import { fail } from "../../base/errors.js";
import { attachTo, contentsOf, type Description } from "../description.js";
import { EXCLUSIVE, LockWord, type SharedLockOptions } from "./lock-word.js";

const KIND = "SharedMutex";

/** A lock that one thread holds at a time. It is neither reentrant nor first come, first served. */
export class SharedMutex {
  /** Post this to another thread, and pass it to `attach` there. */
  readonly description: Description<"SharedMutex">;
  readonly #word: LockWord<"SharedMutex">;

  /** Makes a free mutex, in shared memory where there is any. */
  constructor(options?: SharedLockOptions) {
    this.#word = new LockWord(KIND, options);
    this.description = this.#word.description;
  }

  /** The same mutex in another thread. Attach once in each. */
  static attach(description: Description<"SharedMutex">): SharedMutex {
    return new SharedMutex(attachTo(contentsOf(KIND, description), {}));
  }

  /** Whether this thread holds it. */
  get isHeld(): boolean {
    return this.#word.held !== 0;
  }

  /**
   * Waits until it is free, and takes it.
   * @throws {HookworkError} `LOCK_TIMEOUT`, or `DEADLOCK` if this thread holds it.
   */
  lock(options?: SharedLockOptions): void {
    if (this.#word.held !== 0) {
      fail(
        "DEADLOCK",
        "This thread holds the SharedMutex already. Unlock it before locking again.",
      );
    }
    this.#word.acquire(EXCLUSIVE, EXCLUSIVE, this.#word.timeoutOf(options));
  }

  /** Locks it if it is free, and says whether it did. */
  tryLock(): boolean {
    return this.#word.tryAcquire(EXCLUSIVE, EXCLUSIVE);
  }

  /**
   * Frees it.
   * @throws {HookworkError} `NOT_LOCK_OWNER` if this thread does not hold it.
   */
  unlock(): void {
    if (this.#word.held === 0) {
      fail(
        "NOT_LOCK_OWNER",
        "This thread does not hold the SharedMutex. Unlock once for each lock.",
      );
    }
    this.#word.release(EXCLUSIVE);
  }

  /** Calls `action` under the lock, and unlocks even if it throws. */
  run<Result>(action: () => Result, options?: SharedLockOptions): Result {
    checkFunction("The action of run", action);
    this.lock(options);
    try {
      return action();
    } finally {
      this.unlock();
    }
  }
}
