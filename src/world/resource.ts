import { checkName } from "./arguments.js";
import type { Schema } from "./component.js";
import type { Core } from "./core.js";
import type { Field } from "./field.js";
import { accessorsOf, getterOf, recordTable, type Properties } from "./fields/records.js";
import { coreOf, type World } from "./world.js";

/** One value for each field of a schema, as properties. A fixed array is a live typed array. */
export type Resource<S> = Properties<S>;

/** The only row of a resource's table. */
const ROW = 0;

/**
 * Defines data of which the world has just one, such as the score. Assignments are checked as
 * `world.set` checks values. An `entity` field reads `NONE` once its target is destroyed.
 */
export function resource<S extends Schema>(world: World, name: string, schema: S): Resource<S> {
  const core = coreOf(world);
  checkName(name, core.names);
  const table = recordTable(core, schema, { name, label: `resource "${name}"`, rows: 1 });
  table.fill(ROW, undefined);
  core.names.add(name);
  return accessorsOf(table, (field) => ({
    get: getterOf(field, { row: ROW }, ROW),
    set: setterOf(core, field),
  })) as Resource<S>;
}

function setterOf(core: Core, field: Field): (value: unknown) => void {
  const set = (value: unknown): void => {
    core.checkUnlocked();
    field.check(value);
    field.write(ROW, value);
  };
  if (field.kind !== "f32" && field.kind !== "f64") return set;
  // A short way that V8 can inline, so that a fraction is not boxed.
  const column = field.column as Float32Array | Float64Array;
  return (value) => {
    if (typeof value === "number" && core.locks === 0) column[ROW] = value;
    else set(value);
  };
}
