import type { StateStream } from "../../base/state-stream.js";
import { isObject, refuse } from "../../base/arguments.js";
import type { Schema } from "./component.js";
import type { Core } from "../core.js";
import { describe, fail } from "../../base/errors.js";
import type { FieldType } from "../fields/numbers.js";
import { NumberField, ValueField, type Field } from "../fields/field.js";
import { insideOf } from "../../base/internals.js";

/** Values by field name, as a user gives them. */
export type Given = Readonly<Record<string, unknown>>;

/** Who a table belongs to. */
export interface TableOwner {
  /** What the labels of its fields start with, as in `Position`. */
  readonly name: string;
  /** How messages name it, as in `component "Position"`. */
  readonly label: string;
  readonly rows: number;
  /** Makes an `entity` field, since owners follow their targets in different ways. */
  entityField(label: string, slot: number): Field;
}

/** The columns of a schema, read and written a row at a time. */
export class Table {
  readonly name: string;
  readonly label: string;
  readonly names: readonly string[];
  readonly fields: readonly Field[];
  /** For each name, whether every object inherits it, as with "constructor". */
  private readonly isBuiltIn: readonly boolean[];

  constructor(
    readonly core: Core,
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

  /** Whether `values` has one for the field at `i`: its own or from a getter of its class. */
  gives(values: Given | undefined, i: number): values is Given {
    const name = this.names[i];
    if (values === undefined || (this.isBuiltIn[i] && !Object.hasOwn(values, name))) return false;
    return values[name] !== undefined || (this.fields[i].kind === "object" && name in values);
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
   * As `check` and then `fill`, for a row that can be thrown away if this throws. It reads each value
   * once, since V8 boxes a fraction each time that it is read by a computed name.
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

  /** Has snapshots copy its objects. Call once, unless it is transient. */
  enlistObjects(): void {
    for (const field of this.fields) {
      if (field instanceof ValueField && field.kind === "object")
        this.core.objectFields.push(field);
    }
  }

  /** Gives `target` a property for each field. Defined, so that "__proto__" is a name like any other. */
  expose(target: object, descriptorOf: (field: Field) => PropertyDescriptor): void {
    this.fields.forEach((field, i) => {
      Object.defineProperty(target, this.names[i], { ...descriptorOf(field), enumerable: true });
    });
  }

  private checkNames(values: Given): void {
    const { label } = this;
    if (!isObject(values) || insideOf(values).clause !== undefined) {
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
  core: Core,
  owner: TableOwner,
  key: string,
  slot: number,
  type: FieldType | undefined,
): Field {
  const label = `${owner.name}.${key}`;
  const { spec } = insideOf(type);
  if (spec === undefined) refuse(`The type of ${label}`, "a field type such as f32", type);
  if ("create" in spec) return spec.create(owner.rows, label, core.memory);
  if (spec.kind === "object")
    return new ValueField(core, label, "object", spec.factory, spec.options);
  if (spec.kind === "entity") return owner.entityField(label, slot);
  if (spec.kind !== "str")
    return new NumberField(owner.rows, label, spec.kind, spec.initial, core.memory);
  const field = new ValueField(core, label, "str", () => spec.initial);
  field.check(spec.initial);
  return field;
}
