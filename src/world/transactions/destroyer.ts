import type { AscendingSet } from "../../algorithms/ascending-set.js";
import { LONG_RUN } from "../../algorithms/bits.js";
import { Stack } from "../../algorithms/stack.js";
import { fail, type DeferredError } from "../../base/errors.js";
import { DOOMED, DYING } from "../entities/entities.js";
import { NONE, type Entity } from "../entities/entity.js";
import type { Dependents, MembershipContext } from "../membership/membership.js";
import type { Mutator } from "./mutator.js";
import type { Transaction, TransactionContext } from "./transaction.js";

/** What the destroyer needs of its world. */
export interface DestroyContext extends TransactionContext {
  readonly mutator: Mutator;
}

/**
 * A destroy from callbacks nested this deep is postponed, so that a chain reaction of any length
 * fits on the call stack. The `Mutator` finishes it when the outermost transaction ends. Until then
 * the entity is flagged `DYING`, but is alive and stays in its containers.
 */
const POSTPONE_DEPTH = 100;

/**
 * Destroys entities. From top to bottom, a destroy:
 *
 * 1. asks whether a relation, or a container made with `mode: "safe"`, forbids it (`checkVetoes`);
 * 2. runs the removal callbacks, and deals with the entities that point at this one (`cascade`);
 * 3. takes the entity out of every membership in its signature, and retires its number
 *    (`finishDestroy`). For each container that holds the entity, this reaches
 *    `ContainerInternals.release`, which unlinks it.
 *
 * Step 2 is skipped unless `Signatures.needsTransaction` holds. A plain entity, which is in no
 * container and has only unobserved components of numbers, needs nothing but its bits cleared.
 */
export class Destroyer {
  /** How many calls of `clear` are running. */
  clearDepth = 0;
  private readonly postponed = new Stack();

  constructor(private readonly core: DestroyContext) {}

  /** This is `world.destroy`. Every entity that is not plain goes through `checkAndDestroy`. */
  readonly destroy = (entity: Entity): boolean =>
    (this.allowsFastPath() &&
      this.core.entities.isDestroyable(entity) &&
      this.destroyIfPlain(entity)) ||
    this.checkAndDestroy(entity);

  /** Destroys the matches of a query or, if any of them is vetoed, none. `runs` lists them too. */
  destroyAll(matches: EntitySet, runs: Stack): void {
    if (!this.destroyRunsIfPlain(runs)) this.core.stack.scoped(this.destroySet, matches);
  }

  /** Destroys every entity, including those that callbacks spawn meanwhile. It ignores vetoes. */
  clear(): void {
    this.core.lock.check();
    this.core.mutator.transact(this.destroyEvery);
  }

  private readonly destroyEvery = ({ errors }: Transaction): void => {
    const { entities } = this.core;
    this.clearDepth++;
    for (let isBusy = true; isBusy;) {
      isBusy = false;
      for (let e = 1; e <= entities.highest; e++) if (this.tryToDestroy(e, errors)) isBusy = true;
      this.destroyPostponed(errors);
    }
    this.clearDepth--;
  };

  /** Finishes the destroys that were postponed, unless callbacks are still nested too deep. */
  destroyPostponed(errors: DeferredError): void {
    const { postponed } = this;
    while (postponed.top > 0 && this.core.mutator.depth < POSTPONE_DEPTH) {
      try {
        this.cascade(postponed.items[--postponed.top], false);
      } catch (error) {
        errors.keep(error);
      }
    }
  }

  private checkAndDestroy(entity: Entity): boolean {
    const { entities, signatures, stack } = this.core;
    if (!entities.accepts(entity, "world.destroy")) return false;
    if (signatures.hasVetoes && entities.isDestroyable(entity)) {
      stack.scoped(checkVetoesOfOne, this.core, entity);
    }
    return this.destroyUnvetoed(entity);
  }

