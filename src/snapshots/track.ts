import type { StateHolder, StateStream, TypedArray } from "../base/state-stream.js";
import { Region } from "./region.js";

/** The recorded state of one holder. Recording again reuses its memory. */
export class Track implements StateStream {
  isRestoring = false;
  rows = 0;
  private readonly regions: Region[] = [];
  private readonly lists: unknown[][] = [];
  private readonly references: unknown[] = [];
  private numbers = new Float64Array(8);
  // How many of each the holder has named so far.
  private regionCount = 0;
  private listCount = 0;
  private referenceCount = 0;
  private numberCount = 0;

  constructor(readonly holder: StateHolder) {}

  get byteLength(): number {
    let sum = 0;
    for (let i = 0; i < this.regionCount; i++) sum += this.regions[i].byteLength;
    return sum;
  }

  run(rows: number, isRestoring: boolean): void {
    this.rows = rows;
    this.isRestoring = isRestoring;
    this.regionCount = this.listCount = this.referenceCount = this.numberCount = 0;
    this.holder.transferState(this);
  }

  /** The copy of `array`, if the holder named it. */
  regionOf(array: TypedArray): Region | undefined {
    for (let i = 0; i < this.regionCount; i++)
      if (this.regions[i].array === array) return this.regions[i];
    return undefined;
  }

  array(array: TypedArray, length: number): void {
    const region = (this.regions[this.regionCount++] ??= new Region());
    if (this.isRestoring) region.play(array, length);
    else region.record(array, length);
  }

  list(items: unknown[]): void {
    const kept = (this.lists[this.listCount++] ??= []);
    if (this.isRestoring) copyList(kept, items);
    else copyList(items, kept);
  }

  integer(value: number): number {
    const at = this.nextNumber();
    if (!this.isRestoring) this.numbers[at] = value;
    return this.numbers[at] | 0;
  }

  number(slot: Float64Array): void {
    const at = this.nextNumber();
    if (this.isRestoring) slot[0] = this.numbers[at];
    else this.numbers[at] = slot[0];
  }

  reference<Value>(value: Value): Value {
    const at = this.referenceCount++;
    return (this.isRestoring ? this.references[at] : (this.references[at] = value)) as Value;
  }

  private nextNumber(): number {
    if (this.numberCount === this.numbers.length) {
      const numbers = new Float64Array(2 * this.numberCount);
      numbers.set(this.numbers);
      this.numbers = numbers;
    }
    return this.numberCount++;
  }
}

export function copyList(from: readonly unknown[], to: unknown[]): void {
  for (let i = 0; i < from.length; i++) to[i] = from[i];
  if (to.length !== from.length) to.length = from.length;
}
