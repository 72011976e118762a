import { AscendingSet } from "../../algorithms/ascending-set.js";
import { Stack } from "../../algorithms/stack.js";
import { broken } from "../../base/errors.js";
import type { StateStream } from "../../base/state-stream.js";
import type { Entity } from "./entity.js";

/**
 * Other threads that may be reading a world's entities, through lock-free containers. A number must
 * not be reused while one of them still sees the entity that had it. Most worlds have none.
 */
export interface ConcurrentReaders {
  /** Called before a number is used. It throws, and changes nothing, if a reader still sees it. */
  admit(entity: Entity): void;
  /**
   * Called just before an entity's life ends. `isFreeNow` says that its number can be reused with
   * no call of `waitForReaders` in between. It never throws.
   */
  evict(entity: Entity, isFreeNow: boolean): void;
  /**
   * Called when evicted numbers have become free. It waits until no reader sees them, or throws.
   */
  waitForReaders(): void;
}

/**
 * Hands out the numbers from 1 to `capacity`, lowest first.
 *
 * While the pool is held, a number that is retired does not become free until the last hold ends.
 * A world holds its pool during each step, walk and transaction, so that a number which user code
 * has in hand cannot come to mean another entity.
 */
export class NumberPool {
  /** No number above this has ever been used. */
  highest = 0;
  concurrentReaders: ConcurrentReaders | undefined = undefined;
  private readonly free: AscendingSet;
  /** The numbers that become free when the last hold ends, as pairs of a start and an end. */
  private readonly held = new Stack();
  /** The latest such run of numbers, which is not in `held` yet so that it can be extended. */
  private heldStart = 0;
  private heldEnd = 0;
  private holds = 0;
  /** A linked list of the pools whose holds end when this one's last hold does. See `holdWith`. */
  private waiting: NumberPool | undefined = undefined;
  private nextWaiting: NumberPool | undefined = undefined;

  constructor(readonly capacity: number) {
    this.free = new AscendingSet(capacity);
  }

  /** How many numbers can be taken now. */
  get room(): number {
    return this.capacity - this.highest + this.free.size;
  }

  get isHeld(): boolean {
    return this.holds !== 0;
  }

  /** A remark for an error message, on how many numbers will be free once the holds end. */
  describeHeld(): string {
    const count = this.listHeld().length;
    return count === 0 ? "" : ` (${count} more once this step or walk ends)`;
  }

  /** Takes the lowest free number. Returns 0 if there is none. */
  takeNumber(): number {
    if (this.free.size !== 0) return this.free.shift();
    return this.highest < this.capacity ? ++this.highest : 0;
  }

  /**
   * Takes `start`, which is the lowest free number, and those after it. It stops before `limit` or
   * a number in use, and returns where it stopped.
   */
  protected takeRunOfNumbers(start: number, limit: number): number {
    const end = start > this.highest ? start : this.free.deleteRun(start, limit);
    if (end <= this.highest) return end;
    this.highest = limit - 1;
    return limit;
  }

  /** What `takeNumber` would return. */
  peekNumber(): number {
    return this.free.first() || (this.highest < this.capacity ? this.highest + 1 : 0);
  }

  /** Takes a number that is free, or has never been used. */
  takeExactly(number: number): void {
    this.reach(number);
    this.free.delete(number);
  }

  /** Takes the numbers of a bitset, which must all be free and no higher than `highest`. */
  protected takeNumbers(bits: Int32Array): void {
    const { free } = this;
    for (let i = 0; i <= this.highest >>> 5; i++) free.setWord(i, free.words[i] & ~bits[i]);
  }

  /** Frees the numbers of a bitset at once. */
  protected returnNumbers(bits: Int32Array): void {
    const { free } = this;
    for (let i = 0; i <= this.highest >>> 5; i++) free.setWord(i, free.words[i] | bits[i]);
  }

  /** Raises `highest` to `number`. The numbers that this adds are free. */
  reach(number: number): void {
    while (this.highest < number) this.free.add(++this.highest);
  }

  /** Frees a number at once, or when the holds end. */
  retireNumber(number: number): void {
    if (this.holds === 0) this.free.add(number);
    else if (number === this.heldEnd) this.heldEnd++;
    else this.holdBack(number, number + 1);
  }

  protected retireNumbers(start: number, end: number): void {
    if (this.holds === 0) this.free.addRun(start, end);
    else this.holdBack(start, end);
  }

  /** Frees a number at once, even during a hold. It is for a number that no user code has seen. */
  returnNumber(number: number): void {
    this.free.add(number);
  }

  /** Calls `work`, and keeps the numbers that are retired meanwhile from reuse until it ends. */
  whileHeld<Args extends unknown[], Result>(
    work: (...args: Args) => Result,
    ...args: Args
  ): Result {
    this.hold();
    try {
      return work(...args);
    } finally {
      this.endHold();
    }
  }

  /** The first half of `whileHeld`, for a hold that outlasts the call that begins it. */
  hold(): void {
    this.holds++;
  }

  /**
   * Ends a hold. Waiting for concurrent readers may throw, so call this after any other clean-up.
   */
  endHold(): void {
    if (--this.holds !== 0) return;
    if (this.heldEnd !== 0) this.freeHeld();
    if (this.waiting !== undefined) this.endWaitingHolds();
    this.concurrentReaders?.waitForReaders();
  }

  /** Holds this pool, which has no holds of its own, for as long as `leader` is held. */
  holdWith(leader: NumberPool): void {
    if (leader.holds === 0 || this.holds !== 0) return;
    this.hold();
    this.nextWaiting = leader.waiting;
    leader.waiting = this;
  }

  /**
   * A restore does not lower `highest`, which must stay above every row that was ever written. The
   * numbers that were first used after the snapshot become free.
   */
  transferState(stream: StateStream): void {
    const { free, highest } = this;
    free.transferState(stream, highest + 1);
    const highestThen = stream.integer(highest);
    for (let number = highestThen + 1; number <= highest; number++) free.add(number);
  }

  /** Verifies that each number ever used is exactly one of alive, free and held. */
  checkNumbers(subject: string, isAlive: (number: number) => boolean): void {
    const held = new Set(this.listHeld());
    for (let n = 1; n <= this.highest; n++) {
      if (Number(isAlive(n)) + Number(this.free.has(n)) + Number(held.has(n)) !== 1) {
        broken(subject, `number ${n} is not exactly one of alive, free and held`);
      }
    }
  }

  private holdBack(start: number, end: number): void {
    if (this.heldEnd !== 0) {
      this.held.push(this.heldStart);
      this.held.push(this.heldEnd);
    }
    this.heldStart = start;
    this.heldEnd = end;
  }

  private freeHeld(): void {
    const { items, top } = this.held;
    for (let i = 0; i < top; i += 2) this.free.addRun(items[i], items[i + 1]);
    this.free.addRun(this.heldStart, this.heldEnd);
    this.held.top = this.heldStart = this.heldEnd = 0;
  }

  private listHeld(): number[] {
    const edges = [...this.held.items.subarray(0, this.held.top), this.heldStart, this.heldEnd];
    const numbers = [];
    for (let i = 0; i < edges.length; i += 2) {
      for (let n = edges[i]; n < edges[i + 1]; n++) numbers.push(n);
    }
    return numbers;
  }

  private endWaitingHolds(): void {
    for (let pool = this.waiting; pool !== undefined; pool = pool.nextWaiting) pool.endHold();
    this.waiting = undefined;
  }
}