  /** Returns false if the entity is dead, or is being destroyed already. */
  private destroyUnvetoed(entity: Entity): boolean {
    const { core } = this;
    if (!core.entities.isDestroyable(entity)) return false;
    core.lock.check();
    if (!core.signatures.needsTransaction(entity)) this.finishDestroy(entity, false);
    else if (core.mutator.depth < POSTPONE_DEPTH) this.cascade(entity, false);
    else {
      core.entities.states[entity] |= DYING;
      this.postponed.push(entity);
    }
    return true;
  }

  /**
   * Runs an entity's removal callbacks, deals with the entities that point at it, and ends it.
   * `isUndo` is for the entity of a spawn that failed, which destroys no other along with itself.
   */
  cascade(root: Entity, isUndo: boolean): void {
    this.core.mutator.transact(this.runCascade, root, isUndo);
  }

  /** Works depth first, with the dying entities on the world's stack in place of recursion. */
  private readonly runCascade = (transaction: Transaction, root: Entity, isUndo: boolean): void => {
    const { stack } = this.core;
    const base = stack.top;
    try {
      this.pushDying(root);
      while (stack.top > base) this.advanceCascade(transaction, isUndo);
    } finally {
      // eslint-disable-next-line no-restricted-syntax -- A second scoped call slows each observed destroy.
      stack.top = base;
    }
  };

  /**
   * Each dying entity is stacked with the number of watchers that exist now, so that an `onRemove`
   * which subscribes during its destruction is not called for it.
   */
  private pushDying(entity: Entity): void {
    this.core.entities.states[entity] |= DYING;
    this.core.stack.push(entity);
    this.core.stack.push(this.core.watchers.count);
  }

  /**
   * Takes one step for the entity on top of the stack. The steps come in this order: its `onRemove`
   * calls, the entities that die with it, its `dispose` calls, the entities that only lose their
   * target, and at last `finishDestroy`.
   */
  private advanceCascade(transaction: Transaction, isUndo: boolean): void {
    const { stack, entities } = this.core;
    const entity = stack.items[stack.top - 2];
    const firstLateOrder = stack.items[stack.top - 1];
    const dyingWithIt = isUndo ? undefined : this.dependentsOf(entity, true);
    const mayDispose = dyingWithIt === undefined;
    transaction.notifyRemoval(entity, firstLateOrder, mayDispose);
    const dependents = dyingWithIt ?? this.dependentsOf(entity, false);
    if (dependents === undefined) {
      transaction.endRemoval();
      this.finishDestroy(entity, isUndo);
      stack.top -= 2;
      return;
    }
    const dependent = dependents.first(entity);
    if (dyingWithIt !== undefined && entities.isDestroyable(dependent)) this.pushDying(dependent);
    else if (dependent !== NONE) dependents.detach(dependent, transaction.errors);
  }

  /** The first list of entities that point at `target` or, with `mustDie`, that die with it. */
  private dependentsOf(target: Entity, mustDie: boolean): Dependents | undefined {
    const { signatures } = this.core;
    for (let id = signatures.next(target, -1); id >= 0; id = signatures.next(target, id)) {
      const { dependents } = signatures.all[id];
      if (mustDie ? dependents?.policy === "destroy" : dependents) return dependents;
    }
    return undefined;
  }

  /**
   * Unlinks an entity from everything, and retires its number. It calls no observer. The `unlink`
   * of a custom container and the `dispose` option of a lock-free one do run, with the world
   * locked.
   */
  finishDestroy(entity: Entity, isUndo: boolean): void {
    const { entities, journal, signatures } = this.core;
    entities.concurrentReaders?.evict(entity, isUndo);
    signatures.dropAll(entity);
    if (isUndo) entities.giveBack(entity);
    else entities.retire(entity);
    journal.record(entity);
    if (!isUndo && !entities.isHeld) entities.concurrentReaders?.waitForReaders();
  }

