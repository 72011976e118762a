import { checkFunction, refuse } from "../../base/arguments.js";
import { Facade, internalsOf } from "../../base/internals.js";
import {
  NONE,
  type Entity,
  type EntityCallback,
  type Visitor,
} from "../../world/entities/entity.js";
import type { isTerm, Term } from "../../world/membership/terms.js";
import { WalkIterator } from "../../world/queries/walks.js";
import type { isPlace } from "../../world/spawn/parts.js";
import type { World } from "../../world/world.js";
import { build, type Kind } from "./build.js";
import { Cloning } from "./cloning.js";
import { CursorView, LinkCursor, type Cursor } from "./cursor.js";
import { stateOf, type Hook, type HookMode } from "./hook.js";
import { doNothing, type ContainerInternals } from "./container-internals.js";
import type { Structure } from "./structure.js";

/** The options that every container takes. */
export interface ContainerOptions {
  /** Takes in each entity that starts to match these terms, and erases each that stops. */
  readonly where?: readonly Term[] | undefined;
  /** A hook to share with other containers, in place of one of its own. */
  readonly hook?: Hook | undefined;
  /** By default the mode of its hook, which it may not contradict. */
  readonly mode?: HookMode | undefined;
  /**
   * Leaves it out of snapshots, checksums and saves: a restore or load empties it, and its `where`
   * refills it. One whose key or `where` names anything transient is so anyway.
   */
  readonly transient?: boolean | undefined;
}

/** What every container can do. A container is also a query term, and a part of a spawn. */
export abstract class Container extends Facade implements Term, Iterable<Entity> {
  /** Its name in the world, which saves know it by. */
  readonly tag: string;
  /** The hook that holds its links: its own, unless it was given one. */
  readonly hook: Hook;
  /** How strict it is. */
  readonly mode: HookMode;
  /** Only in types. */
  declare readonly [isTerm]: true;
  /** Only in types. */
  declare readonly [isPlace]: true;
  readonly #internals = internalsOf(this) as ContainerInternals;
  #cloning: Cloning | undefined;

  /** @internal */
  protected constructor(world: World, tag: string, options: ContainerOptions, kind: Kind) {
    const { internals, hook, mode } = build(world, tag, options, kind);
    super(internals);
    const { core, membership } = internals;
    this.tag = tag;
    this.mode = mode;
    this.hook = hook;

    stateOf(hook).admit(this, internals);
    core.registry.add({
      name: tag,
      state: internals,
      saved: { kind: "container", inner: internals },
      isTransient: membership.isTransient,
      check: () => this.check(),
    });
  }

  /** Its kind and tag, as messages give them. */
  get [Symbol.toStringTag](): string {
    return this.#internals.membership.label;
  }

  /** How many members it has. O(1). */
  get size(): number {
    return this.#internals.membership.size;
  }

  /** Whether an entity is a member. O(1). False for a dead entity. */
  has(entity: Entity): boolean {
    return this.#internals.has(entity);
  }

  /**
   * Links an entity, unless it is a member already. Returns it or, in a unique container, the
   * member that holds its key.
   * @throws {HookworkError} `DEAD_ENTITY` if it has been destroyed.
   */
  insert(entity: Entity): Entity {
    return this.#internals.insert(entity);
  }

  /** Unlinks a member, with no search. Returns false for any other entity. */
  erase(entity: Entity): boolean {
    return this.#internals.erase(entity);
  }

  /** Erases every member. O(n). */
  clear(): void {
    this.clearAndDispose(doNothing);
  }

  /** The first member, or `NONE`. */
  first(): Entity {
    return this.#internals.structure.first(NONE);
  }

  /** The last member, or `NONE`. */
  last(): Entity {
    return this.#internals.structure.last(NONE);
  }

  /**
   * The member after `entity`, or `NONE`.
   * @throws {HookworkError} `NOT_A_MEMBER`.
   */
  next(entity: Entity): Entity {
    this.#internals.checkMember(entity);
    return this.#internals.structure.next(entity);
  }

  /**
   * The member before `entity`, or `NONE`.
   * @throws {HookworkError} `NOT_A_MEMBER`.
   */
  prev(entity: Entity): Entity {
    this.#internals.checkMember(entity);
    return this.#internals.structure.prev(entity);
  }

  /** A safe walk: `visit` may change anything, and returns `STOP` to end early. */
  each(visit: Visitor): void;
  each<Arg>(visit: Visitor<Arg>, arg: Arg): void;
  each<Arg>(visit: Visitor<Arg>, arg?: Arg): void {
    this.#internals.walks.each(this.first(), visit, arg as Arg);
  }

  /** A safe walk. */
  [Symbol.iterator](): IterableIterator<Entity> {
    return new WalkIterator(this.#internals.walks, this.first());
  }

  /**
   * A cursor at a member. O(1).
   * @throws {HookworkError} `NOT_A_MEMBER`.
   */
  iteratorTo(entity: Entity): Cursor {
    this.#internals.checkMember(entity);
    return new CursorView(new LinkCursor(this.#internals, entity, NONE));
  }

  /** Erases a member, then calls `dispose` on it. Returns false for any other entity. */
  eraseAndDispose(entity: Entity, dispose: EntityCallback): boolean {
    return this.#internals.eraseAndDispose(entity, dispose);
  }

  /** Erases each member that passes `test`, and counts them. A safe walk. */
  removeIf(test: (entity: Entity) => unknown): number {
    return this.removeAndDisposeIf(test, doNothing);
  }

  /** Erases and disposes of each member that passes `test`, and counts them. A safe walk. */
  removeAndDisposeIf(test: (entity: Entity) => unknown, dispose: EntityCallback): number {
    checkFunction("A test", test);
    return this.#internals.disposeFrom(this.first(), test, dispose);
  }

  /** Erases and disposes of each member in turn. A safe walk. */
  clearAndDispose(dispose: EntityCallback): void {
    this.#internals.disposeFrom(this.first(), undefined, dispose);
  }

  /**
   * Replaces the members with `cloner(e)` for each member of `source`, in its order, and disposes
   * of the former ones. If the cloner throws or a clone is refused, it disposes of the clones
   * instead. An erase for each former member, and an insert for each clone.
   */
  cloneFrom(source: Container, cloner: (entity: Entity) => Entity, dispose: EntityCallback): void {
    if (!(source instanceof Container)) refuse("The source of cloneFrom", "a container", source);
    (this.#cloning ??= new Cloning(this.#internals)).run(source.#internals, cloner, dispose);
  }

  /**
   * Verifies the container's invariants. It is slow, and meant for tests.
   * @throws {HookworkError} `BROKEN_INVARIANT` for the first that does not hold.
   */
  check(): void {
    const internals = this.#internals;
    internals.membership.check();
    internals.checkOrder();
    internals.structure.check?.();
  }
}

/** The inside of a container. Each class keeps it in a field of its own, with the type that it knows. */
export const containerInternalsOf = <S extends Structure>(
  container: Container,
): ContainerInternals<S> => internalsOf(container) as ContainerInternals<S>;
