import { refuse } from "../../base/arguments.js";
import { fail } from "../../base/errors.js";
import { hide, internalsAs } from "../../base/internals.js";
import type { StateStream } from "../../base/state-stream.js";
import {
  FieldSpec,
  refuseValue,
  type Field,
  type FieldSite,
  type FieldTraits,
  type FieldType,
} from "./field.js";

/** A field type that holds `length` items, side by side in one column. */
export interface FixedArrayType<Item, Column> extends FieldType<readonly Item[] | Column, Column> {
  /** How many items each entity has. */
  readonly length: number;
}

/** What typed arrays of numbers and of bigints have in common. */
interface Items extends ArrayLike<unknown> {
  set(items: ArrayLike<unknown>, offset: number): void;
  copyWithin(target: number, start: number, end: number): void;
  subarray(start: number, end: number): Items;
}

/** The most items in a column. The limit keeps every index a 32-bit integer. */
const MAX_ITEMS = 2 ** 31 - 1;

class ArrayField implements Field {
  readonly label: string;
  readonly column: Items;
  /**
   * A field with a row for each item. After the end of `column` it has room for the value for
   * `undo`.
   */
  readonly item: Field;
  private readonly items: Items;
  private readonly initial: unknown;
  private readonly rows: number;

  constructor(
    { core, label, rows }: FieldSite,
    readonly traits: FieldTraits,
    item: FieldSpec,
    readonly size: number,
    initial: unknown,
  ) {
    this.label = label;
    this.rows = rows;
    const total = (rows + 1) * size;
    if (total > MAX_ITEMS) {
      const most = Math.floor(MAX_ITEMS / (rows + 1));
      refuse(`At this capacity, the length of ${label}`, `at most ${most}`, size);
    }
    this.item = item.create({ core, label: `Each item of ${label}`, rows: total });
    this.items = this.item.column as Items;
    this.column = this.items.subarray(0, rows * size);
    if (initial === undefined) {
      for (let i = 0; i < size; i++) this.item.reset(rows * size + i);
    } else {
      this.check(initial);
      this.write(rows, initial);
    }
    this.initial = this.read(rows);
  }

  check(value: unknown): void {
    const { label, size, item } = this;
    if (!isList(value))
      refuseValue(label, `an array of ${size} items (${item.traits.name})`, value);
    if (value.length !== size) {
      fail("INVALID_VALUE", `${label} holds exactly ${size} items, not ${value.length}.`);
    }
    for (let i = 0; i < size; i++) item.check(value[i]);
  }

  read(row: number): unknown[] {
    const items: unknown[] = [];
    for (let i = 0; i < this.size; i++) items.push(this.item.read(row * this.size + i));
    return items;
  }

  view(row: number): Items {
    return this.items.subarray(row * this.size, (row + 1) * this.size);
  }

  copyValue(value: unknown): unknown {
    return Array.from(value as ArrayLike<unknown>);
  }

  write(row: number, value: unknown): void {
    this.items.set(value as ArrayLike<unknown>, row * this.size);
  }

  reset(row: number): void {
    this.write(row, this.initial);
  }

  copyRow(from: number, to: number): void {
    const { size } = this;
    this.items.copyWithin(to * size, from * size, (from + 1) * size);
  }

  remember(row: number): void {
    this.copyRow(row, this.rows);
  }

  undo(row: number): void {
    this.copyRow(this.rows, row);
  }

  transferState(stream: StateStream, rows: number): void {
    this.item.transferState(stream, rows * this.size);
  }
}

const isList = (value: unknown): value is ArrayLike<unknown> =>
  Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);

/**
 * `length` numbers, bigints or booleans. Item `i` of entity `e` is `column[length * e + i]`. The
 * default is `initial`, or else that of `type` for each item.
 */
export function fixedArray<Item extends number | bigint | boolean, Column extends ArrayBufferView>(
  type: FieldType<Item, Column>,
  length: number,
  initial?: NoInfer<readonly Item[] | Column>,
): FixedArrayType<Item, Column> {
  const item = internalsAs(type, FieldSpec);
  if (item === undefined || !canBeItem(item.traits)) {
    const expected = "a number type, i64, u64 or bool";
    refuse("The item type of a fixedArray", expected, item?.traits.name ?? type);
  }
  if (!Number.isInteger(length) || length < 1) {
    refuse("The length of a fixedArray", "a whole number, 1 or more", length);
  }
  const kept = isList(initial) ? Array.from(initial) : initial;
  const traits: FieldTraits = {
    name: "array",
    shortName: `${item.traits.name}[${length}]`,
    value: "array",
    column: "array",
    savedAs: item.traits.savedAs,
  };
  const create = (site: FieldSite): Field => new ArrayField(site, traits, item, length, kept);
  return hide({ length }, new FieldSpec(traits, create));
}

/**
 * An array is copied into its column as it is, so an item's column must hold the values themselves.
 */
const canBeItem = ({ value, isEncoded }: FieldTraits): boolean =>
  ["number", "bigint", "boolean"].includes(value) && isEncoded !== true;
