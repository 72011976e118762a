import type { OwnedLists } from "../links/owned-lists.js";
import { checkChoice, checkName, checkOptions } from "../world/arguments.js";
import { checkMembership } from "../world/check.js";
import { NONE, type Entity, type EntityCallback, type Visitor } from "../world/entity.js";
import { Membership } from "../world/membership.js";
import { TargetTerms, type TargetTerm } from "../world/targeting/target-term.js";
import { CLAUSE, type Term } from "../world/terms.js";
import { coreOf, type World } from "../world/world.js";
import { LinkCursor, type Cursor } from "./cursor.js";
import { Linkage } from "./linkage.js";
import { RelationAims } from "./relation-aims.js";
import { RelationStructure } from "./relation-structure.js";

export interface RelationOptions {
  /**
   * What becomes of a target's members when it is destroyed: they are unlinked (the default), they
   * are destroyed with it, or the destroy throws `TARGET_IN_USE`.
   */
  readonly onTargetDestroyed?: "unlink" | "destroy" | "throw";
}

/**
 * A list for every entity to own: an emitter's particles, a parent's children, an inventory. An
 * entity has at most one target. As a query term, it matches those that have one.
 */
export class Relation implements Term {
  readonly tag: string;
  readonly [CLAUSE]: Membership;
  readonly #linkage: Linkage<RelationStructure>;
  readonly #lists: OwnedLists;
  readonly #aims: RelationAims;
  readonly #terms: TargetTerms;

  constructor(world: World, tag: string, options: RelationOptions = {}) {
    const core = coreOf(world);
    checkName(tag, core.names);
    const label = `Relation "${tag}"`;
    checkOptions(label, options, ["onTargetDestroyed"]);
    const { onTargetDestroyed: policy = "unlink" } = options;
    checkChoice(`The onTargetDestroyed of ${label}`, policy, ["unlink", "destroy", "throw"]);
    this.tag = tag;
    this[CLAUSE] = new Membership(core, label);
    const structure = new RelationStructure(this[CLAUSE], policy);
    this.#linkage = new Linkage(this[CLAUSE], structure, "auto-unlink");
    this.#lists = structure.lists;
    this.#aims = new RelationAims(this.#linkage);
    this.#terms = new TargetTerms(this.#aims);
    core.names.add(tag);
    core.checks.push(() => this.check());
  }

  get [Symbol.toStringTag](): string {
    return this[CLAUSE].label;
  }

  /** How many entities have a target. O(1). */
  get size(): number {
    return this[CLAUSE].size;
  }

  /** Whether an entity has a target. O(1). */
  has(entity: Entity): boolean {
    return this.#linkage.has(entity);
  }

  /**
   * Appends `entity` to the list of `target`, moving it from its former place. O(1), or up to
   * O(depth of `target`) if `entity` has members of its own.
   * @throws {HookworkError} `RELATION_CYCLE` if `target` is `entity`, or descends from it.
   */
  link(entity: Entity, target: Entity): void {
    this.#aims.place(entity, target);
  }

  /**
   * A term that matches the members of `target`, and a part that makes a new entity one of them. It
   * means that very entity: once that is dead it matches nothing, and a spawn with it throws.
   */
  to(target: Entity): TargetTerm {
    return this.#terms.to(target);
  }

  /** Takes an entity out of its target's list. Returns false if it has no target. O(1). */
  unlink(entity: Entity): boolean {
    return this.#linkage.erase(entity);
  }

  /** The target of an entity, or `NONE`. O(1). */
  targetOf(entity: Entity): Entity {
    return this.#lists.owners[this.#accept(entity)];
  }

  /** How many members `target` has. O(1). */
  count(target: Entity): number {
    return this.#lists.counts[this.#accept(target)];
  }

  /** The first member of `target`, or `NONE`. */
  first(target: Entity): Entity {
    return this.#lists.first(this.#accept(target));
  }

  /** The last member of `target`, or `NONE`. */
  last(target: Entity): Entity {
    return this.#lists.last(this.#accept(target));
  }

  /**
   * The sibling after `entity`, or `NONE`.
   * @throws {HookworkError} `NOT_A_MEMBER` if it has no target.
   */
  next(entity: Entity): Entity {
    this.#linkage.checkMember(entity);
    return this.#lists.next(entity);
  }

  /**
   * The sibling before `entity`, or `NONE`.
   * @throws {HookworkError} `NOT_A_MEMBER` if it has no target.
   */
  prev(entity: Entity): Entity {
    this.#linkage.checkMember(entity);
    return this.#lists.prev(entity);
  }

  /** A safe walk over the members of `target`. `visit` returns `STOP` to end early. */
  each(target: Entity, visit: Visitor): void;
  each<Arg>(target: Entity, visit: Visitor<Arg>, arg: Arg): void;
  each<Arg>(target: Entity, visit: Visitor<Arg>, arg?: Arg): void {
    this.#linkage.walks.each(this.first(target), visit, arg as Arg);
  }

  /**
   * A cursor at `entity`, among its siblings. O(1).
   * @throws {HookworkError} `NOT_A_MEMBER` if it has no target.
   */
  iteratorTo(entity: Entity): Cursor {
    const linkage = this.#linkage;
    linkage.checkMember(entity);
    return new LinkCursor(linkage, entity, linkage.core.entities.handle(this.targetOf(entity)));
  }

  /** Unlinks and disposes of each member of `target` in turn. A safe walk. */
  clearAndDispose(target: Entity, dispose: EntityCallback): void {
    this.#linkage.disposeFrom(this.first(target), undefined, dispose);
  }

  /**
   * Verifies the relation's invariants. It is slow, and meant for tests.
   * @throws {HookworkError} `BROKEN_INVARIANT` for the first that does not hold.
   */
  check(): void {
    checkMembership(this[CLAUSE]);
    this.#linkage.structure.check();
    this.#terms.check();
  }

  /** An argument as an index. A dead entity has no target and no members, just like `NONE`. */
  #accept(entity: Entity): Entity {
    const { core, label } = this.#linkage;
    return core.entities.accepts(entity, label) ? entity : NONE;
  }
}
