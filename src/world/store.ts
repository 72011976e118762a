import { isObject, refuse } from "./arguments.js";
import type { Schema } from "./component.js";
import type { Core } from "./core.js";
import { EntityField } from "./entity-field.js";
import type { Entity } from "./entity.js";
import { fail, type DeferredError } from "./errors.js";
import { SPEC, type FieldType } from "./field-types.js";
import { NumberField, ValueField, type Field } from "./field.js";
import { Filter } from "./filter.js";
import { Membership } from "./membership.js";
import type { Keeper, Reader } from "./roles.js";

/** Values by field name, as a user gives them. A value that is `undefined` is not given. */
export type Given = Readonly<Record<string, unknown>>;

/** A container that reads one field of a component or, with no `name`, all of them. */
interface Reading {
  readonly reader: Reader;
  readonly name: string | undefined;
}

/** The data of one component, and the operations on it. */
export class Store implements Keeper {
  readonly byName = new Map<string, Field>();
  readonly fields: readonly Field[];
  readonly membership: Membership;
  readonly filter: Filter;
  readonly readings: Reading[] = [];
  private readonly names: readonly string[];
  /** The readers that the `set` in progress concerns. */
  private readonly affected: Reader[] = [];

  constructor(
    readonly core: Core,
    name: string,
    schema: Schema,
  ) {
    this.names = Object.keys(schema);
    for (const key of this.names) {
      this.byName.set(key, this.createField(`${name}.${key}`, key, schema[key]));
    }
    this.fields = [...this.byName.values()];
    this.membership = new Membership(core, `component "${name}"`);
    if (this.fields.some((field) => field.release !== undefined)) this.membership.keeper = this;
    this.filter = new Filter(core, [this.membership]);
  }

  /** Throws unless every value names a field, and suits it. */
  check(values: Given): void {
    const { label } = this.membership;
    if (!isObject(values)) refuse(`The values of ${label}`, "an object", values);
    for (const name in values) {
      const field = this.byName.get(name);
      if (field === undefined) {
        const known = this.names.join(", ") || "none";
        fail("UNKNOWN_FIELD", `There is no field "${name}" in ${label}. Its fields: ${known}.`);
      }
      if (values[name] !== undefined) field.check(values[name]);
    }
  }

  checkHeldBy(entity: Entity): void {
    if (this.membership.has(entity)) return;
    fail(
      "MISSING_COMPONENT",
      `Entity ${entity} does not have ${this.membership.label}. Give it one with world.add.`,
    );
  }

  add(entity: Entity, values: Given | undefined): void {
    if (values !== undefined) this.check(values);
    const { membership } = this;
    if (membership.has(entity)) {
      if (values !== undefined) this.set(entity, values);
    } else if (this.fields.length === 0) this.core.changes.add(entity, membership);
    else this.addWithData(entity, values);
  }

  /** Stores checked values, with defaults for the rest, for an entity that is gaining them. */
  fill(entity: Entity, values: Given | undefined): void {
    const { fields, names } = this;
    try {
      for (let i = 0; i < fields.length; i++) {
        const value = givenValue(values, names[i]);
        if (value === undefined) fields[i].reset(entity);
        else fields[i].write(entity, value);
      }
    } catch (error) {
      this.release(entity);
      throw error;
    }
  }

  /** Stores checked values, and re-keys the containers that read them. All or nothing. */
  set(entity: Entity, values: Given): void {
    const count = this.findAffected(entity, values);
    if (count === 0) return this.write(entity, values);
    const { fields, affected } = this;
    for (let i = 0; i < fields.length; i++) fields[i].save(entity);
    this.write(entity, values);
    try {
      for (let i = 0; i < count; i++) affected[i].prepareUpdate(entity);
    } catch (error) {
      for (let i = 0; i < fields.length; i++) fields[i].undo(entity);
      throw error;
    }
    for (let i = 0; i < count; i++) affected[i].commitUpdate(entity);
  }

  get(entity: Entity): Given {
    return Object.fromEntries(this.names.map((name, i) => [name, this.fields[i].read(entity)]));
  }

  release(entity: Entity): void {
    for (let i = 0; i < this.fields.length; i++) this.fields[i].release?.(entity);
  }

  private addWithData(entity: Entity, values: Given | undefined): void {
    this.fill(entity, values);
    try {
      this.core.changes.add(entity, this.membership);
    } finally {
      if (!this.membership.has(entity)) this.release(entity);
    }
  }

  private write(entity: Entity, values: Given): void {
    for (const name in values) {
      if (values[name] !== undefined) this.byName.get(name)?.write(entity, values[name]);
    }
  }

  /** Lists in `affected` the entity's containers that read any of `values`, and counts them. */
  private findAffected(entity: Entity, values: Given): number {
    const { readings, affected } = this;
    let count = 0;
    for (let i = 0; i < readings.length; i++) {
      const { reader, name } = readings[i];
      // One container's readings are adjacent.
      if (!reader.membership.has(entity) || (count > 0 && affected[count - 1] === reader)) continue;
      if (name === undefined || givenValue(values, name) !== undefined) affected[count++] = reader;
    }
    return count;
  }

  private createField(label: string, name: string, type: FieldType | undefined): Field {
    const spec = type?.[SPEC];
    if (spec === undefined) refuse(`The type of ${label}`, "a field type such as f32", type);
    if (spec.kind === "object") return new ValueField(this.core, label, "object", spec.factory);
    if (spec.kind === "entity") {
      return new EntityField(this.core, label, (e, errors) => this.clear(e, name, errors));
    }
    if (spec.kind !== "str") return new NumberField(this.core, label, spec.kind, spec.initial);
    const field = new ValueField(this.core, label, "str", () => spec.initial);
    field.check(spec.initial);
    return field;
  }

  /** Clears an entity field come what may: a container that refuses the key loses the entity. */
  private clear(entity: Entity, name: string, errors: DeferredError): void {
    this.byName.get(name)?.reset(entity);
    for (let i = 0; i < this.readings.length; i++) {
      const { reader, name: read = name } = this.readings[i];
      if (read !== name || !reader.membership.has(entity)) continue;
      try {
        reader.prepareUpdate(entity);
        reader.commitUpdate(entity);
      } catch (error) {
        errors.keep(error);
        this.core.changes.expel(entity, reader.membership, errors);
      }
    }
  }
}

/** Reads by name, but not what every object inherits: a field may be called "constructor". */
function givenValue(values: Given | undefined, name: string): unknown {
  for (const key in values) if (key === name) return values[key];
  return undefined;
}
