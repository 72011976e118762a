import type { OwnedLists } from "../../algorithms/owned-lists.js";
import {
  checkChoice,
  checkFunction,
  checkName,
  checkOptions,
  refuse,
  transientOption,
} from "../../base/arguments.js";
import { hide } from "../../base/internals.js";
import {
  NONE,
  type Entity,
  type EntityCallback,
  type Visitor,
} from "../../world/entities/entity.js";
import type { EntityColumn } from "../../world/fields/entity-field.js";
import { Membership } from "../../world/membership/membership.js";
import {
  clauseOf,
  type isTerm,
  type Term,
  type TermInternals,
} from "../../world/membership/terms.js";
import { checkRoom, type EntityArray } from "../../world/queries/query.js";
import { TargetTerms, type TargetTerm } from "../../world/queries/target-term.js";
import type { Parts, Prefab } from "../../world/spawn/parts.js";
import { prefabOf, PrefabTemplate } from "../../world/spawn/prefab.js";
import { coreOf, type World } from "../../world/world.js";
import { ContainerInternals } from "../common/container-internals.js";
import type { ContainerMembership } from "../common/context.js";
import { CursorView, LinkCursor, type Cursor } from "../common/cursor.js";
import type { Comparator } from "../keys/lookup-structure.js";
import { reverse, swapMembers } from "../list/reorder.js";
import type { RelationArrays } from "./relation-arrays.js";
import { RelationLinker } from "./relation-linker.js";
import { AFTER, BACK_OF, BEFORE, FRONT_OF, RelationStructure } from "./relation-structure.js";

/** The options of a `Relation`. */
export interface RelationOptions {
  /**
   * What becomes of a target's members when it is destroyed: they are unlinked (the default), they
   * are destroyed with it, or the destroy throws `TARGET_IN_USE`.
   */
  readonly onTargetDestroyed?: "unlink" | "destroy" | "throw" | undefined;
  /** Leaves it out of snapshots, checksums and saves. A restore or load then empties it. */
  readonly transient?: boolean | undefined;
}

/**
 * A list for every entity to own: an emitter's particles, a parent's children, an inventory. An
 * entity has at most one target, and is then a member of that target's list. As a query term, the
 * relation matches the entities that have a target.
 */
export class Relation implements Term {
  /** Its name in the world, which saves know it by. */
  readonly tag: string;
  /** Only in types. */
  declare readonly [isTerm]: true;
  readonly #internals: ContainerInternals<RelationStructure>;
  readonly #lists: OwnedLists;
  readonly #arrays: RelationArrays;
  readonly #linker: RelationLinker;
  readonly #terms: TargetTerms;

