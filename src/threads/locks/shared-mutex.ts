import { checkFunction } from "../../base/arguments.js";
import { fail } from "../../base/errors.js";
import { attachTo, contentsOf, describeShared, type Description } from "../description.js";
import {
  LOCK_WORDS,
  lockContents,
  LockWord,
  timeoutOf,
  type SharedLockOptions,
} from "./lock-word.js";

const KIND = "SharedMutex";
const HELD = 1;

/** A lock that one thread holds at a time. It is neither reentrant nor first come, first served. */
export class SharedMutex {
  /** Post this to another thread, and pass it to `attach` there. */
  readonly description: Description<"SharedMutex">;
  readonly #word: LockWord;
  readonly #timeout: number;
  #isHeld = false;

  /** Makes a free mutex, in shared memory where there is any. */
  constructor(options?: SharedLockOptions) {
    const contents = lockContents(KIND, LOCK_WORDS, options);
    this.description = describeShared(KIND, contents);
    this.#word = new LockWord(KIND, contents.words);
    this.#timeout = contents.timeout;
  }

  /** The same mutex in another thread. Attach once in each. */
  static attach(description: Description<"SharedMutex">): SharedMutex {
    return new SharedMutex(attachTo(contentsOf(KIND, description), {}));
  }

  /** Whether this thread holds it. */
  get isHeld(): boolean {
    return this.#isHeld;
  }

  /**
   * Waits until it is free, and takes it.
   * @throws {HookworkError} `LOCK_TIMEOUT`, or `DEADLOCK` if this thread holds it.
   */
  lock(options?: SharedLockOptions): void {
    if (this.#isHeld) {
      fail(
        "DEADLOCK",
        "This thread holds the SharedMutex already. Unlock it before locking again.",
      );
    }
    this.#word.acquire(HELD, HELD, timeoutOf(KIND, options, this.#timeout));
    this.#isHeld = true;
  }

  /** Locks it if it is free, and says whether it did. */
  tryLock(): boolean {
    if (!this.#word.tryAcquire(HELD, HELD)) return false;
    this.#isHeld = true;
    return true;
  }

  /**
   * Frees it.
   * @throws {HookworkError} `NOT_LOCK_OWNER` if this thread does not hold it.
   */
  unlock(): void {
    if (!this.#isHeld) {
      fail(
        "NOT_LOCK_OWNER",
        "This thread does not hold the SharedMutex. Unlock once for each lock.",
      );
    }
    this.#isHeld = false;
    this.#word.release(HELD);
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
