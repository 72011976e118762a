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
import { CLAUSE } from "./terms.js";

/** Values by field name, as a user gives them. */
export type Given = Readonly<Record<string, unknown>>;

/** A container that reads one field of a component or, with no `slot`, all of them. */
interface Reading {
  readonly reader: Reader;
  readonly slot: number | undefined;
}

/** The data of one component, and the operations on it. */
export class Store implements Keeper {
  readonly names: readonly string[];
  readonly fields: readonly Field[];
  readonly membership: Membership;
  readonly filter: Filter;
  readonly readings: Reading[] = [];
  hasDispose = false;
  /** For each name, whether every object inherits it, as with "constructor". */
  private readonly isBuiltIn: readonly boolean[];
  /** The readers that the `set` in progress concerns. */
  private readonly affected: Reader[] = [];

  constructor(
    readonly core: Core,
    name: string,
    schema: Schema,
  ) {
    this.names = Object.keys(schema);
    this.isBuiltIn = this.names.map((key) => key in Object.prototype);
    this.fields = this.names.map((key, i) => this.createField(`${name}.${key}`, i, schema[key]));
    this.membership = new Membership(core, `component "${name}"`);
    this.membership.store = this;
    if (this.fields.some((field) => field.release !== undefined)) this.membership.keeper = this;
    this.filter = new Filter(core, [this.membership]);
  }

  /** Throws unless every value names a field, and suits it. */
  check(values: Given): void {
    const { label } = this.membership;
    if (!isObject(values) || CLAUSE in values) {
      refuse(`The values of ${label}`, "an object such as { x: 1 }", values);
    }
    for (const name in values) {
      if (this.names.includes(name)) continue;
      const known = this.names.join(", ") || "none";
      fail("UNKNOWN_FIELD", `There is no field "${name}" in ${label}. Its fields: ${known}.`);
    }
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
    for (let i = 0; i < fields.length; i++) {
      if (this.gives(values, i)) fields[i].write(entity, values[names[i]]);
      else fields[i].reset(entity);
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
    const { changes } = this.core;
    const { membership } = this;
    // An observer may add what a call further out is adding, whose values are in place already.
    const outer = changes.isAdding(entity, membership) ? this.get(entity) : undefined;
    try {
      this.fill(entity, values);
      changes.add(entity, membership);
    } finally {
      const isPending = changes.isAdding(entity, membership) && this.core.entities.isAlive(entity);
      if (outer !== undefined && isPending) this.write(entity, outer);
      else if (!membership.has(entity)) this.release(entity);
    }
  }

  private write(entity: Entity, values: Given): void {
    for (let i = 0; i < this.fields.length; i++) {
      if (this.gives(values, i)) this.fields[i].write(entity, values[this.names[i]]);
    }
  }

  /** Lists in `affected` the entity's containers that read any of `values`, and counts them. */
  private findAffected(entity: Entity, values: Given): number {
    const { readings, affected } = this;
    let count = 0;
    for (let i = 0; i < readings.length; i++) {
      const { reader, slot } = readings[i];
      // One container's readings are adjacent.
      if (!reader.membership.has(entity) || (count > 0 && affected[count - 1] === reader)) continue;
      if (slot === undefined || this.gives(values, slot)) affected[count++] = reader;
    }
    return count;
  }

  private createField(label: string, slot: number, type: FieldType | undefined): Field {
    const spec = type?.[SPEC];
    if (spec === undefined) refuse(`The type of ${label}`, "a field type such as f32", type);
    if (spec.kind === "object") {
      return new ValueField(this.core, label, "object", spec.factory, spec.copy);
    }
    if (spec.kind === "entity") {
      return new EntityField(this.core, label, (e, errors) => this.clear(e, slot, errors));
    }
    if (spec.kind !== "str") return new NumberField(this.core, label, spec.kind, spec.initial);
    const field = new ValueField(this.core, label, "str", () => spec.initial);
    field.check(spec.initial);
    return field;
  }

  /** Clears an entity field come what may: a container that refuses the key loses the entity. */
  private clear(entity: Entity, slot: number, errors: DeferredError): void {
    this.fields[slot].reset(entity);
    for (let i = 0; i < this.readings.length; i++) {
      const { reader, slot: read = slot } = this.readings[i];
      if (read !== slot || !reader.membership.has(entity)) continue;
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
