import { broken } from "../../base/errors.js";
import { hide } from "../../base/internals.js";
import { allocate } from "../../base/memory.js";
import type { StateStream } from "../../base/state-stream.js";
import type { Entities } from "../entities/entities.js";
import { NONE, type Entity } from "../entities/entity.js";
import type { Dependents } from "../membership/membership.js";
import { Targets } from "../membership/targets.js";
import {
  FieldSpec,
  type Field,
  type FieldSite,
  type FieldTraits,
  type FieldType,
} from "./field.js";

/** The `entity` field type, which refers to another entity until that one is destroyed. */

/** A column that is read directly, and written with `world.set`. */
export interface EntityColumn {
  /** The entity that this one refers to, or `NONE`. */
  readonly [entity: Entity]: Entity;
  /** One more than the capacity. */
  readonly length: number;
}

const ENTITY: FieldTraits = {
  name: "entity",
  value: "entity",
  column: "number",
  savedAs: "entity",
};

/**
 * An `entity` field of a component. Destroying a target finds the fields that point at it, and
 * clears them.
 */
export class EntityField implements Field {
  readonly label: string;
  readonly traits = ENTITY;
  /**
   * A copy of the targets for users to read, so that a stray direct write cannot corrupt the links.
   */
  readonly column: Int32Array;
  readonly targets: Targets;
  private readonly entities: Entities;
  private remembered = NONE;

  constructor({ core, label, rows }: FieldSite, clear: Dependents["detach"]) {
    this.label = label;
    this.entities = core.entities;
    this.column = allocate(Int32Array, rows, core.memory);
    this.targets = new Targets(core, label, "unlink", clear);
  }

  check(value: unknown): void {
    if (value !== NONE) this.entities.checkAlive(value as Entity, this.label);
  }

  read(entity: Entity): Entity {
    return this.column[entity];
  }

  write(entity: Entity, value: unknown): void {
    this.targets.point(entity, value as Entity);
    this.column[entity] = value as Entity;
  }

  reset(entity: Entity): void {
    this.write(entity, NONE);
  }

  release(entity: Entity): void {
    this.reset(entity);
  }

  copyRow(from: Entity, to: Entity): void {
    this.write(to, this.targets.lists.owners[from]);
  }

  remember(entity: Entity): void {
    this.remembered = this.targets.lists.owners[entity];
  }

  undo(entity: Entity): void {
    if (this.remembered !== this.column[entity]) this.write(entity, this.remembered);
  }

  transferState(stream: StateStream): void {
    stream.array(this.column, stream.rows);
    this.targets.transferState(stream);
  }

  checkInvariants(): void {
    this.targets.check();
    for (let e = 1; e <= this.entities.highest; e++) {
      if (this.column[e] !== this.targets.lists.owners[e]) {
        broken(this.label, `it was written directly for entity ${e}, but needs world.set`);
      }
    }
  }
}

/**
 * An `entity` field of a resource or an event. It holds a handle, so a destroy need not find it.
 */
class HandleField implements Field {
  readonly label: string;
  readonly traits = ENTITY;
  /**
   * The number and the generation of each handle. One more row at the end has the value for `undo`.
   */
  readonly column: Int32Array;
  readonly generations: Int32Array;
  private readonly entities: Entities;
  private readonly rows: number;

  constructor({ core, label, rows }: FieldSite) {
    this.label = label;
    this.entities = core.entities;
    this.rows = rows;
    this.column = new Int32Array(rows + 1);
    this.generations = new Int32Array(rows + 1);
  }

  check(value: unknown): void {
    if (value !== NONE) this.entities.checkAlive(value as Entity, this.label);
  }

  read(row: number): Entity {
    return this.entities.resolveHalves(this.column[row], this.generations[row]);
  }

  write(row: number, value: unknown): void {
    this.column[row] = value as Entity;
    this.generations[row] = value === NONE ? 0 : this.entities.generationOf(value as Entity);
  }

  reset(row: number): void {
    this.write(row, NONE);
  }

  copyRow(from: number, to: number): void {
    this.column[to] = this.column[from];
    this.generations[to] = this.generations[from];
  }

  remember(row: number): void {
    this.copyRow(row, this.rows);
  }

  undo(row: number): void {
    this.copyRow(this.rows, row);
  }

  transferState(stream: StateStream, rows: number): void {
    stream.array(this.column, rows);
    stream.array(this.generations, rows);
  }
}

const createField = (site: FieldSite): Field =>
  site.clear === undefined ? new HandleField(site) : new EntityField(site, site.clear);

/** Another entity, or `NONE`. It becomes `NONE` when that entity is destroyed. */
export const entity: FieldType<Entity, EntityColumn> = /* @__PURE__ */ hide(
  {},
  /* @__PURE__ */ new FieldSpec(ENTITY, createField),
);
