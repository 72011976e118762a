import type { Change } from "./change.js";
import type { Core } from "./core.js";
import { ALIVE, DOOMED, DYING } from "./entities.js";
import { NONE, type Entity } from "./entity.js";
import { fail } from "./errors.js";
import type { Dependents } from "./roles.js";

/** Destroys entities, and with them those that a relation says must follow. */
export class Destroyer {
  constructor(private readonly core: Core) {}

  readonly destroy = (entity: Entity): boolean => {
    const { core } = this;
    if (!core.entities.accepts(entity, "world.destroy")) return false;
    if (core.hasVetoes && this.isDestroyable(entity)) {
      core.stack.reserve(1)[core.stack.top] = entity;
      this.vet(1);
    }
    return this.destroyVetted(entity);
  };

  /** Destroys the `count` entities written just above the top of the stack, or vetoes them all. */
  destroyMany(count: number): void {
    const { entities, stack } = this.core;
    if (this.core.hasVetoes) this.vet(count);
    const base = stack.top;
    stack.top += count;
    entities.hold();
    try {
      for (let i = base; i < base + count; i++) this.destroyVetted(stack.items[i]);
    } finally {
      stack.top = base;
      entities.release();
    }
  }

  /** Destroys everything, including whatever callbacks spawn meanwhile. */
  clear(): void {
    const { entities } = this.core;
    entities.hold();
    try {
      for (let isBusy = true; isBusy;) {
        isBusy = false;
        for (let e = 1; e <= entities.highest; e++) if (this.destroyVetted(e)) isBusy = true;
      }
    } finally {
      entities.release();
    }
  }

  /**
   * Runs an entity's removal callbacks, deals with those that point at it, and erases it. Depth
   * first, on the world's stack: a parent's callbacks see its children, and theirs see it.
   * `isUndo` is for a spawn that failed, which takes no other entity with it.
   */
  cascade(root: Entity, isUndo: boolean): void {
    const { changes, stack } = this.core;
    const base = stack.top;
    const change = changes.begin();
    try {
      this.condemn(root);
      while (stack.top > base) this.advance(change, stack.items[stack.top - 1], isUndo);
    } finally {
      stack.top = base;
      changes.end(change);
    }
  }

  /** Unlinks an entity from everything and frees its number. Calls no user code. */
  erase(entity: Entity, isUndo: boolean): void {
    const { entities, journal, signatures } = this.core;
    signatures.dropAll(entity);
    if (isUndo) entities.giveBack(entity);
    else entities.retire(entity);
    journal.record(entity);
  }

  /** Destroys without asking whether a safe-mode container or a relation objects. */
  private destroyVetted(entity: Entity): boolean {
    const { core } = this;
    if (!this.isDestroyable(entity)) return false;
    core.checkUnlocked();
    if (core.signatures.isNotable(entity)) this.cascade(entity, false);
    else this.erase(entity, false);
    return true;
  }

  private isDestroyable(entity: Entity): boolean {
    return (this.core.entities.states[entity] & (ALIVE | DYING)) === ALIVE;
  }

  private condemn(entity: Entity): void {
    this.core.entities.states[entity] |= DYING;
    this.core.stack.push(entity);
  }

  /** Takes one step in the destruction of the entity on top of the stack. */
  private advance(change: Change, entity: Entity, isUndo: boolean): void {
    change.farewell(entity);
    const dependents = this.dependentsOf(entity);
    if (dependents === undefined) {
      change.forget();
      this.erase(entity, isUndo);
      this.core.stack.top--;
      return;
    }
    const dependent = dependents.first(entity);
    const follows = dependents.policy === "destroy" && !isUndo && this.isDestroyable(dependent);
    if (follows) this.condemn(dependent);
    else dependents.detach(dependent, change.errors);
  }

  private dependentsOf(entity: Entity): Dependents | undefined {
    const { signatures } = this.core;
    for (let id = signatures.next(entity, -1); id >= 0; id = signatures.next(entity, id)) {
      const { dependents } = signatures.all[id];
      if (dependents !== undefined) return dependents;
    }
    return undefined;
  }

  /**
   * Throws if the `count` entities written just above the top of the stack, or any that would die
   * with them, may not be destroyed.
   */
  private vet(count: number): void {
    const { entities, stack } = this.core;
    const base = stack.top;
    stack.top += count;
    try {
      for (let i = base; i < stack.top; i++) entities.states[stack.items[i]] |= DOOMED;
      for (let i = base; i < stack.top; i++) this.doomDependents(stack.items[i]);
      for (let i = base; i < stack.top; i++) this.checkVetoes(stack.items[i]);
    } finally {
      while (stack.top > base) entities.states[stack.items[--stack.top]] &= ~DOOMED;
    }
  }

  private doomDependents(entity: Entity): void {
    const { entities, signatures, stack } = this.core;
    for (let id = signatures.next(entity, -1); id >= 0; id = signatures.next(entity, id)) {
      const { dependents } = signatures.all[id];
      if (dependents?.policy !== "destroy") continue;
      for (let e = dependents.first(entity); e !== NONE; e = dependents.next(e)) {
        if (entities.is(e, DOOMED | DYING)) continue;
        entities.states[e] |= DOOMED;
        stack.push(e);
      }
    }
  }

  private checkVetoes(entity: Entity): void {
    const { entities, signatures } = this.core;
    if (entities.is(entity, DYING)) return;
    for (let id = signatures.next(entity, -1); id >= 0; id = signatures.next(entity, id)) {
      const { dependents, label, pins } = signatures.all[id];
      if (pins) {
        fail(
          "STILL_LINKED",
          `Cannot destroy entity ${entity}: it is in ${label}, which is in safe mode. ` +
            `Erase it from there first.`,
        );
      }
      if (dependents?.policy !== "throw") continue;
      for (let e = dependents.first(entity); e !== NONE; e = dependents.next(e)) {
        if (entities.is(e, DOOMED | DYING)) continue;
        fail(
          "TARGET_IN_USE",
          `Cannot destroy entity ${entity}: ${label} links entity ${e} to it. ` +
            `Unlink or destroy its members first.`,
        );
      }
    }
  }
}
