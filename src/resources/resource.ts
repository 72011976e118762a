import { checkName, checkOptions } from "../base/arguments.js";
import type { Schema } from "../world/components/component.js";
import type { Core } from "../world/core.js";
import { DeferredError } from "../base/errors.js";
import type { FieldType } from "../world/fields/numbers.js";
import type { Field } from "../world/fields/field.js";
import type { FixedArrayType } from "../world/fields/fixed-array.js";
import { accessorsOf, getterOf, recordTable } from "../world/components/accessors.js";
import { isTransientIn } from "../base/registry.js";
import type { Table } from "../world/components/table.js";
import { coreOf, type World } from "../world/world.js";

/** One value for each field of a schema, as properties. A fixed array is a live typed array. */
export type Resource<S> = {
  -readonly [Name in keyof S]: S[Name] extends FixedArrayType<
    unknown,
    infer Column extends ArrayBufferView
  >
    ? Column
    : S[Name] extends FieldType<infer Value>
      ? Value
      : never;
};

/** The options of `resource`. */
export interface ResourceOptions {
  /** Leaves it out of snapshots, checksums and saves. A restore or load then leaves it as it is. */
  readonly transient?: boolean | undefined;
}

/** The only row of a resource's table. */
const ROW = 0;

/**
 * Defines data of which the world has just one, such as the score. Assignments are checked as
 * `world.set` checks values. An `entity` field reads `NONE` once its target is destroyed.
 */
export function resource<S extends Schema>(
  world: World,
  name: string,
  schema: S,
  options: ResourceOptions = {},
): Resource<S> {
  const core = coreOf(world);
  checkName(name, core.names);
  const label = `resource "${name}"`;
  checkOptions(label, options, ["transient"]);
  const isTransient = isTransientIn(label, options);
  const table = recordTable(core, schema, { name, label, rows: 1 });
  table.fill(ROW, undefined);
  core.names.add(name);
  if (!isTransient) {
    table.enlistObjects();
    core.holders.push({
      transferState: (stream) => table.transferRows(stream, 1),
      reset: () => reset(table),
    });
    core.definitions.push({ kind: "resource", name, inner: table });
  }
  const accessors = accessorsOf(table, (field) => ({
    get: getterOf(field, { row: ROW }, ROW),
    set: setterOf(core, field),
  }));
  core.resources.set(accessors, table);
  return accessors as Resource<S>;
}

/** A field whose factory throws keeps its object, and the others get their defaults all the same. */
function reset({ fields }: Table): void {
  const errors = new DeferredError();
  for (const field of fields) {
    try {
      field.reset(ROW);
    } catch (error) {
      errors.keep(error);
    }
  }
  errors.rethrow();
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
