/**
 * Resources and events are rows of a table that users read as plain properties. These make the
 * properties.
 */
import { hide } from "../../base/internals.js";
import type { Field } from "../fields/field.js";
import { NumberField } from "../fields/numbers.js";
import type { Table } from "./table.js";

/** A getter for the field in row `at.row`. A fixed array is instead a live view of `arrayRow`. */
export function getterOf(field: Field, at: { row: number }, arrayRow: number): () => unknown {
  const view = field.view?.(arrayRow);
  if (view !== undefined) return () => view;
  if (!(field instanceof NumberField)) return () => field.read(at.row);
  // These getters look the same, but each sees one type of array. Each is small enough that V8
  // always inlines it, and so boxes no number. The event-allocation benchmark guards this.
  const { kind, column } = field;
  if (kind === "f32") return () => column[at.row];
  if (kind === "f64") return () => column[at.row];
  if (kind === "i32" || kind === "u32") return () => column[at.row];
  return () => field.read(at.row);
}

/** A frozen object whose only string keys are accessors for the fields of `table`. */
export function accessorsOf(
  table: Table,
  describe: (field: Field) => PropertyDescriptor,
  internals?: object,
): object {
  // It gets a prototype of its own, because V8 turns an object into a slow dictionary if another
  // with the same prototype has accessors of the same names. The event-allocation benchmark guards
  // this.
  const target = Object.create({}) as object;
  table.expose(target, describe);
  if (internals !== undefined) hide(target, internals);
  return Object.freeze(target);
}
