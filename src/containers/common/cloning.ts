import { checkFunction } from "../../base/arguments.js";
import { NONE, type Entity, type EntityCallback } from "../../world/entities/entity.js";
import { DeferredError, fail } from "../../base/errors.js";
import { Stack } from "../../algorithms/stack.js";
import type { ContainerInternals } from "./container-internals.js";
import { MemberOrder, listMembers } from "./member-order.js";

type Cloner = (entity: Entity) => Entity;

// What an entity of the target's world is to the call in progress.
const FORMER = 1;
const ORIGINAL = 2;
const CLONE = 4;

/** The `cloneFrom` of one container. Nothing is disposed of until it is known which side stays. */
export class Cloning {
  /** The one to use for a call from inside a callback of this one. */
  private inner: Cloning | undefined = undefined;
  private isBusy = false;
  private hasEvicted = false;
  private readonly roles: Uint8Array;
  /** Every entity that has a role. */
  private readonly cast = new Stack();
  private cloneOf = new Int32Array(0);
  private readonly clones = new Stack();
  private readonly leavers = new Stack();
  private readonly originals = new MemberOrder();
  private readonly formers = new MemberOrder();
  private readonly errors = new DeferredError();

  constructor(private readonly target: ContainerInternals) {
    this.roles = new Uint8Array(target.core.capacity + 1);
  }

  /** Replaces the members of the target with clones of those of `source`. */
  run(source: ContainerInternals, cloner: Cloner, dispose: EntityCallback): void {
    const { target, cast, errors } = this;
    if (this.isBusy) return (this.inner ??= new Cloning(target)).run(source, cloner, dispose);
    checkCall(target, source, cloner, dispose);
    const { entities } = target.core;
    // So that a number means one entity throughout, whatever the callbacks destroy.
    entities.hold();
    this.isBusy = true;
    let losers = this.clones;
    losers.top = 0;
    try {
      this.makeClones(source, cloner);
      if (this.replaceMembers()) losers = this.leavers;
    } catch (error) {
      errors.keep(error);
      this.eraseAll(losers);
    }
    for (let i = 0; i < losers.top; i++) {
      const e = losers.items[i];
      const isBack = losers === this.leavers && target.membership.has(e);
      try {
        if (entities.isAlive(e) && !isBack) dispose(e);
      } catch (error) {
        errors.keep(error);
      }
    }
    while (cast.top > 0) this.roles[cast.items[--cast.top]] = 0;
    this.isBusy = false;
    entities.release();
    errors.rethrow();
  }

  private readonly cloneFor = (original: Entity): Entity => this.cloneOf[original];

  private readonly ifFormer = (e: Entity): Entity => ((this.roles[e] & FORMER) !== 0 ? e : NONE);

  /** Clones the source in a safe walk. */
  private makeClones(source: ContainerInternals, cloner: Cloner): void {
    const { target, leavers, originals } = this;
    listMembers(target, leavers);
    for (let i = 0; i < leavers.top; i++) this.give(leavers.items[i], FORMER);
    originals.take(source, target);
    const { capacity } = source.core;
    if (this.cloneOf.length <= capacity) this.cloneOf = new Int32Array(capacity + 1);
    for (let i = 0; i < originals.links.top; i++) {
      const original = originals.links.items[i];
      this.cloneOf[original] = NONE;
      if (source.core === target.core) this.give(original, ORIGINAL);
    }

    const { walks } = source;
    const walk = walks.open(source.structure.first(NONE));
    try {
      for (let e = walks.advance(walk); e !== NONE; e = walks.advance(walk)) {
        this.accept(source, e, cloner(e));
      }
    } finally {
      walks.close(walk);
    }
  }

  private accept(source: ContainerInternals, original: Entity, clone: Entity): void {
    const { target } = this;
    const { entities } = target.core;
    if (!entities.isAlive(clone)) entities.checkAlive(clone, `The cloner of ${target.label}`);
    const role = this.roles[clone];
    if ((role & FORMER) !== 0) this.refuse(clone, "was a member already");
    if ((role & ORIGINAL) !== 0) this.refuse(clone, `is an original in ${source.label}`);
    if ((role & CLONE) !== 0) this.refuse(clone, "it had returned before");
    this.give(clone, CLONE);
    this.clones.push(clone);
    this.cloneOf[original] = clone;
    if (!target.membership.has(clone)) target.checkLinkable(clone);
  }

  /** Puts the clones in, or else the former members back. Returns whether the clones stay. */
  private replaceMembers(): boolean {
    const { target, leavers, errors } = this;
    this.formers.take(target, target);
    leavers.top = 0;
    for (let e = target.structure.first(NONE); e !== NONE; e = target.structure.next(e)) {
      if (this.ifFormer(e) !== NONE) leavers.push(e);
    }
    this.hasEvicted = false;
    if (this.originals.install(target, this.cloneFor, errors, this.evictHolder)) {
      this.eraseAll(leavers);
      return true;
    }
    this.eraseAll(this.clones);
    if (this.hasEvicted as boolean) this.formers.install(target, this.ifFormer, errors);
    return false;
  }

  /** Former members stay until every clone is in, except one that holds a key that a clone needs. */
  private readonly evictHolder = (clone: Entity): void => {
    const holder = this.target.structure.uniqueness?.holderOfKey(clone, NONE) ?? NONE;
    if (this.ifFormer(holder) === NONE) return;
    this.hasEvicted = true;
    this.target.erase(holder);
  };

  private give(entity: Entity, role: number): void {
    this.roles[entity] |= role;
    this.cast.push(entity);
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

function checkCall(
  target: ContainerInternals,
  source: ContainerInternals,
  cloner: Cloner,
  dispose: unknown,
): void {
  const { core, label } = target;
  checkFunction("A cloner", cloner);
  checkFunction("A disposer", dispose);
  core.lock.check();
  if (source === target) {
    fail("INVALID_ARGUMENT", `${label} cannot be cloned from itself. Give it another source.`);
  }
  const isWorldClone = cloner === core.spawner.clone || cloner === source.core.spawner.clone;
  if (source.core !== core && isWorldClone) {
    fail(
      "WRONG_WORLD",
      `${source.label} belongs to another world than ${label}, and world.clone works within ` +
        `one. Pass a cloner that spawns in the world of ${label}.`,
    );
  }
}
