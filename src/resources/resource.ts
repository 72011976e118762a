import { checkName, checkOptions, transientOption } from "../base/arguments.js";
import { DeferredError } from "../base/errors.js";
import { internalsAs } from "../base/internals.js";
import type { StateHolder } from "../base/state-stream.js";
import { accessorsOf, getterOf } from "../world/components/accessors.js";
import type { Schema } from "../world/components/component.js";
import { Table } from "../world/components/table.js";
import type { EntityContext } from "../world/entities/entities.js";
import type { Field, FieldType } from "../world/fields/field.js";
import type { FixedArrayType } from "../world/fields/fixed-array.js";
import { NumberField } from "../world/fields/numbers.js";
import type { MembershipContext } from "../world/membership/membership.js";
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

/**
 * The internals of a resource: a table with one row. The subclass tells it from any other table.
 */
class ResourceTable extends Table {}

/** The table behind a value, if that is a resource of this world. */
export function resourceTableOf(core: MembershipContext, value: unknown): Table | undefined {
  const table = internalsAs(value, ResourceTable);
  return table?.core === core ? table : undefined;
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
  checkName(name, core.registry.names);
  const label = `resource "${name}"`;
  checkOptions(label, options, ["transient"]);
  const isTransient = transientOption(label, options);
  const table = new ResourceTable(core, schema, { name, label, rows: 1 });
  table.fill(ROW, undefined);
  const state: StateHolder = {
    transferState: (stream) => table.transferRows(stream, 1),
    reset: () => reset(table),
  };
  core.registry.add({
    name,
    state: isTransient ? undefined : state,
    saved: { kind: "resource", inner: table },
    objectColumns: table.objectColumns,
    isTransient,
  });
  const describe = (field: Field): PropertyDescriptor => ({
    get: getterOf(field, { row: ROW }, ROW),
    set: setterOf(core, field),
  });
  return accessorsOf(table, describe, table) as Resource<S>;
}

/** Gives each field its default. If a factory throws, only its own field is left as it was. */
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

/** The setter of one of a resource's properties. */
function setterOf(core: EntityContext, field: Field): (value: unknown) => void {
  const set = (value: unknown): void => {
    core.lock.check();
    field.check(value);
    field.write(ROW, value);
  };
  if (!(field instanceof NumberField) || (field.kind !== "f32" && field.kind !== "f64")) return set;
  // A float gets a fast path that is small enough for V8 to inline, so that a fraction is not
  // boxed.
  const { column } = field;
  return (value) => {
    if (typeof value === "number" && core.lock.depth === 0) column[ROW] = value;
    else set(value);
  };
}
