/** What resources and events share: rows that belong to no entity, read as plain properties. */
import type { Schema } from "./component.js";
import type { Core } from "../core.js";
import type { Field } from "../fields/field.js";
import { Table, type TableOwner } from "./table.js";
import { HandleField } from "../fields/handle-field.js";

export function recordTable(
  core: Core,
  schema: Schema,
  owner: Omit<TableOwner, "entityField">,
): Table {
  const entityField = (label: string): Field => new HandleField(core.entities, owner.rows, label);
  return new Table(core, schema, { ...owner, entityField });
}

/** A getter for the field in row `at.row`. A fixed array is instead a live view of `arrayRow`. */
export function getterOf(field: Field, at: { row: number }, arrayRow: number): () => unknown {
  const view = field.view?.(arrayRow);
  if (view !== undefined) return () => view;
  // These look the same, but each sees one type of array, and is small enough that V8 always inlines
  // it, and so boxes no number. The event-allocation benchmark guards this.
  const { kind, column } = field;
  if (kind === "f32") return () => column[at.row];
  if (kind === "f64") return () => column[at.row];
  if (kind === "i32" || kind === "u32") return () => column[at.row];
  return () => field.read(at.row);
}

/** A frozen object whose only string keys are accessors for the fields of `table`. */
export function accessorsOf(table: Table, describe: (field: Field) => PropertyDescriptor): object {
  // A prototype of its own. V8 makes a slow dictionary of an object whose accessors have the same
  // names as those of another with the same prototype. The event-allocation benchmark guards this.
  const target = Object.create({}) as object;
  table.expose(target, describe);
  return Object.freeze(target);
}
