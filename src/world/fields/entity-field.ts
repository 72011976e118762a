import { allocate } from "../../base/memory.js";
import type { StateStream } from "../../base/state-stream.js";
import type { Core } from "../core.js";
import { NONE, type Entity } from "../entities/entity.js";
import { broken } from "../../base/errors.js";
import type { Field } from "./field.js";
import type { Dependents } from "../membership/watchers.js";
import { Targets } from "../membership/targets.js";

/** A field that refers to another entity, and is cleared when that one is destroyed. */
export class EntityField implements Field {
  readonly kind = "entity";
  /** A copy of the targets, so that a stray direct write cannot corrupt the links. */
  readonly column: Int32Array;
  readonly targets: Targets;
  private saved = NONE;

  /** `clear` sets the field to `NONE` as `world.set` would, so that containers are re-keyed. */
  constructor(
    private readonly core: Core,
    readonly label: string,
    clear: Dependents["detach"],
  ) {
    this.column = allocate(Int32Array, core.capacity + 1, core.memory);
    this.targets = new Targets(core, label, "unlink", clear);
    core.checks.push(() => this.checkLinks());
  }

  check(value: unknown): void {
    if (value !== NONE) this.core.entities.checkAlive(value as Entity, this.label);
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

  save(entity: Entity): void {
    this.saved = this.targets.lists.owners[entity];
  }

  undo(entity: Entity): void {
    if (this.saved !== this.column[entity]) this.write(entity, this.saved);
  }

  transferState(stream: StateStream): void {
    stream.array(this.column, stream.rows);
    this.targets.transferState(stream);
  }

  private checkLinks(): void {
    this.targets.check();
    for (let e = 1; e <= this.core.entities.highest; e++) {
      if (this.column[e] !== this.targets.lists.owners[e]) {
        broken(this.label, `it was written directly for entity ${e}, but needs world.set`);
      }
    }
  }
}
