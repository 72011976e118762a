import { sortStable, type Ordering } from "./sort.js";

/**
 * Scratch space for operations that may nest. An operation runs inside `scoped`, and pushes what it
 * needs. The stack grows to the largest size that it has needed, and then allocates no more.
 * Growing replaces `items`, so read that again after any callback.
 */
export class Stack {
  items = new Int32Array(64);
  top = 0;

  /** Makes room for `count` more items, and returns the array to write them to. */
  reserve(count: number): Int32Array {
    if (this.top + count > this.items.length) {
      const items = new Int32Array(2 * (this.top + count));
      items.set(this.items);
      this.items = items;
    }
    return this.items;
  }

  push(item: number): void {
    this.reserve(1)[this.top++] = item;
  }

  /**
   * Calls `work` with the present top as `base`, and afterwards pops all that it pushed, even if it
   * throws. Pass arguments and not a new closure, so that nothing is allocated.
   */
  scoped<Args extends unknown[], Result>(
    work: (base: number, ...args: Args) => Result,
    ...args: Args
  ): Result {
    const base = this.top;
    try {
      return work(base, ...args);
    } finally {
      this.top = base;
    }
  }

  /** Sorts the items from `base` up, stably. `order` may run user code, which may use the stack. */
  sort(base: number, order: Ordering): void {
    const end = this.top;
    const items = this.reserve(end - base);
    this.top += end - base;
    try {
      sortStable(items, base, end, order);
    } finally {
      this.top = end;
    }
    if (this.items !== items) this.items.set(items.subarray(base, end), base);
  }
}
