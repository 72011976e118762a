/** Sheets and their columns: the tables that an image is made of. */
import { fail } from "../../base/errors.js";
import type { Data } from "../../base/plain-data.js";
import type { TypedArray } from "../../base/state-stream.js";

/**
 * The typed array that holds each type of numeric column. An `entity` value is alive, or `NONE`.
 */
export const ARRAYS = {
  i8: Int8Array,
  u8: Uint8Array,
  i16: Int16Array,
  u16: Uint16Array,
  i32: Int32Array,
  u32: Uint32Array,
  f32: Float32Array,
  f64: Float64Array,
  i64: BigInt64Array,
  u64: BigUint64Array,
  bool: Uint8Array,
  entity: Int32Array,
} as const;

export type NumberType = keyof typeof ARRAYS;

/** `width` values for each row of a sheet. Only numbers have a width above 1. */
export type Column = (
  | { readonly type: NumberType; readonly width: number; readonly values: TypedArray }
  | { readonly type: "str"; readonly width: 1; readonly values: readonly string[] }
  | { readonly type: "data"; readonly width: 1; readonly values: readonly Data[] }
) & {
  /** In a scene or a migration, which rows have a value. The others get the field's default. */
  readonly given?: readonly boolean[];
};

/** One table of a section. */
export interface Sheet {
  readonly rows: number;
  /**
   * The entity that each row is about, if rows are about entities. Each is alive, and comes once.
   */
  readonly entities: Int32Array | undefined;
  /** If it came from `bitSheetOf`, those entities as a bitset, which is quicker to work on. */
  readonly bits?: Int32Array;
  readonly columns: Map<string, Column>;
  /**
   * Whether checksums include it. It is false for history that a load needs, but in which equal
   * worlds may differ.
   */
  readonly isCompared: boolean;
}

/** The sheets of one definition, by role. */
export type Sheets = Map<string, Sheet>;

/** Makes a sheet. `rows` is either the entities that the rows are about, or the number of rows. */
export function sheetOf(
  rows: ArrayLike<number> | number,
  columns: Readonly<Record<string, Column>> = {},
  isCompared = true,
): Sheet {
  const named = new Map(Object.entries(columns));
  if (typeof rows === "number") return { rows, entities: undefined, columns: named, isCompared };
  const entities = rows instanceof Int32Array ? rows : new Int32Array(rows);
  return { rows: rows.length, entities, columns: named, isCompared };
}

export const isNumberType = (type: string): type is NumberType => Object.hasOwn(ARRAYS, type);

/** A column of one value for each row. Numbers are copied, and other values are not. */
export function columnOf(type: "str", values: readonly string[]): Column;
export function columnOf(type: "data", values: readonly Data[]): Column;
export function columnOf(
  type: Exclude<NumberType, "i64" | "u64">,
  values: ArrayLike<number>,
): Column;
export function columnOf(type: Column["type"], values: ArrayLike<Data>): Column {
  const stored = isNumberType(type) ? new ARRAYS[type](values as never) : values;
  return { type, width: 1, values: stored } as Column;
}

/** The sheets of a section, leaving out those that have no rows. */
export const sheetsOf = (sheets: Readonly<Record<string, Sheet>>): Sheets =>
  new Map(Object.entries(sheets).filter(([, sheet]) => sheet.rows > 0));

/** One row of a column, as `world.get` would give it. */
export function valueAt({ type, width, values }: Column, row: number): Data {
  const itemAt = (i: number): Data => (type === "bool" ? values[i] !== 0 : values[i]);
  return width === 1
    ? itemAt(row)
    : Array.from({ length: width }, (_, i) => itemAt(row * width + i));
}

/** The array in which each type of column keeps its values. */
export type Values = { [Type in NumberType]: InstanceType<(typeof ARRAYS)[Type]> } & {
  str: readonly string[];
  data: readonly Data[];
};

/** The values of a column that a sheet must have, with one for each row. */
export function valuesIn<T extends keyof Values>(sheet: Sheet, name: string, type: T): Values[T] {
  const column = sheet.columns.get(name);
  if (column?.type === type && column.width === 1) return column.values as Values[T];
  corrupt(`its column "${name}" is missing, or is not ${type}`);
}

/** The entities of a sheet that must be about entities. A missing sheet has none. */
export function entitiesIn(sheet: Sheet | undefined): Int32Array {
  if (sheet === undefined) return new Int32Array(0);
  return sheet.entities ?? corrupt("a sheet lacks its entities");
}

/** Refuses saved data that no save would have written. */
export function corrupt(fault: string): never {
  fail("CORRUPT_SAVE", `The saved data is damaged: ${fault}.`);
}
