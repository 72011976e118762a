/**
 * A set of positive integers that lists them in ascending order, and uses memory in proportion to
 * the most that it has held. It is a gap buffer: a sorted array whose free space lies where the
 * latest change was made, so the cost of a change is its distance from the previous one.
 */
export class GapSet {
  size = 0;
  private items = new Int32Array(8);
  /** How many values lie before the gap. */
  private gap = 0;

  has(value: number): boolean {
    return this.at(this.countBelow(value)) === value;
  }

  /** Adds a value that is absent. */
  add(value: number): void {
    if (this.size === this.items.length) this.grow();
    this.moveGap(this.countBelow(value));
    this.items[this.gap++] = value;
    this.size++;
  }

  /** Removes a value that is present. */
  delete(value: number): void {
    this.moveGap(this.countBelow(value));
    this.size--;
  }

  clear(): void {
    this.size = this.gap = 0;
  }

  /** The lowest value, or 0. */
  first(): number {
    return this.at(0);
  }

  /** The lowest value above `value`, or 0. */
  next(value: number): number {
    return this.at(this.countBelow(value + 1));
  }

  /** The highest value below `value`, or 0. */
  prev(value: number): number {
    return this.at(this.countBelow(value) - 1);
  }

  /** Writes the values to `out` in order, from `offset`. */
  copyTo(out: Record<number, number>, offset: number): void {
    for (let i = 0; i < this.size; i++) out[offset + i] = this.at(i);
  }

  /** Writes the bounds of each run of consecutive values, as `AscendingSet.copyRunsTo` does. */
  copyRunsTo(out: Int32Array, offset: number): number {
    for (let i = 0; i < this.size; i++) {
      const value = this.at(i);
      if (i > 0 && out[offset - 1] === value) offset--;
      else out[offset++] = value;
      out[offset++] = value + 1;
    }
    return offset;
  }

  /** The value at position `rank` in ascending order, or 0 if there is no such position. */
  private at(rank: number): number {
    if (rank < 0 || rank >= this.size) return 0;
    return this.items[rank < this.gap ? rank : rank + this.items.length - this.size];
  }

  private countBelow(value: number): number {
    let low = 0;
    let high = this.size;
    if (this.at(high - 1) < value) return high;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.at(middle) < value) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private moveGap(to: number): void {
    const { items, gap } = this;
    const width = items.length - this.size;
    if (to < gap) items.copyWithin(to + width, to, gap);
    else if (to > gap) items.copyWithin(gap, gap + width, to + width);
    this.gap = to;
  }

  private grow(): void {
    const items = new Int32Array(2 * this.size);
    items.set(this.items);
    this.items = items;
    this.gap = this.size;
  }
}
