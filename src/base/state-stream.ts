export type TypedArray =
  | Int8Array
  | Uint8Array
  | Int16Array
  | Uint16Array
  | Int32Array
  | Uint32Array
  | Float32Array
  | Float64Array
  | BigInt64Array
  | BigUint64Array;

/**
 * Records state, or plays it back. One `transferState(stream)` method serves both ways: it names each piece of
 * its state in a fixed order, and assigns what the stream returns.
 *
 *     stream.array(this.links, 2 * stream.rows);
 *     this.root = stream.integer(this.root);
 */
export interface StateStream {
  readonly isRestoring: boolean;
  /** One more than the highest entity that there has ever been. It never falls. */
  readonly rows: number;
  /**
   * Copies the first `length` items, or a few more. Give the length that is in use before a restore
   * changes it: whatever of that lies beyond the recording becomes zero.
   */
  array(array: TypedArray, length: number): void;
  /** Copies all the items of a plain array, by reference, and its length. */
  list(items: unknown[]): void;
  /** For 32-bit integers. */
  integer(value: number): number;
  /** Copies `slot[0]`. A fraction that was passed or returned would be boxed, and so allocate. */
  number(slot: Float64Array): void;
  reference<Value>(value: Value): Value;
}
