import { checkFunction } from "../../base/arguments.js";
import { NONE, type Entity, type EntityCallback } from "../../world/entities/entity.js";
import { DeferredError, fail } from "../../base/errors.js";
import { Stack } from "../../algorithms/stack.js";
import type { ContainerInternals } from "./container-internals.js";
import { MemberOrder, listMembers } from "./member-order.js";

type Cloner = (entity: Entity) => Entity;

// The roles that an entity of the target's world can have in one call. They are bit flags.
/** It was a member of the target when the call began. */
const FORMER = 1;
/** It is a member of the source. */
const ORIGINAL = 2;
/** The cloner has returned it. */
const CLONE = 4;

/**
 * Carries out `cloneFrom` for one container, the target. It makes all the clones, and then inserts
 * them. If that succeeds, it disposes of the former members. If not, it puts those back and
 * disposes of the clones. It keeps its buffers, so that later calls allocate nothing.
 */
export class Cloning {
  /** Serves a `cloneFrom` that a callback makes while this one is busy. */
  private nested: Cloning | undefined = undefined;
  private isBusy = false;
  /** Whether a former member has been erased early, to free its key for a clone. */
  private hasEvicted = false;
  private sourceLabel = "";
  private readonly roles: Uint8Array;
  /** The entities that have a role, so that `roles` can be cleared quickly. */
  private readonly marked = new Stack();
  /** The clone of each member of the source. */
  private cloneOf = new Int32Array(0);
  private readonly clones = new Stack();
  private readonly formerMembers = new Stack();
  private readonly sourceOrder = new MemberOrder();
  private readonly formerOrder = new MemberOrder();
  private readonly errors = new DeferredError();

  constructor(private readonly target: ContainerInternals) {
    this.roles = new Uint8Array(target.core.capacity + 1);
  }

  /** Replaces the members of the target with clones of those of `source`. */
  run(source: ContainerInternals, cloner: Cloner, dispose: EntityCallback): void {
    const { target } = this;
    if (this.isBusy) return (this.nested ??= new Cloning(target)).run(source, cloner, dispose);
    checkFunction("A cloner", cloner);
    checkFunction("A disposer", dispose);
    target.core.lock.check();
    this.checkSource(source, cloner);
    // No number may be reused meanwhile, whatever the callbacks destroy, since roles go by number.
    target.core.entities.whileHeld(this.cloneAndDispose, source, cloner, dispose);
    this.errors.rethrow();
  }

  private checkSource(source: ContainerInternals, cloner: Cloner): void {
    const { core, label } = this.target;
    if (source === this.target) {
      fail("INVALID_ARGUMENT", `${label} cannot be cloned from itself. Give it another source.`);
    }
    const isWorldClone = cloner === core.spawner.clone || cloner === source.core.spawner.clone;
    if (source.core === core || !isWorldClone) return;
    fail(
      "WRONG_WORLD",
      `${source.label} belongs to another world than ${label}, and world.clone works within ` +
        `one. Pass a cloner that spawns in the world of ${label}.`,
    );
  }

  /** Does the work of `run`, and keeps whatever is thrown in `errors`. */
  private readonly cloneAndDispose = (
    source: ContainerInternals,
    cloner: Cloner,
    dispose: EntityCallback,
  ): void => {
    const { target, marked, errors } = this;
    this.isBusy = true;
    let discarded = this.clones;
    discarded.top = 0;
    try {
      this.makeClones(source, cloner);
      if (this.replaceMembers()) discarded = this.formerMembers;
    } catch (error) {
      errors.keep(error);
      this.eraseAll(discarded);
    }
    for (let i = 0; i < discarded.top; i++) {
      const e = discarded.items[i];
      // A callback may have inserted a former member again.
      const isBack = discarded === this.formerMembers && target.membership.has(e);
      try {
        if (target.core.entities.isAlive(e) && !isBack) dispose(e);
      } catch (error) {
        errors.keep(error);
      }
    }
    while (marked.top > 0) this.roles[marked.items[--marked.top]] = 0;
    this.isBusy = false;
  };

