import { checkFunction } from "../../base/arguments.js";
import { fail } from "../../base/errors.js";
import { attachTo, contentsOf, type Description } from "../description.js";
import { LockWord, type SharedLockOptions } from "./lock-word.js";

const KIND = "SharedReadWriteLock";
// The word counts readers and waiting writers, and has a bit each for an upgrader and a writer.
const READER = 1;
const WAITER = 1 << 14;
const UPGRADER = 1 << 28;
const WRITER = 1 << 29;
const READERS = WAITER - READER;
const WAITERS = UPGRADER - WAITER;

/** Waits for the readers to leave, then calls `action` as the writer. */
export type Upgrade = <Result>(action: () => Result, options?: SharedLockOptions) => Result;

/** Many readers or one writer. A waiting writer keeps new readers out, so they cannot starve it. */
export class SharedReadWriteLock {
  /** Post this to another thread, and pass it to `attach` there. */
  readonly description: Description<"SharedReadWriteLock">;
  readonly #word: LockWord<"SharedReadWriteLock">;

  readonly #upgrade: Upgrade = (action, options) => {
    if (!(this.#word.held & UPGRADER)) {
      fail("NOT_LOCK_OWNER", "The upgradable read has ended. Call upgrade only inside it.");
    }
    return this.#hold(UPGRADER, READERS, WRITER, action, options);
  };

  /** Makes a free lock, in shared memory where there is any. */
  constructor(options?: SharedLockOptions) {
    this.#word = new LockWord(KIND, options);
    this.description = this.#word.description;
  }

  /** The same lock in another thread. Attach once in each. */
  static attach(description: Description<"SharedReadWriteLock">): SharedReadWriteLock {
    return new SharedReadWriteLock(attachTo(contentsOf(KIND, description), {}));
  }

  /**
   * Calls `action` beside other readers.
   * @throws {HookworkError} `LOCK_TIMEOUT`, or `DEADLOCK` if this thread holds the lock.
   */
  read<Result>(action: () => Result, options?: SharedLockOptions): Result {
    return this.#hold(0, WRITER | WAITERS, READER, action, options);
  }

  /** As `read`, while no other thread holds the lock. */
  write<Result>(action: () => Result, options?: SharedLockOptions): Result {
    return this.#hold(0, WRITER | UPGRADER | READERS, WRITER, action, options);
  }

  /** As `read`, but for one thread at a time, which can then become the writer before any other. */
  upgradable<Result>(action: (upgrade: Upgrade) => Result, options?: SharedLockOptions): Result {
    return this.#hold(0, WRITER | WAITERS | UPGRADER, UPGRADER, action, options);
  }

  /** Calls `action` while holding `claim`. Beforehand, this thread must hold just `expected`. */
  #hold<Result>(
    expected: number,
    blockers: number,
    claim: number,
    action: (upgrade: Upgrade) => Result,
    options: SharedLockOptions | undefined,
  ): Result {
    checkFunction("The action of a lock", action);
    const timeout = this.#word.timeoutOf(options);
    if (this.#word.held !== expected) {
      fail(
        "DEADLOCK",
        `This thread holds the ${KIND} already. To write after reading, use upgradable, and upgrade once at a time.`,
      );
    }
    if (claim === WRITER) this.#acquireToWrite(blockers, timeout);
    else this.#word.acquire(blockers, claim, timeout);
    try {
      return claim === UPGRADER ? action(this.#upgrade) : (action as () => Result)();
    } finally {
      this.#word.release(claim);
    }
  }

  /** Counts this thread as a waiting writer, which keeps new readers out until it has the lock. */
  #acquireToWrite(blockers: number, timeout: number): void {
    this.#word.announce(WAITER);
    try {
      this.#word.acquire(blockers, WRITER - WAITER, timeout);
    } catch (error) {
      this.#word.release(WAITER);
      throw error;
    }
  }
}
