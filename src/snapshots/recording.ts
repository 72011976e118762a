import type { DeferredError } from "../base/errors.js";
import type { StateHolder, StateStream, TypedArray } from "../base/state-stream.js";
import type { Core } from "../world/core.js";

/**
 * Objects for each of `registry.objectColumns`, or for as many as there were when they were copied.
 */
export type ObjectColumns = readonly (readonly unknown[])[];

/**
 * A copy of the state of every `StateHolder` in a world, in the layout that it has in memory. It
 * calls each holder's `transferState`, both to record and to restore. Objects are kept by
 * reference.
 */
export class Recording {
  /** One for each holder that had been defined when it last recorded. */
  private readonly holderRecordings: HolderRecording[] = [];

  constructor(
    readonly core: Core,
    private readonly includesTransients: boolean,
  ) {}

  get byteLength(): number {
    return this.holderRecordings.reduce((sum, part) => sum + part.byteLength, 0);
  }

  /** Records the present state, over whatever it held before. */
  record(): void {
    const { holderRecordings } = this;
    const { holders } = this.core.registry;
    while (holderRecordings.length < holders.length)
      holderRecordings.push(new HolderRecording(holders[holderRecordings.length]));
    this.transfer(false);
  }

  /**
   * Puts the recorded state back, with `objects` in the `object` fields, and resets the holders
   * that were not recorded. It calls no observer. What a field's factory throws in a reset is kept
   * in `errors`.
   */
  restore(objects: ObjectColumns = [], errors?: DeferredError): void {
    const { holders, objectColumns } = this.core.registry;
    for (let i = holders.length - 1; i >= 0; i--) {
      try {
        if (!this.includes(i)) holders[i].reset();
      } catch (error) {
        errors?.keep(error);
      }
    }
    this.transfer(true);
    for (let i = 0; i < objects.length; i++) copyList(objects[i], objectColumns[i].column);
    // The bitsets were replaced without journal entries, so queries must recompute their matches.
    this.core.journal.invalidate();
    for (let i = 0; i < holders.length; i++) holders[i].finishRestore?.();
  }

  /**
   * The recorded copy of one of a holder's arrays, or `undefined` if that holder was not recorded.
   */
  copyOf(holder: StateHolder, array: Int32Array): ArrayCopy | undefined {
    const index = this.core.registry.holders.indexOf(holder);
    return this.includes(index) ? this.holderRecordings[index].copyOf(array) : undefined;
  }

  /** Whether the holder at this index in the registry is part of the recording. */
  private includes(index: number): boolean {
    const { holderRecordings, includesTransients } = this;
    return (
      index < holderRecordings.length &&
      (includesTransients || holderRecordings[index].holder.isTransient !== true)
    );
  }

  private transfer(isRestoring: boolean): void {
    const { core, holderRecordings } = this;
    const rows = core.entities.highest + 1;
    core.signatures.transfers++;
    for (let i = 1; i < holderRecordings.length; i++)
      if (this.includes(i)) holderRecordings[i].transfer(rows, isRestoring);
    // The world's own holder goes last: its signatures must know which memberships were
    // transferred.
    holderRecordings[0].transfer(rows, isRestoring);
  }
}

/**
 * The recorded state of one holder, and the stream that its `transferState` is given. The holder
 * passes its pieces in the same order each time, so each is found by counting. Recording again
 * reuses the memory.
 */
class HolderRecording implements StateStream {
  isRestoring = false;
  rows = 0;
  private readonly arrays: ArrayCopy[] = [];
  private readonly lists: unknown[][] = [];
  private readonly references: unknown[] = [];
  private numbers = new Float64Array(8);
  // How many pieces of each kind the holder has passed so far.
  private arrayCount = 0;
  private listCount = 0;
  private referenceCount = 0;
  private numberCount = 0;

  constructor(readonly holder: StateHolder) {}

  get byteLength(): number {
    let sum = 0;
    for (let i = 0; i < this.arrayCount; i++) sum += this.arrays[i].byteLength;
    return sum;
  }

  transfer(rows: number, isRestoring: boolean): void {
    this.rows = rows;
    this.isRestoring = isRestoring;
    this.arrayCount = this.listCount = this.referenceCount = this.numberCount = 0;
    this.holder.transferState(this);
  }

  /** The copy of `array`, if the holder passed it in the latest transfer. */
  copyOf(array: TypedArray): ArrayCopy | undefined {
    for (let i = 0; i < this.arrayCount; i++)
      if (this.arrays[i].array === array) return this.arrays[i];
    return undefined;
  }

  array(array: TypedArray, length: number): void {
    const copy = (this.arrays[this.arrayCount++] ??= new ArrayCopy());
    if (this.isRestoring) copy.restore(array, length);
    else copy.record(array, length);
  }

  list(items: unknown[]): void {
    const copy = (this.lists[this.listCount++] ??= []);
    if (this.isRestoring) copyList(copy, items);
    else copyList(items, copy);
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

function copyList(from: readonly unknown[], to: unknown[]): void {
  for (let i = 0; i < from.length; i++) to[i] = from[i];
  if (to.length !== from.length) to.length = from.length;
}

/**
 * Lengths are rounded up to one of `2 ** STEP_BITS` sizes in each doubling, so that few views are
 * needed.
 */
const STEP_BITS = 4;
const MIN_LENGTH = 2 << STEP_BITS;

/** Two views of equal length: one of the start of the live array, and one of its copy. */
interface Views {
  readonly live: Uint8Array;
  readonly copy: Uint8Array;
}

/**
 * A copy of the start of one typed array. Copying part of an array takes a view, and making a view
 * allocates, so it keeps the views that it has made, by length.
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
      // The operating system commits no memory until it is written, so room to grow costs nothing.
      this.bytes = new Uint8Array(Math.min(2 * size, array.byteLength));
      this.views.clear();
    }
    this.byteLength = size;
    const { live, copy } = this.viewsOf(array);
    copy.set(live);
  }

  /** Copies the items back, and sets any further ones below `length` to zero. */
  restore(array: TypedArray, length: number): void {
    const { live, copy } = this.viewsOf(array);
    live.set(copy);
    const recorded = this.byteLength / array.BYTES_PER_ELEMENT;
    if (length <= recorded) return;
    if (array instanceof BigInt64Array || array instanceof BigUint64Array) {
      array.fill(0n, recorded, length);
    } else array.fill(0, recorded, length);
  }

  /** The recorded item at `index` of an `Int32Array`, or 0 beyond the recorded length. */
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
  if (length <= MIN_LENGTH) return MIN_LENGTH;
  const step = 1 << (31 - STEP_BITS - Math.clz32(length));
  return Math.ceil(length / step) * step;
}
