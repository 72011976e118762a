/**
 * React compares what a hook reads by identity. These copies of a world's data keep their identity
 * until the data changes, and finding that nothing has changed makes no new copy.
 */
import { isObject } from "../base/arguments.js";
import { shallowCopy } from "../base/plain-data.js";
import type { Given, Table } from "../world/components/table.js";
import type { Entities } from "../world/entities/entities.js";
import type { Entity } from "../world/entities/entity.js";
import type { Field } from "../world/fields/field.js";

/**
 * A frozen list of entities, replaced only when it differs. A reused number counts as a difference.
 */
export class StableList {
  list: readonly Entity[] = Object.freeze([]);
  private generations: readonly number[] = [];

  constructor(private readonly entities: Entities) {}

  /** Brings the list up to date with the first `count` items of `found`, and returns it. */
  update(found: readonly Entity[], count: number): readonly Entity[] {
    if (!this.matches(found, count)) this.replace(found.slice(0, count));
    return this.list;
  }

  private replace(list: Entity[]): void {
    this.generations = list.map((e) => this.entities.generations[e]);
    this.list = Object.freeze(list);
  }

  private matches(found: readonly Entity[], count: number): boolean {
    const { list, generations } = this;
    const present = this.entities.generations;
    if (count !== list.length) return false;
    for (let i = 0; i < count; i++) {
      if (found[i] !== list[i] || present[found[i]] !== generations[i]) return false;
    }
    return true;
  }
}

/** A frozen copy of one row of a table, replaced only when the row differs. */
export class StableRow {
  private values: Given | undefined = undefined;
  /** The value of each field when it was last copied. */
  private readonly cells: unknown[] = [];
  /** What else is compared for each field: a fixed array's raw items, or an entity's generation. */
  private readonly comparands: unknown[] = [];

  /**
   * With `hasTypedArrays`, a fixed array is copied to a typed array, as a resource has it.
   * Otherwise it is copied as `world.get` returns it.
   */
  constructor(
    private readonly table: Table,
    private readonly hasTypedArrays: boolean,
  ) {}

  read(row: number): Given {
    const { fields } = this.table;
    const isNew = this.values === undefined;
    for (let i = 0; i < fields.length; i++) {
      if (!isNew && this.isCurrent(fields[i], i, row)) continue;
      this.values = undefined;
      this.copy(fields[i], i, row);
    }
    return (this.values ??= this.assemble());
  }

  private assemble(): Given {
    const entries = this.table.names.map((name, i) => [name, this.cells[i]] as const);
    return Object.freeze(Object.fromEntries(entries));
  }

  private isCurrent(field: Field, i: number, row: number): boolean {
    const { size, column } = field;
    if (size === undefined) {
      const value = field.read(row);
      return (
        Object.is(value, this.cells[i]) && this.generationOf(field, value) === this.comparands[i]
      );
    }
    const items = this.comparands[i] as ArrayLike<unknown>;
    for (let k = 0; k < size; k++) if (!Object.is(column[row * size + k], items[k])) return false;
    return true;
  }

  private copy(field: Field, i: number, row: number): void {
    const view = field.view?.(row);
    const value = view !== undefined && this.hasTypedArrays ? shallowCopy(view) : field.read(row);
    this.cells[i] = value;
    this.comparands[i] = view === undefined ? this.generationOf(field, value) : shallowCopy(view);
  }

  private generationOf({ traits }: Field, value: unknown): number {
    return traits.value === "entity" ? this.table.core.entities.generations[value as number] : 0;
  }
}

type Fields = Readonly<Record<string, unknown>>;

/**
 * Compares arrays, typed arrays and plain objects one level deep, and anything else by identity.
 */
export function shallowEqual(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (!isObject(a) || !isObject(b)) return false;
  const prototype: unknown = Object.getPrototypeOf(a);
  if (prototype !== Object.getPrototypeOf(b)) return false;
  if (isList(a)) return haveSameItems(a, b as ArrayLike<unknown>);
  return prototype === Object.prototype && haveSameFields(a as Fields, b as Fields);
}

const isList = (value: object): value is ArrayLike<unknown> =>
  Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);

function haveSameItems(a: ArrayLike<unknown>, b: ArrayLike<unknown>): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (!Object.is(a[i], b[i])) return false;
  return true;
}

function haveSameFields(a: Fields, b: Fields): boolean {
  for (const name in a) if (!Object.hasOwn(b, name) || !Object.is(a[name], b[name])) return false;
  for (const name in b) if (!Object.hasOwn(a, name)) return false;
  return true;
}
