import { checkFunction } from "../../world/arguments.js";
import { NONE, type Entity, type EntityCallback } from "../../world/entity.js";
import { DeferredError, fail } from "../../world/errors.js";
import type { Linkage } from "../linkage.js";
import { install, lineUp, membersOf, recast, type Lineup } from "./lineup.js";

type Cloner = (entity: Entity) => Entity;

/** Replaces the members of `target` with clones of those of `source`. */
export function cloneFrom(
  target: Linkage,
  source: Linkage,
  cloner: Cloner,
  dispose: EntityCallback,
): void {
  const { core, label } = target;
  checkFunction("A cloner", cloner);
  checkFunction("A disposer", dispose);
  core.checkUnlocked();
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
  // So that a number means one entity throughout, whatever the callbacks destroy.
  core.entities.hold();
  try {
    new Cloning(target, source).run(cloner, dispose);
  } finally {
    core.entities.release();
  }
}

/** One call of `cloneFrom`. Nothing is disposed of until it is known which side stays. */
class Cloning {
  private readonly former: ReadonlySet<Entity>;
  private readonly clones = new Set<Entity>();
  private readonly errors = new DeferredError();

  constructor(
    private readonly target: Linkage,
    private readonly source: Linkage,
  ) {
    this.former = new Set(membersOf(target));
  }

  run(cloner: Cloner, dispose: EntityCallback): void {
    const { target, errors } = this;
    let leavers: Iterable<Entity> = this.clones;
    try {
      leavers = this.replaceWith(this.makeClones(cloner));
    } catch (error) {
      errors.keep(error);
    }
    if (leavers === this.clones) this.eraseAll(leavers);
    for (const e of leavers) {
      try {
        if (target.core.entities.isAlive(e)) dispose(e);
      } catch (error) {
        errors.keep(error);
      }
    }
    errors.rethrow();
  }

  /** Clones the source in a safe walk, and returns the clones in its order. */
  private makeClones(cloner: Cloner): Lineup {
    const { source, target, former, clones } = this;
    const lineup = lineUp(source, target);
    const originals = new Set(source.core === target.core ? lineup.links : []);
    const cloneOf = new Map<Entity, Entity>();
    const visit = (original: Entity): void => {
      const clone = cloner(original);
      target.core.entities.checkAlive(clone, `The cloner of ${target.label}`);
      if (former.has(clone)) this.refuse(clone, "was a member already");
      if (originals.has(clone)) this.refuse(clone, `is an original in ${source.label}`);
      if (clones.has(clone)) this.refuse(clone, "it had returned before");
      clones.add(clone);
      cloneOf.set(original, clone);
      if (!target.membership.has(clone)) target.checkLinkable(clone);
    };
    source.walks.each(source.structure.first(NONE), visit, undefined);
    return recast(lineup, (original) => cloneOf.get(original) ?? NONE);
  }

  /** Puts the clones in, or else the former members back. Returns the side that lost. */
  private replaceWith(clones: Lineup): Iterable<Entity> {
    const { target, former, errors } = this;
    const leavers = membersOf(target).filter((e) => former.has(e));
    const before = recast(lineUp(target, target), (e) => (former.has(e) ? e : NONE));
    // They go first, since a clone may need the key that one of them holds.
    this.eraseAll(leavers);
    if (install(target, clones, errors)) return leavers.filter((e) => !target.membership.has(e));
    this.eraseAll(this.clones);
    install(target, before, errors);
    return this.clones;
  }

  private eraseAll(entities: Iterable<Entity>): void {
    for (const e of entities) {
      try {
        this.target.erase(e);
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
