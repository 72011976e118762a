import type { StateStream } from "../../base/state-stream.js";

/**
 * A stream for state whose arrays are shared already. It carries only the numbers that objects keep
 * in their fields, which the caller records before a run and each worker then restores.
 */
export class Scalars implements StateStream {
  readonly rows = 0;
  /** How many it has carried. With no room for them, it only counts. */
  count = 0;

  constructor(
    private readonly numbers: Float64Array,
    readonly isRestoring: boolean,
  ) {}

  integer(value: number): number {
    if (this.isRestoring) return this.numbers[this.count++] | 0;
    return (this.numbers[this.count++] = value);
  }

  number(slot: Float64Array): void {
    if (this.isRestoring) slot[0] = this.numbers[this.count++];
    else this.numbers[this.count++] = slot[0];
  }

  array(): void {}

  list(): void {}

  reference<Value>(value: Value): Value {
    return value;
  }
}
