import { NONE } from "../world/entities/entity.js";
import type { Field } from "../world/fields/field.js";
import { accessorsOf, getterOf } from "../world/components/accessors.js";
import type { Table } from "../world/components/table.js";

/** Shows one event at a time to a callback, through one object. */
export class Viewer {
  readonly view: object;
  /** The event on show, or `NONE`: a row that no event uses, and that holds zeros. */
  row = NONE;
  private readonly arrays: readonly Field[];

  /** Arrays are copied to `ownRow`, so that one typed array serves for every event. */
  constructor(
    table: Table,
    private readonly ownRow: number,
  ) {
    this.arrays = table.fields.filter((field) => field.view !== undefined);
    this.view = accessorsOf(table, (field) => ({
      get: getterOf(field, this, ownRow),
    }));
  }

  show(row: number): void {
    const { arrays } = this;
    this.row = row;
    for (let i = 0; i < arrays.length; i++) arrays[i].copyRow(row, this.ownRow);
  }
}
