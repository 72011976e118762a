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
}
