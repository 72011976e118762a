/** What is sent to a worker when it starts: plain data, and arrays in shared memory. */
import type { StateStream } from "../../../base/state-stream.js";
import type { HookMode } from "../../../containers/common/hook-internals.js";
import type { FieldTraits } from "../../../world/fields/field.js";
import type { Board } from "../control-block.js";

/** Carries what a binding keeps outside shared memory. */
export type Carrier = (stream: StateStream) => void;

export interface FieldPlan {
  readonly name: string;
  readonly label: string;
  readonly valueType: FieldTraits["value"];
  /** Whether its column has one number for each entity, which a command can set. */
  readonly isSettable: boolean;
  /** In a component, its number in commands. In a resource, its place among the entity fields. */
  readonly id: number;
  /** Strings and objects have none. */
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

export type Plan =
  | HashPlan
  | { readonly kind: "component"; readonly bits: Int32Array; readonly fields: FieldPlan[] }
  | { readonly kind: "resource"; readonly fields: FieldPlan[] }
  | { readonly kind: "prefab"; readonly id: number }
  | { readonly kind: "data"; readonly data: unknown };

/** All that a thread needs to run kernels. The calling thread is number 0. */
export interface Setup {
  readonly thread: number;
  readonly board: Board;
  readonly plans: readonly [name: string, plan: Plan][];
  readonly scalars: Float64Array;
  /** The bits of the living entities. */
  readonly living: Int32Array;
}

/** What a pool says, once. */
export interface Welcome {
  readonly setup: Setup;
  /** The kernels that the worker must have, in the order that jobs number them. */
  readonly names: readonly string[];
  /** Marks the slots that the pool's workers take in reclaimers. */
  readonly mark: number;
}

/** What a worker says: "hello" at its first `defineKernels`, and then how it has fared. */
export type Reply = "hello" | "ready" | { readonly fault: string };
