import type { StateStream } from "../../base/state-stream.js";
import type { AnyComponent, Schema } from "./component.js";
import type { Core } from "../core.js";
import { DYING, SPAWNING } from "../entities/entities.js";
import { EntityField } from "../fields/entity-field.js";
import type { Entity } from "../entities/entity.js";
import { fail, type DeferredError } from "../../base/errors.js";
import { Filter } from "../membership/filter.js";
import { Membership } from "../membership/membership.js";
import { isInert, ValueWriter } from "./value-writer.js";
import type { MemberStorage, KeyReader } from "../membership/watchers.js";
import type { StateHolder } from "../../base/registry.js";
import { Subscribers } from "../../base/subscribers.js";
import { Table, type Given } from "./table.js";

/** A container that reads one field of a component or, with no `slot`, all of them. */
interface Reading {
  readonly reader: KeyReader;
  readonly slot: number | undefined;
}

/** The data of one component, and the operations on it. */
export class Store extends Table implements MemberStorage, StateHolder {
  readonly membership: Membership;
  readonly filter: Filter;
  readonly readings: Reading[] = [];
  /** What the user knows it as. */
  component: AnyComponent | undefined = undefined;
  readonly changeObservers = new Subscribers<Entity>();
  readonly hasObjects = this.fields.some((field) => field.kind === "object");
  hasDispose = false;
  /** Those of its inert fields. */
  private readonly defaults: ValueWriter;
  /** The readers that the `set` in progress concerns. */
  private readonly affected: KeyReader[] = [];

  constructor(
    core: Core,
    name: string,
    schema: Schema,
    readonly isTransient: boolean,
  ) {
    super(core, schema, {
      name,
      label: `component "${name}"`,
      rows: core.capacity + 1,
      entityField: (label, slot) =>
        new EntityField(core, label, (e, errors) => this.clear(e, slot, errors)),
    });
    this.membership = new Membership(core, this.label);
    this.membership.store = this;
    this.membership.isTransient = isTransient;
    const defaults = this.fields.map((field) => ({ field, value: undefined }));
    this.defaults = new ValueWriter(defaults.filter(({ field }) => isInert(field)));
    if (!this.fields.every(isInert)) this.membership.storage = this;
    core.signatures.review(this.membership);
    this.filter = new Filter(core, [this.membership]);
    core.holders.push(this);
    if (isTransient) return;
    this.enlistObjects();
    core.definitions.push({ kind: "component", name, inner: this });
  }

  checkHeldBy(entity: Entity): void {
    if (this.membership.has(entity)) return;
    fail(
      "MISSING_COMPONENT",
      `Entity ${entity} does not have ${this.membership.label}. Give it one with world.add.`,
    );
  }

  add(entity: Entity, values: Given | undefined): void {
    const { membership, core } = this;
    // A change further out may be adding it too, and have its values in place.
    const isSimple = values === undefined && core.mutator.depth === 0;
    if (isSimple && membership.join(core, entity)) this.defaults.write(entity);
    else this.addCarefully(entity, values);
  }

  /** Returns false if the entity does not have the component. */
  remove(entity: Entity): boolean {
    const { membership, core } = this;
    if (membership.leave(core, entity)) return true;
    if (!membership.has(entity)) return false;
    core.mutator.remove(entity, membership);
    return true;
  }

  /** Stores checked values, and re-keys the containers that read them. All or nothing. */
  set(entity: Entity, values: Given): void {
    const count = this.findAffected(entity, values);
    if (count === 0) this.write(entity, values);
    else this.writeKeys(entity, values, count);
    if (this.changeObservers.all.length !== 0) this.announce(entity);
  }

  /** Re-keys every container that reads the component, or none, as `set` would have. */
  touch(entity: Entity): void {
    const { affected } = this;
    const count = this.findAffected(entity, undefined);
    for (let i = 0; i < count; i++) affected[i].prepareUpdate(entity);
    for (let i = 0; i < count; i++) affected[i].commitUpdate(entity);
    if (this.changeObservers.all.length !== 0) this.announce(entity);
  }

  transferState(stream: StateStream): void {
    this.transferRows(stream, this.membership.last() + 1);
    this.membership.transferState(stream);
  }

  reset(): void {
    this.membership.clear();
  }

  private writeKeys(entity: Entity, values: Given, count: number): void {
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

  /** Observers hear nothing of an entity that they have yet to meet or have seen off, or in a restore. */
  private isAudible(entity: Entity): boolean {
    return !this.core.entities.is(entity, SPAWNING | DYING) && !this.core.isRestoring;
  }

  private announce(entity: Entity): void {
    const { mutator } = this.core;
    if (!this.isAudible(entity)) return;
    const change = mutator.begin();
    this.changeObservers.call(entity, change.errors, this.membership);
    mutator.end(change);
  }

  private addCarefully(entity: Entity, values: Given | undefined): void {
    if (values !== undefined) this.check(values);
    const { membership } = this;
    if (membership.has(entity)) {
      if (values !== undefined) this.set(entity, values);
    } else if (this.fields.length === 0) this.core.mutator.add(entity, membership);
    else this.addWithData(entity, values);
  }

  private addWithData(entity: Entity, values: Given | undefined): void {
    const { mutator } = this.core;
    const { membership } = this;
    // An observer may add what a call further out is adding, whose values are in place already.
    const outer = mutator.isAdding(entity, membership) ? this.get(entity) : undefined;
    try {
      this.fill(entity, values);
      mutator.add(entity, membership);
    } finally {
      const isPending = mutator.isAdding(entity, membership) && this.core.entities.isAlive(entity);
      if (outer !== undefined && isPending) this.write(entity, outer);
      else if (!membership.has(entity)) this.release(entity);
    }
  }

  /** Lists and counts the entity's containers that read any of `values` or, with none, any field. */
  private findAffected(entity: Entity, values: Given | undefined): number {
    const { readings, affected } = this;
    let count = 0;
    for (let i = 0; i < readings.length; i++) {
      const { reader, slot } = readings[i];
      // One container's readings are adjacent.
      if (!reader.membership.has(entity) || (count > 0 && affected[count - 1] === reader)) continue;
      const isRead = slot === undefined || values === undefined || this.gives(values, slot);
      if (isRead) affected[count++] = reader;
    }
    return count;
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
        this.core.mutator.forceRemove(entity, reader.membership, errors);
      }
    }
    if (this.isAudible(entity)) this.changeObservers.call(entity, errors, this.membership);
  }
}
