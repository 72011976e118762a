import { allocate, type ArrayType, type Allocator } from "../../base/memory.js";
import type { StateStream, TypedArray } from "../../base/state-stream.js";
import type { Core } from "../core.js";
import type { Entity } from "../entities/entity.js";
import { describe, fail } from "../../base/errors.js";
import type { Copier, FieldSpec, NumberKind, ObjectOptions } from "./numbers.js";

/** The storage of one field of a table. */
export interface Field {
  /** How messages name it, as in `Position.x`. */
  readonly label: string;
  readonly kind: FieldSpec["kind"];
  readonly column: ArrayLike<unknown>;
  /** In a fixed array, how many items a row has, and the field that holds them one to a row. */
  readonly size?: number;
  readonly item?: Field;
  /** Throws if the field cannot hold `value`. */
  check(value: unknown): void;
  read(entity: Entity): unknown;
  /** Stores a value that has passed `check`. */
  write(entity: Entity, value: unknown): void;
  /** Stores the default. */
  reset(entity: Entity): void;
  /** Gives `to` the very value that `from` has. */
  copyRow(from: Entity, to: Entity): void;
  /** Remembers one entity's value, for `undo` to put back. */
  save(entity: Entity): void;
  undo(entity: Entity): void;
  /** Carries the first `rows` rows. Objects are carried by reference. */
  transferState(stream: StateStream, rows: number): void;
  /** Lets go of what the field refers to, where it can refer to anything. */
  release?(entity: Entity): void;
  /** The user's way to give each entity its own value. */
  readonly copy?: Copier | undefined;
  /** A checked value in a form that whoever gave it can no longer change. */
  keep?(value: unknown): unknown;
  /** A live window on one row, where a row is several items of the column. It allocates. */
  view?(entity: Entity): unknown;
}

export function refuseValue(label: string, expected: string, value: unknown): never {
  fail("INVALID_VALUE", `${label} holds ${expected}, not ${describe(value)}.`);
}

export type NumberColumn = Exclude<TypedArray, BigInt64Array | BigUint64Array>;

const ARRAYS: Record<NumberKind, ArrayType<NumberColumn>> = {
  f32: Float32Array,
  f64: Float64Array,
  i32: Int32Array,
  u32: Uint32Array,
  i16: Int16Array,
  u16: Uint16Array,
  i8: Int8Array,
  u8: Uint8Array,
  bool: Uint8Array,
};

export class NumberField implements Field {
  readonly column: NumberColumn;
  /** Holds the saved value, which a plain property would box. */
  private readonly saved = new Float64Array(1);
  /** Starts as undefined, so that V8 keeps a fraction boxed and does not box it for each `reset`. */
  readonly initial: unknown = undefined;

  constructor(
    rows: number,
    readonly label: string,
    readonly kind: NumberKind,
    initial: unknown,
    memory: Allocator,
  ) {
    this.check(initial);
    this.initial = initial;
    this.column = allocate(ARRAYS[kind], rows, memory);
  }

  check(value: unknown): void {
    const { kind, label } = this;
    if (kind === "bool") {
      if (typeof value !== "boolean" && value !== 0 && value !== 1) {
        refuseValue(label, "true or false", value);
      }
    } else if (kind === "f32" || kind === "f64") {
      if (typeof value !== "number") refuseValue(label, "a number", value);
    } else if (!Number.isFinite(value)) refuseValue(label, `a finite number (${kind})`, value);
  }

  read(entity: Entity): number | boolean {
    return this.kind === "bool" ? this.column[entity] !== 0 : this.column[entity];
  }

  // The branches of `copyTo`, `write` and `share` look the same, but each sees few types of array.
  // One that saw them all would be many times slower, and allocate. The spawn benchmark guards this.

  /** Reads into `out[at]`. A double that is returned gets boxed, and so allocates. */
  copyTo(out: Float64Array, at: number, entity: Entity): void {
    const { kind, column } = this;
    if (kind === "f32") out[at] = column[entity];
    else if (kind === "f64") out[at] = column[entity];
    else if (kind === "i32" || kind === "u32") out[at] = column[entity];
    else out[at] = column[entity];
  }

  write(entity: Entity, value: unknown): void {
    const { kind, column } = this;
    if (kind === "f32") column[entity] = value as number;
    else if (kind === "f64") column[entity] = value as number;
    else if (kind === "i32" || kind === "u32") column[entity] = value as number;
    else if (kind === "bool") column[entity] = value ? 1 : 0;
    else column[entity] = value as number;
  }

  reset(entity: Entity): void {
    this.write(entity, this.initial);
  }

  copyRow(from: Entity, to: Entity): void {
    const { kind, column } = this;
    if (kind === "f32") column[to] = column[from];
    else if (kind === "f64") column[to] = column[from];
    else if (kind === "i32" || kind === "u32") column[to] = column[from];
    else column[to] = column[from];
  }

  save(entity: Entity): void {
    this.copyTo(this.saved, 0, entity);
  }

  undo(entity: Entity): void {
    this.write(entity, this.saved[0]);
  }

  transferState(stream: StateStream, rows: number): void {
    stream.array(this.column, rows);
  }
}

/** A `str` or `object` field. Its column is a plain array, as long as its highest entity needs. */
export class ValueField implements Field {
  readonly column: unknown[] = [];
  readonly copy: Copier | undefined;
  private saved: unknown = undefined;

  constructor(
    private readonly core: Core,
    readonly label: string,
    readonly kind: "str" | "object",
    private readonly factory: () => unknown,
    readonly options: ObjectOptions<unknown> = {},
  ) {
    this.copy = options.copy;
  }

  check(value: unknown): void {
    if (this.kind === "str" && typeof value !== "string") {
      refuseValue(this.label, "a string", value);
    }
  }

  read(entity: Entity): unknown {
    return this.column[entity];
  }

  write(entity: Entity, value: unknown): void {
    // Writing far past the end would turn the array into a slow dictionary.
    while (this.column.length < entity) this.release(this.column.length);
    this.column[entity] = value;
  }

  reset(entity: Entity): void {
    this.write(entity, this.core.callLocked(this.factory));
  }

  copyRow(from: Entity, to: Entity): void {
    this.write(to, this.column[from]);
  }

  save(entity: Entity): void {
    this.saved = this.column[entity];
  }

  undo(entity: Entity): void {
    this.column[entity] = this.saved;
  }

  transferState(stream: StateStream): void {
    stream.list(this.column);
  }

  release(entity: Entity): void {
    if (entity <= this.column.length) this.column[entity] = this.kind === "str" ? "" : undefined;
    this.saved = undefined;
  }
}
