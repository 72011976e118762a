import { isObject, refuse } from "../../base/arguments.js";
import { describe, fail, type DeferredError } from "../../base/errors.js";
import { internalsAs } from "../../base/internals.js";
import type { ObjectColumn } from "../../base/registry.js";
import type { StateStream } from "../../base/state-stream.js";
import type { Entity } from "../entities/entity.js";
import { FieldSpec, type Field, type FieldType } from "../fields/field.js";
import type { MembershipContext } from "../membership/membership.js";
import { findClause } from "../membership/terms.js";
import type { Schema } from "./component.js";

/** Values by field name, as a user gives them. */
export type Given = Readonly<Record<string, unknown>>;

/** Describes the component, resource, event queue or graph that a table belongs to. */
export interface TableOwner {
  /** What the labels of its fields start with, as in `Position`. */
  readonly name: string;
  /** How messages name it, as in `component "Position"`. */
  readonly label: string;
  readonly rows: number;
  /** In a component, this resets one field of an entity whose target has been destroyed. */
  readonly clear?: (entity: Entity, slot: number, errors: DeferredError) => void;
}

/** The columns of a schema, read and written a row at a time. */
export class Table<Context extends MembershipContext = MembershipContext> {
  readonly name: string;
  readonly label: string;
  readonly names: readonly string[];
  readonly fields: readonly Field[];
  /** For each name, whether every object inherits it, as with "constructor". */
  private readonly isBuiltIn: readonly boolean[];

  constructor(
    readonly core: Context,
    schema: Schema,
    owner: TableOwner,
  ) {
    if (!isObject(schema) || Array.isArray(schema)) {
      refuse(`The schema of "${owner.name}"`, "an object such as { x: f32 }", schema);
    }
    this.name = owner.name;
    this.label = owner.label;
    this.names = Object.keys(schema);
    this.isBuiltIn = this.names.map((key) => key in Object.prototype);
    this.fields = this.names.map((key, i) => createField(core, owner, key, i, schema[key]));
  }

  /** Throws unless every value names a field, and suits it. */
  check(values: Given): void {
    this.checkNames(values);
    for (let i = 0; i < this.fields.length; i++) {
      if (this.gives(values, i)) this.fields[i].check(values[this.names[i]]);
    }
  }

  /** The fields that hold objects, for the registry. */
  get objectColumns(): ObjectColumn[] {
    return this.fields.filter(
      (field): field is Field & ObjectColumn => field.options !== undefined,
    );
  }

  /** Whether `values` has a value for the field at `i`, as its own property or from a getter. */
  gives(values: Given | undefined, i: number): values is Given {
    const name = this.names[i];
    if (values === undefined || (this.isBuiltIn[i] && !Object.hasOwn(values, name))) return false;
    return values[name] !== undefined || (this.fields[i].options !== undefined && name in values);
  }

  /** Stores checked values, with defaults for the rest, in a row that is coming into use. */
  fill(row: number, values: Given | undefined): void {
    const { fields, names } = this;
    for (let i = 0; i < fields.length; i++) {
      if (this.gives(values, i)) fields[i].write(row, values[names[i]]);
      else fields[i].reset(row);
    }
  }

  /**
   * Does both `check` and `fill`, for a row that can be thrown away if this throws. It reads each
   * value once, since V8 boxes a fraction each time that it is read by a computed name.
   */
  checkAndFill(row: number, values: Given): void {
    this.checkNames(values);
    const { fields, names, isBuiltIn } = this;
    for (let i = 0; i < fields.length; i++) {
      const value = isBuiltIn[i] && !this.gives(values, i) ? undefined : values[names[i]];
      if (value !== undefined || this.gives(values, i)) {
        fields[i].check(value);
        fields[i].write(row, value);
      } else fields[i].reset(row);
    }
  }

  /** Stores checked values. */
  write(row: number, values: Given): void {
    for (let i = 0; i < this.fields.length; i++) {
      if (this.gives(values, i)) this.fields[i].write(row, values[this.names[i]]);
    }
  }

  get(row: number): Given {
    return Object.fromEntries(this.names.map((name, i) => [name, this.fields[i].read(row)]));
  }

  /** Lets go of whatever a row refers to. */
  release(row: number): void {
    for (let i = 0; i < this.fields.length; i++) this.fields[i].release?.(row);
  }

  transferRows(stream: StateStream, rows: number): void {
    for (let i = 0; i < this.fields.length; i++) this.fields[i].transferState(stream, rows);
  }

  /**
   * Defines a property on `target` for each field. Assigning would mishandle the name "__proto__".
   */
  expose(target: object, descriptorOf: (field: Field) => PropertyDescriptor): void {
    this.fields.forEach((field, i) => {
      Object.defineProperty(target, this.names[i], { ...descriptorOf(field), enumerable: true });
    });
  }

  private checkNames(values: Given): void {
    const { label } = this;
    if (!isObject(values) || findClause(values) !== undefined) {
      refuse(`The values of ${label}`, "an object such as { x: 1 }", values);
    }
    for (const name in values) {
      if (this.names.includes(name)) continue;
      const known = this.names.join(", ") || "none";
      fail(
        "UNKNOWN_FIELD",
        `There is no field ${describe(name)} in ${label}. Its fields: ${known}.`,
      );
    }
  }
}

function createField(
  core: MembershipContext,
  { name, rows, clear }: TableOwner,
  key: string,
  slot: number,
  type: FieldType | undefined,
): Field {
  const label = `${name}.${key}`;
  const spec = internalsAs(type, FieldSpec);
  if (spec === undefined) refuse(`The type of ${label}`, "a field type such as f32", type);
  return spec.create({
    core,
    label,
    rows,
    clear: clear && ((e, errors) => clear(e, slot, errors)),
  });
}
