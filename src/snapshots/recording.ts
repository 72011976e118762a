import type { DeferredError } from "../base/errors.js";
import type { StateHolder, StateStream, TypedArray } from "../base/state-stream.js";
import type { Core } from "../world/core.js";

/** The state of a world's holders, copied as it lies. Objects are kept by reference. */
export class Recording {
  private readonly tracks: HolderRecording[] = [];
  /** How many holders there were. */
  private count = 0;

  constructor(
    readonly core: Core,
    private readonly takesTransients: boolean,
  ) {}

  get byteLength(): number {
    return this.tracks.reduce((sum, track) => sum + track.byteLength, 0);
  }

  record(): void {
    const { holders } = this.core.registry;
    for (let i = this.count; i < holders.length; i++)
      this.tracks.push(new HolderRecording(holders[i]));
    this.count = holders.length;
    this.run(false);
  }

  /**
   * Puts the state back, and resets the holders that it has nothing of. It calls no observer, and
   * leaves what a factory throws in `errors`.
   */
  restore(objects?: ObjectColumns, errors?: DeferredError): void {
    const { holders } = this.core.registry;
    for (let i = holders.length - 1; i >= 0; i--) {
      try {
        if (!this.covers(i)) holders[i].reset();
      } catch (error) {
        errors?.keep(error);
      }
    }
    this.run(true);
    if (objects !== undefined) placeObjects(this.core, objects);
    this.core.journal.invalidate();
    for (let i = 0; i < holders.length; i++) holders[i].finishRestore?.();
  }

  /** The copy of an array that `holder` names, unless that holder was left out. */
  copyOf(holder: StateHolder, array: Int32Array): ArrayCopy | undefined {
    const index = this.core.registry.holders.indexOf(holder);
    return this.covers(index) ? this.tracks[index].copyOf(array) : undefined;
  }

  private covers(index: number): boolean {
    return (
      index < this.count && (this.takesTransients || this.tracks[index].holder.isTransient !== true)
    );
  }

  private run(isRestoring: boolean): void {
    const rows = this.core.entities.highest + 1;
    this.core.signatures.transfers++;
    // The first holder has the signatures, which must know what the others have carried.
    for (let i = 1; i < this.count; i++) if (this.covers(i)) this.tracks[i].run(rows, isRestoring);
    this.tracks[0].run(rows, isRestoring);
  }
}

/** The recorded state of one holder. Recording again reuses its memory. */
export class HolderRecording implements StateStream {
  isRestoring = false;
  rows = 0;
  private readonly regions: ArrayCopy[] = [];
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
  copyOf(array: TypedArray): ArrayCopy | undefined {
    for (let i = 0; i < this.regionCount; i++)
      if (this.regions[i].array === array) return this.regions[i];
    return undefined;
  }

  array(array: TypedArray, length: number): void {
    const region = (this.regions[this.regionCount++] ??= new ArrayCopy());
    if (this.isRestoring) region.restore(array, length);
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

/** Lengths are rounded up to one of this many sizes in each doubling, so that few views are needed. */
const STEP_BITS = 4;
const LEAST = 2 << STEP_BITS;

/** A view of the live array and one of the copy, of the same bytes. */
interface Views {
  readonly live: Uint8Array;
  readonly copy: Uint8Array;
}

/**
 * A copy of the start of one typed array. Copying part of an array takes a view, which allocates,
 * so it keeps those that it has made.
 */
export class ArrayCopy {
  /** The array that it was last used with. */
  array: TypedArray | undefined = undefined;
  byteLength = 0;
  private bytes = new Uint8Array(0);
  private integers = new Int32Array(0);
  private readonly views = new Map<number, Views>();

  record(array: TypedArray, length: number): void {
    const size = Math.min(roundUp(length), array.length) * array.BYTES_PER_ELEMENT;
    if (size > this.bytes.length) {
      // Pages that are never written are free, so room to grow costs nothing.
      this.bytes = new Uint8Array(Math.min(2 * size, array.byteLength));
      this.views.clear();
    }
    this.byteLength = size;
    const { live, copy } = this.viewsOf(array);
    copy.set(live);
  }

  restore(array: TypedArray, length: number): void {
    const { live, copy } = this.viewsOf(array);
    live.set(copy);
    const recorded = this.byteLength / array.BYTES_PER_ELEMENT;
    if (length <= recorded) return;
    if (array instanceof BigInt64Array || array instanceof BigUint64Array) {
      array.fill(0n, recorded, length);
    } else array.fill(0, recorded, length);
  }

  /** The recorded item at `index` of an Int32Array. */
  integerAt(index: number): number {
    if (4 * index >= this.byteLength) return 0;
    if (this.integers.buffer !== this.bytes.buffer)
      this.integers = new Int32Array(this.bytes.buffer);
    return this.integers[index];
  }

  private viewsOf(array: TypedArray): Views {
    const { byteLength, views } = this;
    if (array !== this.array) views.clear();
    this.array = array;
    let found = views.get(byteLength);
    if (found === undefined) {
      const live = new Uint8Array(array.buffer, array.byteOffset, byteLength);
      views.set(byteLength, (found = { live, copy: this.bytes.subarray(0, byteLength) }));
    }
    return found;
  }
}

function roundUp(length: number): number {
  if (length <= LEAST) return LEAST;
  const step = 1 << (31 - STEP_BITS - Math.clz32(length));
  return Math.ceil(length / step) * step;
}

/** A column for each of the first few of `core.registry.objectColumns`. */
export type ObjectColumns = readonly (readonly unknown[])[];

export function placeObjects(core: Core, columns: ObjectColumns): void {
  for (let i = 0; i < columns.length; i++)
    copyList(columns[i], core.registry.objectColumns[i].column);
}
