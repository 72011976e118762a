import { fail, type DeferredError } from "../../base/errors.js";
import type { StateHolder, StateStream } from "../../base/state-stream.js";
import { Subscribers } from "../../base/subscribers.js";
import { DYING, SPAWNING } from "../entities/entities.js";
import type { Entity } from "../entities/entity.js";
import { isPlainField } from "../fields/field.js";
import { Filter, type FilterContext } from "../membership/filter.js";
import { Membership, type MemberStorage } from "../membership/membership.js";
import type { TermInternals } from "../membership/terms.js";
import type { Mutator } from "../transactions/mutator.js";
import type { Transaction } from "../transactions/transaction.js";
import type { AnyComponent, Schema } from "./component.js";
import { Table, type Given } from "./table.js";
import { ValueWriter } from "./value-writer.js";

/** What a store needs of its world. */
export interface StoreContext extends FilterContext {
  readonly mutator: Mutator;
  readonly isRestoring: boolean;
}

/**
 * A container that keeps its own copy of keys taken from a component. As with a `Participant`, an
 * update has a first step that may throw and changes nothing, and a second that cannot fail.
 */
export interface KeyReader {
  readonly membership: Membership;
  prepareUpdate(entity: Entity): void;
  commitUpdate(entity: Entity): void;
}

/** Says that a container reads one field of the component or, with no `slot`, all of them. */
interface KeyUse {
  readonly reader: KeyReader;
  readonly slot: number | undefined;
}

/**
 * The internals of a component: its columns, the entities that have it, and the operations on them.
 */
export class Store
  extends Table<StoreContext>
  implements MemberStorage, StateHolder, TermInternals
{
  readonly membership: Membership;
  readonly clause: Membership;
  readonly filter: Filter;
  readonly keyUses: KeyUse[] = [];
  /** The object that users hold. */
  component: AnyComponent | undefined = undefined;
  readonly changeObservers = new Subscribers<Entity>();
  readonly hasObjects = this.objectColumns.length !== 0;
  hasDispose = false;
  /** Writes the defaults. It is used only if every field is plain. */
  private readonly defaults: ValueWriter;
  /** The containers that the `set` in progress must re-key. */
  private readonly affected: KeyReader[] = [];

  constructor(
    core: StoreContext,
    name: string,
    schema: Schema,
    readonly isTransient: boolean,
  ) {
    super(core, schema, {
      name,
      label: `component "${name}"`,
      rows: core.capacity + 1,
      clear: (entity, slot, errors) => this.clearField(entity, slot, errors),
    });
    const plain = this.fields.filter(isPlainField);
    const storage = plain.length === this.fields.length ? undefined : this;
    this.membership = this.clause = new Membership(core, this.label);
    this.membership.configure({ isComponent: true, storage });
    this.membership.isTransient = isTransient;
    this.defaults = new ValueWriter(plain.map((field) => ({ field, value: undefined })));
    this.filter = new Filter(core, [this.membership]);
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
    // An open transaction may be adding the component too, and the defaults would replace its
    // values.
    const isSimple = values === undefined && core.mutator.depth === 0;
    if (isSimple && membership.addIfUnwatched(core, entity)) this.defaults.write(entity);
    else this.addOrSet(entity, values);
  }

  /** Returns false if the entity does not have the component. */
  remove(entity: Entity): boolean {
    const { membership, core } = this;
    if (membership.deleteIfUnwatched(core, entity)) return true;
    if (!membership.has(entity)) return false;
    core.mutator.remove(entity, membership);
    return true;
  }

  /** Stores checked values, and re-keys the containers that read them. All or nothing. */
  set(entity: Entity, values: Given): void {
    const count = this.findAffected(entity, values);
    if (count === 0) this.write(entity, values);
    else this.writeKeys(entity, values, count);
    if (this.changeObservers.all.length !== 0) this.notifyChange(entity);
  }

  /** Re-keys the containers that read the component, after a direct write. All or nothing. */
  touch(entity: Entity): void {
    const { affected } = this;
    const count = this.findAffected(entity, undefined);
    for (let i = 0; i < count; i++) affected[i].prepareUpdate(entity);
    for (let i = 0; i < count; i++) affected[i].commitUpdate(entity);
    if (this.changeObservers.all.length !== 0) this.notifyChange(entity);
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
    for (let i = 0; i < fields.length; i++) fields[i].remember(entity);
    this.write(entity, values);
    try {
      for (let i = 0; i < count; i++) affected[i].prepareUpdate(entity);
    } catch (error) {
      for (let i = 0; i < fields.length; i++) fields[i].undo(entity);
      throw error;
    }
    for (let i = 0; i < count; i++) affected[i].commitUpdate(entity);
  }

  /**
   * `onChange` observers are not called during a restore, or for an entity that is spawning or
   * dying.
   */
  private mayNotify(entity: Entity): boolean {
    return !this.core.entities.is(entity, SPAWNING | DYING) && !this.core.isRestoring;
  }

  private notifyChange(entity: Entity): void {
    if (this.mayNotify(entity)) this.core.mutator.transact(callChangeObservers, this, entity);
  }

  private addOrSet(entity: Entity, values: Given | undefined): void {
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
    // An observer may add the component while an outer call is adding it. The outer call has
    // written its values already, so they are put back if it is still to complete.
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

  /**
   * Lists in `affected` the entity's containers whose keys read any of `values` or, with no
   * `values`, any field. Returns how many there are.
   */
  private findAffected(entity: Entity, values: Given | undefined): number {
    const { keyUses, affected } = this;
    let count = 0;
    for (let i = 0; i < keyUses.length; i++) {
      const { reader, slot } = keyUses[i];
      // The uses of one container are adjacent, so this is enough to list it once.
      if (!reader.membership.has(entity) || (count > 0 && affected[count - 1] === reader)) continue;
      const isRead = slot === undefined || values === undefined || this.gives(values, slot);
      if (isRead) affected[count++] = reader;
    }
    return count;
  }

  /**
   * Resets an `entity` field whose target has died. A container that refuses the new key loses the
   * entity.
   */
  private clearField(entity: Entity, slot: number, errors: DeferredError): void {
    this.fields[slot].reset(entity);
    for (let i = 0; i < this.keyUses.length; i++) {
      const { reader, slot: read = slot } = this.keyUses[i];
      if (read !== slot || !reader.membership.has(entity)) continue;
      try {
        reader.prepareUpdate(entity);
        reader.commitUpdate(entity);
      } catch (error) {
        errors.keep(error);
        this.core.mutator.forceRemove(entity, reader.membership, errors);
      }
    }
    if (this.mayNotify(entity)) this.changeObservers.call(entity, errors, this.membership);
  }
}

function callChangeObservers({ errors }: Transaction, store: Store, entity: Entity): void {
  store.changeObservers.call(entity, errors, store.membership);
}
