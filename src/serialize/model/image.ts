/**
 * An image is a world's logical state as named tables. It does not depend on the layout of links, the
 * capacity or the order of definition. Checksums, saves and scenes are all made from one.
 *
 * An image has a section for each definition. A section has sheets, which are known by their roles,
 * and a sheet is a table of columns. docs/save-format.md lists every role and column.
 */
import { listBits } from "../../algorithms/bits.js";
import { describe, fail } from "../../base/errors.js";
import type { Data } from "../../base/plain-data.js";
import type { TypedArray } from "../../base/state-stream.js";

/** The typed array that holds each type of numeric column. An `entity` value is alive, or `NONE`. */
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
  /** The entity that each row is about, if rows are about entities. Each is alive, and comes once. */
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

/** The state of one definition. It has no sheets if the definition has nothing to save. */
export interface Section {
  readonly kind: string;
  readonly name: string;
  readonly sheets: Sheets;
}

export interface Image {
  /** The game's own version. */
  readonly version: number;
  readonly sections: Section[];
}

/** Makes a sheet. `rows` is either the entities that the rows are about, or the number of rows. */
export function sheetOf(
  rows: ArrayLike<number> | number,
  columns: Readonly<Record<string, Column>> = {},
  isCompared = true,
): Sheet {
  const entities = typeof rows === "number" ? undefined : asIntegers(rows);
  const count = typeof rows === "number" ? rows : rows.length;
  return { rows: count, entities, columns: new Map(Object.entries(columns)), isCompared };
}

/** Makes a sheet about the `rows` entities of a bitset. It lists them only when `entities` is read. */
export function bitSheetOf(
  bits: Int32Array,
  rows: number,
  columns = new Map<string, Column>(),
  isCompared = true,
): Sheet {
  let entities: Int32Array | undefined;
  const sheet = {
    rows,
    columns,
    isCompared,
    get entities() {
      return (entities ??= listBits(bits, rows));
    },
  };
  // Not enumerable, so that a copy that is given other entities does not keep these bits.
  return Object.defineProperty(sheet, "bits", { value: bits });
}

/** A column of one number for each row. */
export function numbersOf(
  type: Exclude<NumberType, "i64" | "u64">,
  values: ArrayLike<number>,
): Column {
  return { type, width: 1, values: new ARRAYS[type](values) };
}

export const textsOf = (values: readonly string[]): Column => ({ type: "str", width: 1, values });

export const dataOf = (values: readonly Data[]): Column => ({ type: "data", width: 1, values });

/** The sheets of a section, leaving out those that have no rows. */
export const sheetsOf = (sheets: Readonly<Record<string, Sheet>>): Sheets =>
  new Map(Object.entries(sheets).filter(([, sheet]) => sheet.rows > 0));

/** A string that identifies a definition, and is the same for its section. */
export const keyOf = ({ kind, name }: { kind: string; name: string }): string => `${kind}\0${name}`;

export const sectionsByKey = ({ sections }: Image): Map<string, Section> =>
  new Map(sections.map((section) => [keyOf(section), section]));

/** How messages name a section, as in `component "Position"`. */
export const labelOf = ({ kind, name }: Section): string => `${kind} ${describe(name)}`;

/** The sheet of a section whose columns are fields, if it has one. */
export const fieldsIn = ({ sheets }: Section): Sheet | undefined =>
  sheets.get("values") ?? sheets.get("data");

/** One row of a column, as `world.get` would give it. */
export function valueAt({ type, width, values }: Column, row: number): Data {
  const itemAt = (i: number): Data => (type === "bool" ? values[i] !== 0 : values[i]);
  return width === 1
    ? itemAt(row)
    : Array.from({ length: width }, (_, i) => itemAt(row * width + i));
}

const asIntegers = (items: ArrayLike<number>): Int32Array =>
  items instanceof Int32Array ? items : new Int32Array(items);

/** The values of a column that a sheet must have, with one number for each row. */
export function numbersIn<Type extends NumberType>(
  sheet: Sheet,
  name: string,
  type: Type,
): InstanceType<(typeof ARRAYS)[Type]> {
  const column = sheet.columns.get(name);
  if (column?.type !== type || column.width !== 1) refuseColumn(name, type);
  return column.values as InstanceType<(typeof ARRAYS)[Type]>;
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

/** The values of a `str` column that a sheet must have. */
export function textsIn(sheet: Sheet, name: string): readonly string[] {
  const column = sheet.columns.get(name);
  return column?.type === "str" ? column.values : refuseColumn(name, "str");
}

/** The values of a `data` column that a sheet must have. */
export function dataIn(sheet: Sheet, name: string): readonly Data[] {
  const column = sheet.columns.get(name);
  return column?.type === "data" ? column.values : refuseColumn(name, "data");
}

function refuseColumn(name: string, type: string): never {
  corrupt(`its column "${name}" is missing, or is not ${type}`);
}