  /** Calls the cloner for each member of the source, in a safe walk. */
  private makeClones(source: ContainerInternals, cloner: Cloner): void {
    const { target, formerMembers, sourceOrder } = this;
    listMembers(target, formerMembers);
    for (let i = 0; i < formerMembers.top; i++) this.mark(formerMembers.items[i], FORMER);
    sourceOrder.record(source, target);
    const { capacity } = source.core;
    if (this.cloneOf.length <= capacity) this.cloneOf = new Int32Array(capacity + 1);
    for (let i = 0; i < sourceOrder.members.top; i++) {
      const original = sourceOrder.members.items[i];
      this.cloneOf[original] = NONE;
      if (source.core === target.core) this.mark(original, ORIGINAL);
    }
    this.sourceLabel = source.label;
    source.walks.each(source.structure.first(NONE), this.makeClone, cloner);
  }

  private readonly makeClone = (original: Entity, cloner: Cloner): void => {
    const { target } = this;
    const { entities } = target.core;
    const clone = cloner(original);
    if (!entities.isAlive(clone)) entities.checkAlive(clone, `The cloner of ${target.label}`);
    const role = this.roles[clone];
    if ((role & FORMER) !== 0) this.refuse(clone, "was a member already");
    if ((role & ORIGINAL) !== 0) this.refuse(clone, `is an original in ${this.sourceLabel}`);
    if ((role & CLONE) !== 0) this.refuse(clone, "it had returned before");
    this.mark(clone, CLONE);
    this.clones.push(clone);
    this.cloneOf[original] = clone;
    if (!target.membership.has(clone)) target.checkLinkable(clone);
  };

  /**
   * Inserts the clones, erases the former members, and returns true. If the target refuses a clone,
   * it erases the clones, puts the former members back in their order, and returns false.
   */
  private replaceMembers(): boolean {
    const { target, formerMembers, errors } = this;
    // The cloner may have changed the target, so the former members are listed again.
    this.formerOrder.record(target, target);
    formerMembers.top = 0;
    for (let e = target.structure.first(NONE); e !== NONE; e = target.structure.next(e)) {
      if (this.ifFormer(e) !== NONE) formerMembers.push(e);
    }
    this.hasEvicted = false;
    if (this.sourceOrder.apply(target, this.cloneFor, errors, this.evictHolder)) {
      this.eraseAll(formerMembers);
      return true;
    }
    this.eraseAll(this.clones);
    // The cast is there because TypeScript does not see that `evictHolder` sets the flag.
    if (this.hasEvicted as boolean) this.formerOrder.apply(target, this.ifFormer, errors);
    return false;
  }

  private readonly cloneFor = (original: Entity): Entity => this.cloneOf[original];

  /** Returns the entity if it is a former member, and otherwise `NONE`. */
  private readonly ifFormer = (e: Entity): Entity => ((this.roles[e] & FORMER) !== 0 ? e : NONE);

  /**
   * In a unique container, erases the former member that has the key of `clone`. The other former
   * members stay until every clone has been inserted.
   */
  private readonly evictHolder = (clone: Entity): void => {
    const holder = this.target.structure.uniqueness?.holderOfKey(clone, NONE) ?? NONE;
    if (this.ifFormer(holder) === NONE) return;
    this.hasEvicted = true;
    this.target.erase(holder);
  };

  private mark(entity: Entity, role: number): void {
    this.roles[entity] |= role;
    this.marked.push(entity);
  }

  private eraseAll({ items, top }: Stack): void {
    for (let i = 0; i < top; i++) {
      try {
        this.target.erase(items[i]);
      } catch (error) {
        this.errors.keep(error);
      }
    }
  }

  private refuse(clone: Entity, fault: string): never {
    fail(
      "INVALID_ARGUMENT",
      `The cloner of ${this.target.label} returned entity ${clone}, which ${fault}. ` +
        `It must return a new entity each time.`,
    );
  }
}
