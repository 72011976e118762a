import type { Allocator } from "../../base/memory.js";
import { checkFunction, checkOptions } from "../../base/arguments.js";
import type { Entity } from "../entities/entity.js";
import type { Field } from "./field.js";
import { seal } from "../../base/internals.js";

declare const types: unique symbol;

export type NumberKind = "i8" | "u8" | "i16" | "u16" | "i32" | "u32" | "f32" | "f64" | "bool";

export type FieldSpec =
  | { readonly kind: NumberKind | "str" | "entity"; readonly initial: unknown }
  | {
      readonly kind: "object";
      readonly factory: () => unknown;
      readonly options: ObjectOptions<unknown>;
    }
  | OwnFieldSpec;

/** A type that brings its own storage, which a bundler drops with it. */
export interface OwnFieldSpec {
  readonly kind: "i64" | "u64" | "enumeration" | "array";
  readonly create: (rows: number, label: string, memory: Allocator) => Field;
}

export type Copier = (value: unknown) => unknown;

/** The type of one field: what `get` and `set` exchange, and the column that holds it. */
export interface FieldType<Value = unknown, Column = unknown> {
  /** Only in types. */
  readonly [types]: { value: Value; column: Column };
}

/** A field type that can be called to give it another default, as in `f32(1)`. */
export interface PlainFieldType<Value, Column> extends FieldType<Value, Column> {
  /** The same type, with another default. */
  (initial: Value): FieldType<Value, Column>;
}

/** A column that is read directly, and written with `world.set`. */
export interface EntityColumn {
  /** The entity that this one refers to, or `NONE`. */
  readonly [entity: Entity]: Entity;
  /** One more than the capacity. */
  readonly length: number;
}

/** A type whose default is `zero` until it is called with another. */
export function defaultable<Value, Column>(
  zero: Value,
  specFor: (initial: Value) => FieldSpec,
): PlainFieldType<Value, Column> {
  const withDefault = (initial: Value): FieldType<Value, Column> =>
    seal({}, { spec: specFor(initial) });
  return seal(withDefault, { spec: specFor(zero) });
}

function plain<Value, Column>(
  kind: NumberKind | "str",
  zero: Value,
): PlainFieldType<Value, Column> {
  return defaultable(zero, (initial) => ({ kind, initial }));
}

/** A whole number from -128 to 127. */
export const i8: PlainFieldType<number, Int8Array> = /* @__PURE__ */ plain("i8", 0);
/** A whole number from 0 to 255. */
export const u8: PlainFieldType<number, Uint8Array> = /* @__PURE__ */ plain("u8", 0);
/** A whole number from -32,768 to 32,767. */
export const i16: PlainFieldType<number, Int16Array> = /* @__PURE__ */ plain("i16", 0);
/** A whole number from 0 to 65,535. */
export const u16: PlainFieldType<number, Uint16Array> = /* @__PURE__ */ plain("u16", 0);
/** A whole number from -2^31 to 2^31 - 1. */
export const i32: PlainFieldType<number, Int32Array> = /* @__PURE__ */ plain("i32", 0);
/** A whole number from 0 to 2^32 - 1. */
export const u32: PlainFieldType<number, Uint32Array> = /* @__PURE__ */ plain("u32", 0);
/** A number, rounded to 32 bits: about seven digits. */
export const f32: PlainFieldType<number, Float32Array> = /* @__PURE__ */ plain("f32", 0);
/** Any number. */
export const f64: PlainFieldType<number, Float64Array> = /* @__PURE__ */ plain("f64", 0);

/** True or false to `get` and `set`; 1 or 0 in the column. */
export const bool: PlainFieldType<boolean, Uint8Array> = /* @__PURE__ */ plain("bool", false);

/** A string. */
export const str: PlainFieldType<string, string[]> = /* @__PURE__ */ plain("str", "");

/** Another entity, or `NONE`. It becomes `NONE` when that entity is destroyed. */
export const entity: FieldType<Entity, EntityColumn> = /* @__PURE__ */ seal(
  {},
  { spec: { kind: "entity", initial: 0 } },
);

/** The options of an `object` field. None of these may change the world. */
export interface ObjectOptions<Value> {
  /** Copies the value for a snapshot, a clone, or each entity of a prefab. */
  readonly copy?: ((value: Value) => NoInfer<Value>) | undefined;
  /** Gives plain data for a save: arrays, plain objects, strings, numbers, bigints, booleans, null. */
  readonly encode?: ((value: Value) => unknown) | undefined;
  /** Makes a value from what `encode` gave. By default the data is the value. */
  readonly decode?: ((data: unknown) => NoInfer<Value>) | undefined;
}

/** Any value. `factory` makes one for each entity that is not given its own. */
export function object<Value>(
  factory: () => Value,
  options: ObjectOptions<Value> = {},
): FieldType<Value, Value[]> {
  checkFunction("The factory of an object field", factory);
  checkOptions("an object field", options, ["copy", "encode", "decode"]);
  for (const [name, option] of Object.entries<unknown>({ ...options })) {
    if (option !== undefined) checkFunction(`The ${name} option of an object field`, option);
  }
  const kept = { ...options } as ObjectOptions<unknown>;
  return seal({}, { spec: { kind: "object", factory, options: kept } });
}
