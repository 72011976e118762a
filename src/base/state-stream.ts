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
 * Records state for a snapshot, or restores it. One `transferState(stream)` method serves both
 * ways: it passes each piece of its state to the stream in a fixed order, and assigns what comes
 * back.
 *
 *     stream.array(this.links, 2 * stream.rows);
 *     this.root = stream.integer(this.root);
 */
export interface StateStream {
  readonly isRestoring: boolean;
  /** One more than the highest entity number that has ever been used. It never falls. */
  readonly rows: number;
  /**
   * Recording copies the first `length` items, or a few more. Restoring writes back all that were
   * recorded, and zeroes any further items below `length`. So always pass the length now in use.
   */
  array(array: TypedArray, length: number): void;
  /** Transfers the length of a plain array and all its items, by reference. */
  list(items: unknown[]): void;
  /** Transfers a 32-bit integer. */
  integer(value: number): number;
  /** Transfers `slot[0]`. V8 would allocate for a fraction that was passed or returned. */
  number(slot: Float64Array): void;
  /** Transfers any value, by reference. */
  reference<Value>(value: Value): Value;
}

/** A part of a world that has state. Snapshots know it by this interface alone. */
export interface StateHolder {
  /** Whether snapshots leave it out. Each restore then resets it. */
  readonly isTransient?: boolean;
  /** Records or restores its state. It never throws. */
  transferState(stream: StateStream): void;
  /** Runs once every holder has been restored, and so may read the world. It never throws. */
  finishRestore?(): void;
  /**
   * Returns to the state that it had when it was defined, and tells no observer. The latest holder
   * is reset first, while its entities are still alive. Only an object field's factory may throw.
   */
  reset(): void;
  /** Throws `NOT_REWINDABLE` if a snapshot taken now would be wrong. */
  checkRewindable?(): void;
}