  private allowsFastPath(): boolean {
    return this.core.lock.depth === 0 && this.core.entities.concurrentReaders === undefined;
  }

  private destroyIfPlain(entity: Entity): boolean {
    if (!this.core.signatures.dropIfPlain(entity)) return false;
    this.core.entities.retire(entity);
    return true;
  }

  /**
   * Destroys runs of entities, given as pairs of a start and an end, if all are plain. Says if it
   * did.
   */
  private destroyRunsIfPlain({ items, top }: Stack): boolean {
    const { mutator, entities, signatures } = this.core;
    // Inside a callback, one of the entities may be dying already.
    if (!this.allowsFastPath() || mutator.depth !== 0) return false;
    for (let i = 0; i < top; i += 2) {
      if (!signatures.isPlainRun(items[i], items[i + 1])) return false;
    }
    for (let i = 0; i < top; i += 2) {
      const start = items[i];
      const end = items[i + 1];
      if (end - start >= LONG_RUN) {
        signatures.dropRun(start, end);
        entities.retireRun(start, end);
      } else
        for (let e = start; e < end; e++) if (!this.destroyIfPlain(e)) this.finishDestroy(e, false);
    }
    return true;
  }

  private readonly destroySet = (base: number, set: EntitySet): void => {
    const { mutator, signatures, stack, lock } = this.core;
    const end = base + set.size;
    if (end > base) lock.check();
    set.copyTo(stack.reserve(set.size), base);
    stack.top += set.size;
    if (signatures.hasVetoes) checkVetoes(this.core, base);
    mutator.transact(this.destroyStacked, base, end);
  };

  private readonly destroyStacked = ({ errors }: Transaction, base: number, end: number): void => {
    for (let i = base; i < end; i++) this.tryToDestroy(this.core.stack.items[i], errors);
  };

  /** Keeps what callbacks throw in `errors`. Returns whether this call destroyed the entity. */
  private tryToDestroy(entity: Entity, errors: DeferredError): boolean {
    try {
      return this.destroyUnvetoed(entity);
    } catch (error) {
      errors.keep(error);
      return !this.core.entities.isDestroyable(entity);
    }
  }
}

type EntitySet = Pick<AscendingSet, "size" | "copyTo">;

function checkVetoesOfOne(base: number, core: MembershipContext, entity: Entity): void {
  core.stack.push(entity);
  checkVetoes(core, base);
}

/**
 * Throws if the entities on the stack from `base` up, or any that would die with them, may not be
 * destroyed. It pushes the latter after the former.
 */
function checkVetoes(core: MembershipContext, base: number): void {
  const { entities, stack } = core;
  try {
    for (let i = base; i < stack.top; i++) entities.states[stack.items[i]] |= DOOMED;
    for (let i = base; i < stack.top; i++) pushDoomedDependents(core, stack.items[i]);
    for (let i = base; i < stack.top; i++) refuseIfVetoed(core, stack.items[i]);
  } finally {
    for (let i = base; i < stack.top; i++) entities.states[stack.items[i]] &= ~DOOMED;
  }
}

function pushDoomedDependents(
  { entities, signatures, stack }: MembershipContext,
  target: Entity,
): void {
  for (let id = signatures.next(target, -1); id >= 0; id = signatures.next(target, id)) {
    const { dependents } = signatures.all[id];
    if (dependents?.policy !== "destroy") continue;
    for (let e = dependents.first(target); e !== NONE; e = dependents.next(e)) {
      if (entities.is(e, DOOMED | DYING)) continue;
      entities.states[e] |= DOOMED;
      stack.push(e);
    }
  }
}

function refuseIfVetoed({ entities, signatures }: MembershipContext, entity: Entity): void {
  if (entities.is(entity, DYING)) return;
  for (let id = signatures.next(entity, -1); id >= 0; id = signatures.next(entity, id)) {
    const { dependents, label, blocksDestroy } = signatures.all[id];
    if (blocksDestroy) {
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
