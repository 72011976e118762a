import * as linkedList from "../../algorithms/list.js";
import { checkFunction, checkOptions, checkRange } from "../../base/arguments.js";
import { broken, fail } from "../../base/errors.js";
import { NONE, STOP } from "../../world/entities/entity.js";
import { attachedContents, attachTo, contentsOf, type Description } from "../description.js";
import { EXCLUSIVE, LOCK_WORDS, LockWord, type SharedLockOptions } from "./lock-word.js";

// The header has the list's first and last elements, and then its size.
const HEADER = 3;
const SIZE = 2;
/** How many words an element has: its links, and one that says whether it is a member. */
const STRIDE = linkedList.STRIDE + 1;

/** The links of a `SharedList`. Only the thread that holds the list's lock may use them. */
class ListLinks {
  readonly capacity: number;
  private readonly header: Int32Array;
  private readonly members: Int32Array;
  private readonly links: Int32Array;

  constructor(words: Int32Array) {
    const nodes = (words.length - HEADER) / STRIDE;
    this.capacity = nodes - 1;
    this.header = words.subarray(0, HEADER);
    this.members = words.subarray(HEADER, HEADER + nodes);
    this.links = words.subarray(HEADER + nodes);
  }

  get size(): number {
    return this.header[SIZE];
  }

  first(): number {
    return linkedList.first(this.header, 0);
  }

  last(): number {
    return linkedList.last(this.header, 0);
  }

  next(element: number): number {
    return linkedList.next(this.links, element);
  }

  has(element: number): boolean {
    return this.members[element] === 1;
  }

  /** Moves or links `element` to just before `at`, or to the back if that is `NONE`. */
  place(at: number, element: number): void {
    if (at === element) return;
    this.erase(element);
    linkedList.link(this.links, this.header, 0, at, element);
    this.members[element] = 1;
    this.header[SIZE]++;
  }

  erase(element: number): boolean {
    if (!this.has(element)) return false;
    linkedList.unlink(this.links, this.header, 0, element);
    this.members[element] = 0;
    this.header[SIZE]--;
    return true;
  }

  check(): void {
    let count = 0;
    let previous: number = NONE;
    for (let e = this.first(); e !== NONE; previous = e, e = this.next(e), count++) {
      if (!this.has(e) || linkedList.prev(this.links, e) !== previous) {
        broken("A SharedList", `the links of ${e} are wrong`);
      }
    }
    if (previous !== this.last() || count !== this.size) {
      broken("A SharedList", "its end or its size is wrong");
    }
  }
}

const KIND = "SharedList";
const MAX_CAPACITY = 2 ** 26;

/** The options of a `SharedList`. */
export interface SharedListOptions extends SharedLockOptions {
  /** The elements are the numbers from 1 to this. */
  readonly capacity: number;
}

/** Attaches to a list's lock, or else checks the options and makes one with room for the links. */
function lockFor(options: SharedListOptions): LockWord<"SharedList"> {
  if (attachedContents(options) !== undefined) return new LockWord(KIND, options);
  checkOptions(KIND, options, ["capacity", "timeout"]);
  const { capacity, ...lockOptions } = options;
  checkRange("The capacity of a SharedList", capacity, 1, MAX_CAPACITY);
  return new LockWord(KIND, lockOptions, HEADER + STRIDE * (capacity + 1));
}

// These run under the lock. They are made once, so that calls allocate nothing.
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
  readonly #word: LockWord<"SharedList">;
  readonly #links: ListLinks;

  /** Makes an empty list, in shared memory where there is any. */
  constructor(options: SharedListOptions) {
    this.#word = lockFor(options);
    this.description = this.#word.description;
    this.#links = new ListLinks(this.#word.words.subarray(LOCK_WORDS));
  }

  /** The same list in another thread. Attach once in each. */
  static attach(description: Description<"SharedList">): SharedList {
    return new SharedList(attachTo(contentsOf(KIND, description), {} as SharedListOptions));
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
      this.#word.release(EXCLUSIVE);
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
    this.#locked((links) => links.check(), undefined);
  }

  #place(isFront: boolean, at: number, element: number): void {
    checkRange("An element of a SharedList", element, 1, this.capacity);
    const links = this.#lock();
    const isPlace = at === NONE || links.has(at);
    if (isPlace) links.place(isFront ? links.first() : at, element);
    this.#word.release(EXCLUSIVE);
    if (!isPlace) {
      fail(
        "NOT_A_MEMBER",
        `${at} is not in the ${KIND}; another thread may have taken it. Name a member, or use pushBack.`,
      );
    }
  }

  #locked<Arg, Result>(operation: (links: ListLinks, arg: Arg) => Result, arg: Arg): Result {
    const links = this.#lock();
    try {
      return operation(links, arg);
    } finally {
      this.#word.release(EXCLUSIVE);
    }
  }

  #lock(): ListLinks {
    if (this.#word.held !== 0) {
      fail("DEADLOCK", `A ${KIND} cannot be used from its own callback. Use it after the walk.`);
    }
    this.#word.acquire(EXCLUSIVE, EXCLUSIVE, this.#word.timeout);
    return this.#links;
  }
}
