import { checkFunction, checkOptions, checkRange } from "../../base/arguments.js";
import { NONE, STOP } from "../../world/entities/entity.js";
import { fail } from "../../base/errors.js";
import { Attachment, describeShared, type Description } from "../description.js";
import { ListLinks, listWords } from "./list-links.js";
import {
  LOCK_WORDS,
  type LockContents,
  lockContents,
  type SharedLockOptions,
  LockWord,
} from "./lock-word.js";

const KIND = "SharedList";
const HELD = 1;
const MAX_CAPACITY = 2 ** 26;

/** The options of a `SharedList`. */
export interface SharedListOptions extends SharedLockOptions {
  /** The elements are the numbers from 1 to this. */
  readonly capacity: number;
}

function listContents(options: SharedListOptions): LockContents {
  if (options instanceof Attachment) return lockContents(KIND, 0, options);
  checkOptions(KIND, options, ["capacity", "timeout"]);
  const { capacity, ...lockOptions } = options;
  checkRange("The capacity of a SharedList", capacity, 1, MAX_CAPACITY);
  return lockContents(KIND, LOCK_WORDS + listWords(capacity), lockOptions);
}

// The steps that run under the lock, made once so that calls allocate nothing.
const sizeOf = (links: ListLinks): number => links.size;
const has = (links: ListLinks, element: number): boolean => links.has(element);
const erase = (links: ListLinks, element: number): boolean => links.erase(element);

function pop(links: ListLinks, isFront: boolean): number {
  const element = isFront ? links.first() : links.last();
  links.erase(element);
  return element;
}

/**
 * A doubly linked list behind one lock. Every call is atomic, and can throw `LOCK_TIMEOUT`, or
 * `DEADLOCK` if it is made from one of the list's own callbacks.
 */
export class SharedList {
  /** Post this to another thread, and pass it to `attach` there. */
  readonly description: Description<"SharedList">;
  readonly #word: LockWord;
  readonly #links: ListLinks;
  readonly #timeout: number;
  #isHeld = false;

  /** Makes an empty list, in shared memory where there is any. */
  constructor(options: SharedListOptions) {
    const memory = listContents(options);
    this.description = describeShared(KIND, memory);
    this.#word = new LockWord(KIND, memory.words);
    this.#links = new ListLinks(memory.words.subarray(LOCK_WORDS));
    this.#timeout = memory.timeout;
  }

  /** The same list in another thread. Attach once in each. */
  static attach(description: Description<"SharedList">): SharedList {
    return new SharedList(new Attachment(KIND, description) as object as SharedListOptions);
  }

  /** The highest number that can be an element. */
  get capacity(): number {
    return this.#links.capacity;
  }

  /** How many elements it has. O(1). */
  get size(): number {
    return this.#locked(sizeOf, undefined);
  }

  /** Whether `element` is a member. O(1). */
  has(element: number): boolean {
    return this.#locked(has, element);
  }

  /** Moves `element` to the back, linking it first if it is not a member. O(1). */
  pushBack(element: number): void {
    this.insertBefore(NONE, element);
  }

  /** As `pushBack`, to the front. O(1). */
  pushFront(element: number): void {
    this.#place(true, NONE, element);
  }

  /**
   * As `pushBack`, to just before `at`, or last if that is `NONE`. O(1).
   * @throws {HookworkError} `NOT_A_MEMBER` if `at` is not in the list.
   */
  insertBefore(at: number, element: number): void {
    if (at !== NONE) checkRange("A place of a SharedList", at, 1, this.capacity);
    this.#place(false, at, element);
  }

  /** Erases the first element and returns it, or `NONE`. O(1). */
  popFront(): number {
    return this.#locked(pop, true);
  }

  /** As `popFront`, for the last. O(1). */
  popBack(): number {
    return this.#locked(pop, false);
  }

  /** Unlinks `element`. Returns false if it was not a member. O(1). */
  erase(element: number): boolean {
    return this.#locked(erase, element);
  }

  /** Visits from front to back, holding the lock. `visit` returns `STOP` to end early. */
  each(visit: (element: number) => unknown): void;
  each<Arg>(visit: (element: number, arg: Arg) => unknown, arg: Arg): void;
  each<Arg>(visit: (element: number, arg: Arg) => unknown, arg?: Arg): void {
    checkFunction("A visitor", visit);
    const links = this.#lock();
    try {
      let e = links.first();
      while (e !== NONE && visit(e, arg as Arg) !== STOP) e = links.next(e);
    } finally {
      this.#unlock();
    }
  }

  /** Erases each element that passes `test`, holding the lock, and counts them. */
  removeIf(test: (element: number) => unknown): number {
    checkFunction("A test", test);
    let count = 0;
    // An erased element keeps its links, so the walk goes on from it.
    this.each((element) => {
      if (test(element) && this.#links.erase(element)) count++;
    });
    return count;
  }

  /** Erases every element. O(n). */
  clear(): void {
    this.removeIf(() => true);
  }

  /**
   * Verifies the list's invariants.
   * @throws {HookworkError} `BROKEN_INVARIANT` if the links are corrupt.
   */
  check(): void {
    this.#locked((links) => {
      links.check();
    }, undefined);
  }

  #place(isFront: boolean, at: number, element: number): void {
    checkRange("An element of a SharedList", element, 1, this.capacity);
    const links = this.#lock();
    const isPlace = at === NONE || links.has(at);
    if (isPlace) links.place(isFront ? links.first() : at, element);
    this.#unlock();
    if (!isPlace) {
      fail(
        "NOT_A_MEMBER",
        `${String(at)} is not in the ${KIND}; another thread may have taken it. Name a member, or use pushBack.`,
      );
    }
  }

  #locked<Arg, Result>(step: (links: ListLinks, arg: Arg) => Result, arg: Arg): Result {
    const links = this.#lock();
    try {
      return step(links, arg);
    } finally {
      this.#unlock();
    }
  }

  #lock(): ListLinks {
    if (this.#isHeld) {
      fail("DEADLOCK", `A ${KIND} cannot be used from its own callback. Use it after the walk.`);
    }
    this.#word.acquire(HELD, HELD, this.#timeout);
    this.#isHeld = true;
    return this.#links;
  }

  #unlock(): void {
    this.#isHeld = false;
    this.#word.release(HELD);
  }
}
