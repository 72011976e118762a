import { describe, fail } from "../../base/errors.js";
import { hide } from "../../base/internals.js";
import { allocate, type ArrayType } from "../../base/memory.js";
import type { ObjectOptions } from "../../base/plain-data.js";
import type { StateStream, TypedArray } from "../../base/state-stream.js";
import type { Dependents, MembershipContext } from "../membership/membership.js";
import type { Targets } from "../membership/targets.js";

/**
 * What a field type is. Each type is one file in this folder, which has a `Field` class for its
 * storage and a `FieldTraits` object. Saves, scenes, keys, kernels and the inspector go by the
 * traits alone, so none of them has to learn of a new type.
 */

declare const types: unique symbol;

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

/** The types of column that the save format has. */
type SavedType =
  | ("i8" | "u8" | "i16" | "u16" | "i32" | "u32" | "f32" | "f64" | "i64" | "u64")
  | ("bool" | "entity" | "str" | "data");

/** How the rest of the library treats the fields of one type. */
export interface FieldTraits {
  /** How messages name the type. */
  readonly name: string;
  /** How the inspector names it, if more briefly. */
  readonly shortName?: string;
  /**
   * What `get` and `set` exchange. It decides how scenes and the inspector write and parse a value.
   */
  readonly value: "number" | "bigint" | "boolean" | "string" | "entity" | "object" | "array";
  /**
   * What the column has for each entity. A container's key and a kernel read the column, so this
   * decides whether and how they can use the field.
   */
  readonly column: "number" | "bigint" | "string" | "object" | "array";
  /** The type of column in which a save holds the values or, for an array, their items. */
  readonly savedAs: SavedType;
  /**
   * Set if the column holds a code for each value, and not the value. A save then has what `read`
   * returns, and `read` throws for a code that stands for nothing.
   */
  readonly isEncoded?: boolean;
  /** If it holds only whole numbers, the lowest and the highest. */
  readonly range?: readonly [lowest: number, highest: number];
  /** If it holds fractions with less precision than a double, how it rounds them. */
  readonly round?: (value: number) => number;
  /** If it holds only certain strings, those strings in the order of their codes. */
  readonly choices?: readonly string[];
}

/** The storage of one field of a table. In a component's table, the rows are entities. */
export interface Field {
  /** How messages name it, as in `Position.x`. */
  readonly label: string;
  readonly traits: FieldTraits;
  readonly column: ArrayLike<unknown>;
  /** In a fixed array, how many items a row has, and a field that has a row for each item. */
  readonly size?: number;
  readonly item?: Field;
  /** In a field of objects, the user's ways to copy, encode and decode them. */
  readonly options?: ObjectOptions<unknown> | undefined;
  /** In an `entity` field of a component, the lists of the entities that point at each target. */
  readonly targets?: Targets;

  /** Throws if the field cannot hold `value`. */
  check(value: unknown): void;
  read(row: number): unknown;
  /** Stores a value that has passed `check`. */
  write(row: number, value: unknown): void;
  /** Stores the default. */
  reset(row: number): void;
  /** Gives row `to` the value of row `from`. An object is shared, not copied. */
  copyRow(from: number, to: number): void;
  /** Remembers one row's value, for `undo` to put back. */
  remember(row: number): void;
  undo(row: number): void;
  /** Records or restores the first `rows` rows. Objects are transferred by reference. */
  transferState(stream: StateStream, rows: number): void;

  /** Lets go of the object, string or entity that a row refers to. A field of numbers lacks it. */
  release?(row: number): void;
  /** Copies a checked value that its giver could still change, for a prefab to keep. */
  copyValue?(value: unknown): unknown;
  /** A live view of one row, where a row is several items of the column. It allocates. */
  view?(row: number): unknown;
  /** Verifies its invariants, for `world.check()`. */
  checkInvariants?(): void;
}

/** Where a field is being made. */
export interface FieldSite {
  readonly core: MembershipContext;
  readonly label: string;
  readonly rows: number;
  /**
   * In a component, this resets the field for an entity as `world.set` would, re-keying containers.
   */
  readonly clear?: Dependents["detach"] | undefined;
}

/** The internals of a `FieldType`. */
export class FieldSpec {
  constructor(
    readonly traits: FieldTraits,
    /** Makes the storage for one field of this type. */
    readonly create: (site: FieldSite) => Field,
    /** The default, if the type was made by `fieldType`. */
    readonly initial?: unknown,
  ) {}
}

/** The constructor of the storage for a type that has a default. */
type FieldClass = new (site: FieldSite, traits: FieldTraits, initial: unknown) => Field;

/** Makes a field type whose default is `zero`, until it is called with another. */
export function fieldType<Value, Column>(
  Storage: FieldClass,
  traits: FieldTraits,
  zero: Value,
): PlainFieldType<Value, Column> {
  const specFor = (initial: Value): FieldSpec =>
    new FieldSpec(traits, (site) => new Storage(site, traits, initial), initial);
  return hide(
    (initial: Value): FieldType<Value, Column> => hide({}, specFor(initial)),
    specFor(zero),
  );
}

/**
 * Whether a write to the field is only a write: it cannot fail, call user code or link to anything.
 */
export const isPlainField = (field: Field): boolean => field.release === undefined;

export function refuseValue(label: string, expected: string, value: unknown): never {
  fail("INVALID_VALUE", `${label} holds ${expected}, not ${describe(value)}.`);
}

/**
 * A base for a field with one item of a typed array in each row. It leaves three methods to write.
 */
export abstract class TypedField<Column extends TypedArray> implements Field {
  readonly label: string;
  readonly column: Column;
  /** The value for `undo`. It is in an array, because a property would box it. */
  private readonly remembered: Column;

  constructor(
    { core, label, rows }: FieldSite,
    readonly traits: FieldTraits,
    private readonly initial: unknown,
    Column: ArrayType<Column>,
  ) {
    this.label = label;
    this.check(initial);
    this.column = allocate(Column, rows, core.memory);
    this.remembered = new Column(1);
  }

  /**
   * The constructor calls this before a subclass's own fields are set, so it may use only `traits`.
   */
  abstract check(value: unknown): void;
  abstract read(row: number): unknown;
  abstract write(row: number, value: unknown): void;

  reset(row: number): void {
    this.write(row, this.initial);
  }

  copyRow(from: number, to: number): void {
    this.column[to] = this.column[from];
  }

  remember(row: number): void {
    this.remembered[0] = this.column[row];
  }

  undo(row: number): void {
    this.column[row] = this.remembered[0];
  }

  transferState(stream: StateStream, rows: number): void {
    stream.array(this.column, rows);
  }
}
