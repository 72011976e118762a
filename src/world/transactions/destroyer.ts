import { LONG_RUN } from "../../algorithms/bits.js";
import type { Transaction } from "./transaction.js";
import type { Core } from "../core.js";
import { DYING } from "../entities/entities.js";
import { NONE, type Entity } from "../entities/entity.js";
import type { DeferredError } from "../../base/errors.js";
import type { Dependents } from "../membership/watchers.js";
import { Stack } from "../../algorithms/stack.js";
import { vet } from "./vetoes.js";

/**
 * A destroy from callbacks nested this deep waits until they have unwound, so that a chain reaction
 * of any length fits on the call stack.
 */
const POSTPONE_DEPTH = 100;

/** Destroys entities, and with them those that a relation says must follow. */
export class Destroyer {
  /** How many calls of `clear` are running. */
  clearings = 0;
  private readonly postponed = new Stack();

  constructor(private readonly core: Core) {}

  readonly destroy = (entity: Entity): boolean =>
    (this.core.isFree() && this.core.entities.isDestroyable(entity) && this.eraseIfPlain(entity)) ||
    this.destroyCarefully(entity);

  /**
   * Destroys the runs of entities whose starts and ends are in `edges`, if that concerns no one else.
   * If it does, it returns false and destroys none.
   */
  destroyIfPlain({ items, top }: Stack): boolean {
    const { mutator, entities, journal, signatures } = this.core;
    // Outside callbacks, none of them can be dying already.
    if (!this.core.isFree() || mutator.depth !== 0) return false;
    for (let i = 0; i < top; i += 2)
      if (!signatures.isPlainRun(items[i], items[i + 1])) return false;
    for (let i = 0; i < top; i += 2) {
      const start = items[i];
      const end = items[i + 1];
      if (end - start < LONG_RUN) {
        for (let e = start; e < end; e++) if (!this.eraseIfPlain(e)) this.erase(e, false);
        continue;
      }
      signatures.dropRun(start, end);
      entities.retireRun(start, end);
      journal.recordRun(start, end);
    }
    return true;
  }

  /** Destroys the `count` entities written just above the top of the stack, or vetoes them all. */
  destroyMany(count: number): void {
    const { mutator, stack } = this.core;
    if (count > 0) this.core.checkUnlocked();
    if (this.core.hasVetoes) vet(this.core, count);
    const base = stack.top;
    stack.top += count;
    const change = mutator.begin();
    for (let i = base; i < base + count; i++) this.destroyAnyway(stack.items[i], change.errors);
    stack.top = base;
    mutator.end(change);
  }

  /** Destroys everything, including whatever callbacks spawn meanwhile. */
  clear(): void {
    const { mutator, entities } = this.core;
    this.core.checkUnlocked();
    const change = mutator.begin();
    this.clearings++;
    for (let isBusy = true; isBusy;) {
      isBusy = false;
      for (let e = 1; e <= entities.highest; e++) {
        if (this.destroyAnyway(e, change.errors)) isBusy = true;
      }
      this.catchUp(change.errors);
    }
    this.clearings--;
    mutator.end(change);
  }

  /** Finishes the destroys that were put off, unless they would have to be put off again. */
  catchUp(errors: DeferredError): void {
    const { postponed } = this;
    while (postponed.top > 0 && this.core.mutator.depth < POSTPONE_DEPTH) {
      try {
        this.cascade(postponed.items[--postponed.top], false);
      } catch (error) {
        errors.keep(error);
      }
    }
  }

  /**
   * Runs an entity's removal callbacks, deals with those that point at it, and erases it. Depth
   * first, on the world's stack. `isUndo` is for a spawn that failed, which takes no other with it.
   */
  cascade(root: Entity, isUndo: boolean): void {
    const { mutator, stack } = this.core;
    const base = stack.top;
    const change = mutator.begin();
    try {
      this.condemn(root);
      while (stack.top > base) this.advance(change, isUndo);
    } finally {
      stack.top = base;
      mutator.end(change);
    }
  }

  /** Unlinks an entity from everything and frees its number. Only a warden calls user code. */
  erase(entity: Entity, isUndo: boolean): void {
    const { entities, journal, signatures } = this.core;
    entities.concurrentReaders?.evict(entity, isUndo);
    signatures.dropAll(entity);
    if (isUndo) entities.giveBack(entity);
    else entities.retire(entity);
    journal.record(entity);
    if (entities.concurrentReaders !== undefined && !isUndo && !entities.isHeld)
      entities.concurrentReaders.waitForReaders();
  }

  private eraseIfPlain(entity: Entity): boolean {
    if (!this.core.signatures.dropIfPlain(entity)) return false;
    this.core.entities.retire(entity);
    return true;
  }

  private destroyCarefully(entity: Entity): boolean {
    const { core } = this;
    if (!core.entities.accepts(entity, "world.destroy")) return false;
    if (core.hasVetoes && this.core.entities.isDestroyable(entity)) {
      core.stack.reserve(1)[core.stack.top] = entity;
      vet(core, 1);
    }
    return this.destroyVetted(entity);
  }

  /** Destroys without asking whether a safe-mode container or a relation objects. */
  private destroyVetted(entity: Entity): boolean {
    const { core } = this;
    if (!this.core.entities.isDestroyable(entity)) return false;
    core.checkUnlocked();
    if (!core.signatures.isNotable(entity)) this.erase(entity, false);
    else if (core.mutator.depth < POSTPONE_DEPTH) this.cascade(entity, false);
    else {
      core.entities.states[entity] |= DYING;
      this.postponed.push(entity);
    }
    return true;
  }

  private destroyAnyway(entity: Entity, errors: DeferredError): boolean {
    try {
      return this.destroyVetted(entity);
    } catch (error) {
      errors.keep(error);
      return !this.core.entities.isDestroyable(entity);
    }
  }

  private condemn(entity: Entity): void {
    this.core.entities.states[entity] |= DYING;
    this.core.stack.push(entity);
    this.core.stack.push(this.core.watcherCount);
  }

  /**
   * Takes one step in the destruction of the entity on top of the stack: its `onRemove` calls, then
   * those that die with it, then its `dispose` calls, then those that only lose their target.
   */
  private advance(change: Transaction, isUndo: boolean): void {
    const { stack } = this.core;
    const entity = stack.items[stack.top - 2];
    const doomed = isUndo ? undefined : this.dependentsOf(entity, true);
    change.notifyRemoval(entity, stack.items[stack.top - 1], doomed === undefined);
    const dependents = doomed ?? this.dependentsOf(entity, false);
    if (dependents === undefined) {
      change.forget();
      this.erase(entity, isUndo);
      stack.top -= 2;
      return;
    }
    const dependent = dependents.first(entity);
    if (doomed !== undefined && this.core.entities.isDestroyable(dependent))
      this.condemn(dependent);
    else if (dependent !== NONE) dependents.detach(dependent, change.errors);
  }

  private dependentsOf(entity: Entity, mustBeDoomed: boolean): Dependents | undefined {
    const { signatures } = this.core;
    for (let id = signatures.next(entity, -1); id >= 0; id = signatures.next(entity, id)) {
      const { dependents } = signatures.all[id];
      if (mustBeDoomed ? dependents?.policy === "destroy" : dependents) return dependents;
    }
    return undefined;
  }
}
