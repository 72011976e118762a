import { shallowCopy } from "../base/plain-data.js";
import type { Given, Table } from "../world/components/table.js";
import type { Field } from "../world/fields/field.js";

/** A frozen copy of one row of a table, replaced only when the row differs. */
export class RowCopy {
  private values: Given | undefined = undefined;
  private readonly cells: unknown[] = [];
  /** What else tells a cell's change: a fixed array's raw items, or an entity's generation. */
  private readonly marks: unknown[] = [];

  /** With `hasTypedArrays`, a fixed array is copied as a resource shows it, and not as `get` does. */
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
      return Object.is(value, this.cells[i]) && this.generationOf(field, value) === this.marks[i];
    }
    const items = this.marks[i] as ArrayLike<unknown>;
    for (let k = 0; k < size; k++) if (!Object.is(column[row * size + k], items[k])) return false;
    return true;
  }

  private copy(field: Field, i: number, row: number): void {
    const view = field.view?.(row);
    const value = view !== undefined && this.hasTypedArrays ? shallowCopy(view) : field.read(row);
    this.cells[i] = value;
    this.marks[i] = view === undefined ? this.generationOf(field, value) : shallowCopy(view);
  }

  private generationOf({ traits }: Field, value: unknown): number {
    return traits.value === "entity" ? this.table.core.entities.generations[value as number] : 0;
  }
}
