import { allocate, type Allocator, type ArrayType } from "../../base/memory.js";
import type { StateStream, TypedArray } from "../../base/state-stream.js";
import {
  fieldType,
  refuseValue,
  type Field,
  type FieldTraits,
  type PlainFieldType,
} from "./field.js";

/** The field types whose values are numbers or booleans. */

export type NumberKind = "i8" | "u8" | "i16" | "u16" | "i32" | "u32" | "f32" | "f64" | "bool";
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

/** It does not extend `TypedField`, because it needs its own form of each method for speed. */
export class NumberField implements Field {
  readonly label: string;
  readonly kind: NumberKind;
  readonly column: NumberColumn;
  /**
   * It starts as undefined so that V8 keeps a fraction boxed, and does not box it for each `reset`.
   */
  readonly initial: unknown = undefined;
  /** The value for `undo`. It is in an array, because a property would box it. */
  private readonly remembered = new Float64Array(1);

  constructor(
    site: { readonly core: { memory: Allocator }; readonly label: string; readonly rows: number },
    readonly traits: FieldTraits,
    initial: unknown,
  ) {
    this.label = site.label;
    this.kind = traits.name as NumberKind;
    this.check(initial);
    this.initial = initial;
    this.column = allocate(ARRAYS[this.kind], site.rows, site.core.memory);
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

  read(row: number): number | boolean {
    return this.kind === "bool" ? this.column[row] !== 0 : this.column[row];
  }

  // The branches of the next three methods look the same, but each sees only a few types of array.
  // One that saw them all would be many times slower, and allocate. The spawn benchmark guards
  // this.

  /** Reads a row into `out[at]`. V8 would allocate for a fraction that was returned. */
  copyTo(out: Float64Array, at: number, row: number): void {
    const { kind, column } = this;
    if (kind === "f32") out[at] = column[row];
    else if (kind === "f64") out[at] = column[row];
    else if (kind === "i32" || kind === "u32") out[at] = column[row];
    else out[at] = column[row];
  }

  write(row: number, value: unknown): void {
    const { kind, column } = this;
    if (kind === "f32") column[row] = value as number;
    else if (kind === "f64") column[row] = value as number;
    else if (kind === "i32" || kind === "u32") column[row] = value as number;
    else if (kind === "bool") column[row] = value ? 1 : 0;
    else column[row] = value as number;
  }

  copyRow(from: number, to: number): void {
    const { kind, column } = this;
    if (kind === "f32") column[to] = column[from];
    else if (kind === "f64") column[to] = column[from];
    else if (kind === "i32" || kind === "u32") column[to] = column[from];
    else column[to] = column[from];
  }

  reset(row: number): void {
    this.write(row, this.initial);
  }

  remember(row: number): void {
    this.copyTo(this.remembered, 0, row);
  }

  undo(row: number): void {
    this.write(row, this.remembered[0]);
  }

  transferState(stream: StateStream, rows: number): void {
    stream.array(this.column, rows);
  }
}

/** The traits that all of these types have. */
export function numberTraits(name: NumberKind): FieldTraits {
  return { name, value: name === "bool" ? "boolean" : "number", column: "number", savedAs: name };
}

function numberType<Value, Column>(
  name: NumberKind,
  zero: Value,
  traits?: Partial<FieldTraits>,
): PlainFieldType<Value, Column> {
  return fieldType(NumberField, { ...numberTraits(name), ...traits }, zero);
}

const integerType = <Column>(
  name: NumberKind,
  lowest: number,
  highest: number,
): PlainFieldType<number, Column> => numberType(name, 0, { range: [lowest, highest] });

/** A whole number from -128 to 127. */
export const i8: PlainFieldType<number, Int8Array> = /* @__PURE__ */ integerType("i8", -0x80, 0x7f);
/** A whole number from 0 to 255. */
export const u8: PlainFieldType<number, Uint8Array> = /* @__PURE__ */ integerType("u8", 0, 0xff);
/** A whole number from -32,768 to 32,767. */
export const i16: PlainFieldType<number, Int16Array> = /* @__PURE__ */ integerType(
  "i16",
  -0x8000,
  0x7fff,
);
/** A whole number from 0 to 65,535. */
export const u16: PlainFieldType<number, Uint16Array> = /* @__PURE__ */ integerType(
  "u16",
  0,
  0xffff,
);
/** A whole number from -2^31 to 2^31 - 1. */
export const i32: PlainFieldType<number, Int32Array> = /* @__PURE__ */ integerType(
  "i32",
  -0x80000000,
  0x7fffffff,
);
/** A whole number from 0 to 2^32 - 1. */
export const u32: PlainFieldType<number, Uint32Array> = /* @__PURE__ */ integerType(
  "u32",
  0,
  0xffffffff,
);
/** A number, rounded to 32 bits: about seven digits. */
export const f32: PlainFieldType<number, Float32Array> = /* @__PURE__ */ numberType("f32", 0, {
  round: (value) => Math.fround(value),
});
/** Any number. */
export const f64: PlainFieldType<number, Float64Array> = /* @__PURE__ */ numberType("f64", 0);
/** True or false to `get` and `set`; 1 or 0 in the column. */
export const bool: PlainFieldType<boolean, Uint8Array> = /* @__PURE__ */ numberType("bool", false);
