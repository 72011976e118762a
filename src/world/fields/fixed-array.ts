import type { Allocator } from "../../base/memory.js";
import type { StateStream } from "../../base/state-stream.js";
import { refuse } from "../../base/arguments.js";
import { fail } from "../../base/errors.js";
import type { FieldSpec, FieldType, OwnFieldSpec } from "./numbers.js";
import { NumberField, refuseValue, type Field } from "./field.js";
import { insideOf, seal } from "../../base/internals.js";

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

/** The most items in a column: every index is then a 32-bit integer. */
const MAX_ITEMS = 2 ** 31 - 1;

class ArrayField implements Field {
  readonly kind = "array";
  readonly column: Items;
  /** A field with a row for each item, and room after `column` for the saved value. */
  readonly item: Field;
  private readonly items: Items;
  private readonly initial: unknown;

  constructor(
    private readonly rows: number,
    readonly label: string,
    createItem: OwnFieldSpec["create"],
    readonly size: number,
    initial: unknown,
    memory: Allocator,
  ) {
    const total = (rows + 1) * size;
    if (total > MAX_ITEMS) {
      const most = Math.floor(MAX_ITEMS / (rows + 1));
      refuse(`At this capacity, the length of ${label}`, `at most ${most}`, size);
    }
    this.item = createItem(total, `Each item of ${label}`, memory);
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
    if (!isList(value)) refuseValue(label, `an array of ${size} items (${item.kind})`, value);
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

  keep(value: unknown): unknown {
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

  save(row: number): void {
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
  const createItem = creatorOf(insideOf(type).spec, type);
  if (!Number.isInteger(length) || length < 1) {
    refuse("The length of a fixedArray", "a whole number, 1 or more", length);
  }
  const kept = isList(initial) ? Array.from(initial) : initial;
  const create = (rows: number, label: string, memory: Allocator): Field =>
    new ArrayField(rows, label, createItem, length, kept, memory);
  return seal({ length }, { spec: { kind: "array", create } });
}

function creatorOf(spec: FieldSpec | undefined, type: unknown): OwnFieldSpec["create"] {
  if (spec?.kind === "i64" || spec?.kind === "u64") return spec.create;
  if (spec !== undefined && "initial" in spec) {
    const { kind, initial } = spec;
    if (kind !== "str" && kind !== "entity") {
      return (rows, label, memory) => new NumberField(rows, label, kind, initial, memory);
    }
  }
  refuse("The item type of a fixedArray", "a number type, i64, u64 or bool", spec?.kind ?? type);
}
