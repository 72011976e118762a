import type { StateStream } from "../../base/state-stream.js";
import { AscendingSet } from "../../algorithms/ascending-set.js";
import { broken } from "../../base/errors.js";
import { Stack } from "../../algorithms/stack.js";
import type { ConcurrentReaders } from "./warden.js";

/** Hands out the numbers from 1 to `capacity`, lowest first. */
export class NumberPool {
  /** No number above this has ever been used. */
  highest = 0;
  concurrentReaders: ConcurrentReaders | undefined = undefined;
  private readonly free: AscendingSet;
  /** The numbers that become free when the last hold ends, as the start and end of each run. */
  private readonly held = new Stack();
  /** The latest run, which is not on that stack yet. */
  private heldStart = 0;
  private heldEnd = 0;
  private holds = 0;
  /** A chain of the pools whose own hold ends with this one's last. */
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

  /** For a message about `room`: what the end of the holds will add to it. */
  describeHeld(): string {
    const count = this.listHeld().length;
    return count === 0 ? "" : ` (${count} more once this step or walk ends)`;
  }

  /** The lowest free number, or 0. */
  takeNumber(): number {
    if (this.free.size !== 0) return this.free.shift();
    return this.highest < this.capacity ? ++this.highest : 0;
  }

  /** Takes `start`, the lowest free number, and those after it up to one in use or `limit`. */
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

  /** Takes the numbers of a bitset, which are free, and none of them above `highest`. */
  protected takeNumbers(bits: Int32Array): void {
    const { free } = this;
    for (let i = 0; i <= this.highest >>> 5; i++) free.setWord(i, free.words[i] & ~bits[i]);
  }

  /** Frees the numbers of a bitset at once. */
  protected returnNumbers(bits: Int32Array): void {
    const { free } = this;
    for (let i = 0; i <= this.highest >>> 5; i++) free.setWord(i, free.words[i] | bits[i]);
  }

  /** Counts the numbers up to this one as having been used. */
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

  /** Frees a number at once, since no one has heard of it. */
  returnNumber(number: number): void {
    this.free.add(number);
  }

  /** Keeps freed numbers from being reused until the matching `release`. */
  hold(): void {
    this.holds++;
  }

  /** With a warden it may throw, once the numbers are free: so call it last. */
  release(): void {
    if (--this.holds !== 0) return;
    if (this.heldEnd !== 0) this.freeHeld();
    if (this.waiting !== undefined) this.releaseWaiting();
    this.concurrentReaders?.waitForReaders();
  }

  /** Holds this pool, which has no holds of its own, for as long as `leader` is held. */
  holdWith(leader: NumberPool): void {
    if (leader.holds === 0 || this.holds !== 0) return;
    this.hold();
    this.nextWaiting = leader.waiting;
    leader.waiting = this;
  }

  /** `highest` stays, so that it bounds all that was ever written. What has come since is free. */
  transferState(stream: StateStream): void {
    const { free, highest } = this;
    free.transferState(stream, highest + 1);
    for (let number = stream.integer(highest) + 1; number <= highest; number++) free.add(number);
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

  private releaseWaiting(): void {
    for (let pool = this.waiting; pool !== undefined; pool = pool.nextWaiting) pool.release();
    this.waiting = undefined;
  }
}
