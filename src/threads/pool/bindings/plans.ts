/**
 * A plan describes one binding in a form that can be posted to a worker: plain data, and arrays in
 * shared memory. `Bindings` makes the plans, and each thread's `BindingViews` turns them into what
 * kernels see.
 */
import type { StateStream } from "../../../base/state-stream.js";
import type { HookMode } from "../../../containers/common/hook-internals.js";
import type { FieldTraits } from "../../../world/fields/field.js";

/** Records or restores the numbers that a binding keeps outside shared memory, before each run. */
export type ScalarTransfer = (stream: StateStream) => void;

export interface FieldPlan {
  readonly name: string;
  readonly label: string;
  readonly valueType: FieldTraits["value"];
  /** Whether its column has one number for each entity, which a command can set. */
  readonly isSettable: boolean;
  /**
   * In a component, the number by which commands name it. In a resource, its index among the entity
   * fields.
   */
  readonly id: number;
  /** It is `undefined` for strings and objects, which threads cannot share. */
  readonly column: ArrayLike<unknown> | undefined;
  /** The names of an enumeration. */
  readonly names: readonly string[] | undefined;
}

export interface HashPlan {
  readonly kind: "hash";
  readonly tag: string;
  readonly mode: HookMode;
  readonly capacity: number;
  readonly cellSize: number;
  readonly hasDepth: boolean;
  readonly hasRadii: boolean;
  readonly buffers: readonly ArrayBufferLike[];
}

export type BindingPlan =
  | HashPlan
  | { readonly kind: "component"; readonly bits: Int32Array; readonly fields: FieldPlan[] }
  | { readonly kind: "resource"; readonly fields: FieldPlan[] }
  | { readonly kind: "prefab"; readonly id: number }
  | { readonly kind: "data"; readonly data: unknown };

export type NamedPlan = [name: string, plan: BindingPlan];

/**
 * A stream for state whose arrays are shared already. It transfers only the numbers that objects
 * keep in their fields, which the calling thread records before a run and each worker then
 * restores.
 */
export class ScalarStream implements StateStream {
  readonly rows = 0;
  /**
   * How many numbers it has transferred. Those for which `numbers` has no room are only counted.
   */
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