  /** Adds a relation to the world, under a tag that nothing else there has. */
  constructor(world: World, tag: string, options: RelationOptions = {}) {
    const core = coreOf(world);
    checkName(tag, core.registry.names);
    const label = `Relation "${tag}"`;
    checkOptions(label, options, ["onTargetDestroyed", "transient"]);
    const { onTargetDestroyed: policy = "unlink" } = options;
    checkChoice(`The onTargetDestroyed of ${label}`, policy, ["unlink", "destroy", "throw"]);
    const isTransient = transientOption(label, options);
    this.tag = tag;
    const membership = new Membership(core, label);
    membership.isTransient = isTransient;
    // It attaches only what a term needs. With `#internals` attached, a spawn would take it as a
    // part, which makes no sense without a target.
    hide(this, { clause: membership } satisfies TermInternals);
    const structure = new RelationStructure(membership, policy);
    this.#internals = new ContainerInternals(membership, structure, "auto-unlink");
    this.#lists = structure.lists;
    this.#arrays = structure.arrays;
    this.#linker = new RelationLinker(this.#internals);
    this.#terms = new TargetTerms(this.#linker);
    core.registry.add({
      name: tag,
      state: this.#internals,
      saved: { kind: "relation", inner: this.#internals },
      isTransient,
      check: () => this.check(),
    });
  }

  /** Its kind and tag, as messages give them. */
  get [Symbol.toStringTag](): string {
    return this.#internals.membership.label;
  }

  /** How many entities have a target. O(1). */
  get size(): number {
    return this.#internals.membership.size;
  }

  /** What the latest `collect()` found. The array never moves, and nothing else changes it. */
  get ids(): Int32Array {
    return this.#arrays.ids;
  }

  /** Each entity's target, or `NONE`, as a column that is always up to date. Do not write to it. */
  get targets(): EntityColumn {
    return this.#arrays.column;
  }

  /** Whether an entity has a target. O(1). */
  has(entity: Entity): boolean {
    return this.#internals.has(entity);
  }

  /**
   * Appends `entity` to the list of `target`, moving it from its former place. O(1), or up to
   * O(depth of `target`) if `entity` has members of its own.
   * @throws {HookworkError} `RELATION_CYCLE` if `target` is `entity`, or descends from it.
   */
  link(entity: Entity, target: Entity): void {
    this.#linker.place(entity, BACK_OF, target);
  }

  /** As `link`, at the same cost, to the front of the list. */
  linkFront(entity: Entity, target: Entity): void {
    this.#linker.place(entity, FRONT_OF, target);
  }

  /**
   * Links `entity` to the target of `at`, just before `at`. It costs what `link` does.
   * @throws {HookworkError} `NOT_A_MEMBER` if `at` has no target, or `RELATION_CYCLE`.
   */
  insertBefore(at: Entity, entity: Entity): void {
    this.#linker.place(entity, BEFORE, at);
  }

  /** As `insertBefore`, at the same cost, just after `at`. */
  insertAfter(at: Entity, entity: Entity): void {
    this.#linker.place(entity, AFTER, at);
  }

  /**
   * Exchanges the places of two siblings. O(1).
   * @throws {HookworkError} `NOT_A_MEMBER` unless they have the same target.
   */
  swapMembers(a: Entity, b: Entity): void {
    swapMembers(this.#linker.siblings.of(this.targetOf(a)), a, b);
  }

  /**
   * A stable sort of the members of `target`. If `compare` throws, nothing has changed.
   * O(n log n) in their number, and O(n) if they are sorted.
   */
  sort(target: Entity, compare: Comparator<Entity>): void {
    this.#linker.siblings.of(this.#accept(target)).sorter.sort(compare);
  }

  /** Reverses the order of the members of `target`. Linear in their number. */
  reverse(target: Entity): void {
    reverse(this.#linker.siblings.of(this.#accept(target)));
  }

  /**
   * A term that matches the members of `target`. As a part of a spawn, it makes the new entity one
   * of them. Once `target` is dead the term matches nothing, even if its number is reused, and a
   * spawn with it throws.
   */
  to(target: Entity): TargetTerm {
    return this.#terms.to(target);
  }

  /** Takes an entity out of its target's list. Returns false if it has no target. O(1). */
  unlink(entity: Entity): boolean {
    return this.#internals.erase(entity);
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
    this.#internals.checkMember(entity);
    return this.#lists.next(entity);
  }

  /**
   * The sibling before `entity`, or `NONE`.
   * @throws {HookworkError} `NOT_A_MEMBER` if it has no target.
   */
  prev(entity: Entity): Entity {
    this.#internals.checkMember(entity);
    return this.#lists.prev(entity);
  }

  /** A safe walk over the members of `target`. `visit` returns `STOP` to end early. */
  each(target: Entity, visit: Visitor): void;
  each<Arg>(target: Entity, visit: Visitor<Arg>, arg: Arg): void;
  each<Arg>(target: Entity, visit: Visitor<Arg>, arg?: Arg): void {
    this.#internals.walks.each(this.first(target), visit, arg as Arg);
  }

  /**
   * The top of an entity's tree: itself if it has no target, and `NONE` if it is dead. O(depth).
   */
  rootOf(entity: Entity): Entity {
    const { owners } = this.#lists;
    let root = this.#accept(entity);
    while (owners[root] !== NONE) root = owners[root];
    return this.#internals.core.entities.isAlive(root) ? root : NONE;
  }

  /** How many ancestors an entity has. O(depth). */
  depthOf(entity: Entity): number {
    let depth = 0;
    for (let e = this.targetOf(entity); e !== NONE; e = this.#lists.owners[e]) depth++;
    return depth;
  }

  /** Whether `ancestor` is the target of `entity`, or an ancestor of that. O(depth) at most. */
  isDescendant(entity: Entity, ancestor: Entity): boolean {
    return this.#lists.heightOver(this.#accept(entity), this.#accept(ancestor)) > 0;
  }

  /**
   * A safe walk over the ancestors of `entity`, nearest first. It goes no higher than a link that
   * `visit` has broken. O(1) for each.
   */
  eachAncestor(entity: Entity, visit: Visitor): void;
  eachAncestor<Arg>(entity: Entity, visit: Visitor<Arg>, arg: Arg): void;
  eachAncestor<Arg>(entity: Entity, visit: Visitor<Arg>, arg?: Arg): void {
    const { structure, walks } = this.#internals;
    structure.relationWalks.eachAncestor(walks, this.#accept(entity), visit, arg as Arg);
  }

  /**
   * A safe walk over the descendants of `entity`, depth first and parents first. One that is
   * unlinked or moved takes its own descendants out of the walk. Linear in their number.
   */
  eachDescendant(entity: Entity, visit: Visitor): void;
  eachDescendant<Arg>(entity: Entity, visit: Visitor<Arg>, arg: Arg): void;
  eachDescendant<Arg>(entity: Entity, visit: Visitor<Arg>, arg?: Arg): void {
    const { structure, walks } = this.#internals;
    structure.relationWalks.eachDescendant(walks, this.#accept(entity), visit, arg as Arg);
  }

  /**
   * A safe walk over every member, in the order of `collect`. Starting it costs what `collect(out)`
   * does.
   */
  eachParentsFirst(visit: Visitor): void;
  eachParentsFirst<Arg>(visit: Visitor<Arg>, arg: Arg): void;
  eachParentsFirst<Arg>(visit: Visitor<Arg>, arg?: Arg): void {
    checkFunction("The callback of a walk", visit);
    const { stack } = this.#internals.core;
    const base = stack.top;
    this.#arrays.copyTo(stack.reserve(this.#arrays.size), base);
    stack.top += this.#arrays.size;
    this.#internals.visitStacked(base, visit, arg as Arg);
  }

  /**
   * A safe walk over the entities that have members, in ascending order. It reads one bit for each
   * entity of the world.
   */
  eachTarget(visit: Visitor): void;
  eachTarget<Arg>(visit: Visitor<Arg>, arg: Arg): void;
  eachTarget<Arg>(visit: Visitor<Arg>, arg?: Arg): void {
    this.#internals.structure.relationWalks.eachTarget(visit, arg as Arg);
  }

  /**
   * Fills `ids`, or `out` if it is given, with the members, each after its target, and returns how
   * many there are. Roots are not members. O(n), and it reads one bit for each entity of the world.
   * Without `out`, it is free when no link has changed.
   */
  collect(out?: EntityArray): number {
    const { size } = this.#arrays;
    if (out === undefined) this.#arrays.refresh();
    else {
      checkRoom(out, size);
      this.#arrays.copyTo(out, 0);
      if (Array.isArray(out)) out.length = size;
    }
    return size;
  }

  /**
   * A cursor at `entity`, among its siblings. O(1).
   * @throws {HookworkError} `NOT_A_MEMBER` if it has no target.
   */
  iteratorTo(entity: Entity): Cursor {
    const internals = this.#internals;
    internals.checkMember(entity);
    const target = internals.core.entities.handle(this.targetOf(entity));
    return new CursorView(new LinkCursor(internals, entity, target));
  }

  /** Unlinks and disposes of each member of `target` in turn. A safe walk. */
  clearAndDispose(target: Entity, dispose: EntityCallback): void {
    this.#internals.disposeFrom(this.first(target), undefined, dispose);
  }

  /**
   * Verifies the relation's invariants. It is slow, and meant for tests.
   * @throws {HookworkError} `BROKEN_INVARIANT` for the first that does not hold.
   */
  check(): void {
    this.#internals.membership.check();
    this.#internals.structure.check();
    this.#terms.check();
  }

  /** Checks an argument, and returns a safe index: itself, or `NONE` if it is out of range. */
  #accept(entity: Entity): Entity {
    const { core, label } = this.#internals;
    return core.entities.accepts(entity, label) ? entity : NONE;
  }
}

/**
 * A part that gives a new entity a child: another new entity, made of `parts` and linked to it by
 * `relation`. The parts are checked and copied now, as a prefab's are, and may include children.
 * The whole family is spawned or none of it, and observers are called once every link is made.
 */
export function withChild<V extends readonly unknown[]>(
  relation: Relation,
  ...parts: Parts<V>
): Prefab {
  if (!(relation instanceof Relation)) refuse("The relation of withChild", "a Relation", relation);
  const { core } = clauseOf(relation) as ContainerMembership;
  const parent = new PrefabTemplate(core, []);
  parent.addChild({ relation, template: new PrefabTemplate(core, parts) });
  return prefabOf(parent);
}
