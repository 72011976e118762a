import { sortStable, type Ordering } from "./sort.js";

/**
 * Working space for operations that may nest. Each notes `top`, pushes what it needs, and puts
 * `top` back. It grows to the deepest need seen and then allocates no more; since growing replaces
 * `items`, read that afresh after any callback.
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
