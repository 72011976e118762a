/**
 * `Container`, the base class of every container, and `Hook`. They share a file because each is in
 * the public type of the other. Both are thin: the work is done by `ContainerInternals` and
 * `HookInternals`.
 */
import {
  checkChoice,
  checkFunction,
  checkName,
  checkOptions,
  refuse,
  refuseForeign,
  transientOption,
} from "../../base/arguments.js";
import { fail } from "../../base/errors.js";
import { Facade, hide, internalsAs, internalsOf } from "../../base/internals.js";
import {
  NONE,
  type Entity,
  type EntityCallback,
  type Visitor,
} from "../../world/entities/entity.js";
import { Membership } from "../../world/membership/membership.js";
import type { isTerm, Term } from "../../world/membership/terms.js";
import { WalkIterator } from "../../world/queries/walks.js";
import type { isPlace } from "../../world/spawn/parts.js";
import { coreOf, type World } from "../../world/world.js";
import { Cloning } from "./cloning.js";
import { ContainerInternals, doNothing } from "./container-internals.js";
import type { ContainerContext, ContainerMembership } from "./context.js";
import { CursorView, LinkCursor, type Cursor } from "./cursor.js";
import { HookInternals, type HookMode } from "./hook-internals.js";
import { MembershipRule, type KeyInput } from "./membership-rule.js";
import type { Structure } from "./structure.js";

/** The options that every container takes. */
export interface ContainerOptions {
  /** Inserts each entity that starts to match these terms, and erases each that stops. */
  readonly where?: readonly Term[] | undefined;
  /** A hook to share with other containers, in place of one of its own. */
  readonly hook?: Hook | undefined;
  /** How strict it is. By default that is its hook's mode, which it may not contradict. */
  readonly mode?: HookMode | undefined;
  /**
   * Leaves it out of snapshots, checksums and saves: a restore or load empties it, and its `where`
   * refills it. A container whose key or `where` names anything transient is always transient.
   */
  readonly transient?: boolean | undefined;
}

/** What a kind of container is given, from which to build the structure of a new one. */
export interface ContainerSetup {
  readonly core: ContainerContext;
  /** The container's kind and tag, for messages. */
  readonly label: string;
  readonly membership: ContainerMembership;
  readonly hook: HookInternals;
  /** False in `"unchecked"` mode, where arguments are trusted. */
  readonly isChecked: boolean;
  /**
   * It starts empty, and `build` adds whatever the structure reads. Every member must have those
   * components. In a `KeyedContainer`, `world.set` re-keys a member whenever it writes to one.
   */
  readonly inputs: KeyInput[];
}

/**
 * What a subclass passes to the constructor of `Container`. To add a kind of container, implement
 * `Structure`, and write a subclass that passes one of these.
 */
export interface ContainerKind<S extends Structure = Structure> {
  /** How messages name the kind, as in `"List"`. */
  readonly name: string;
  /** The names of the options that it takes besides those in `ContainerOptions`. */
  readonly options: readonly string[];
  /** Checks those options, and makes the structure. */
  build(setup: ContainerSetup): S;
}

/** What every container can do. A container is also a query term, and a part of a spawn. */
export abstract class Container extends Facade implements Term, Iterable<Entity> {
  /** Its name in the world, which saves know it by. */
  readonly tag: string;
  /** Its own hook, unless it was given one. Containers that share a hook exclude each other. */
  readonly hook: Hook;
  /** How strict it is. */
  readonly mode: HookMode;
  /** Marks it as a query term. It exists only in types. */
  declare readonly [isTerm]: true;
  /** Marks it as a part of a spawn. It exists only in types. */
  declare readonly [isPlace]: true;
  readonly #internals = internalsOf(this) as ContainerInternals;
  #cloning: Cloning | undefined;

  /** @internal */
  protected constructor(world: World, tag: string, options: ContainerOptions, kind: ContainerKind) {
    const { internals, hook, mode } = createInternals(world, tag, options, kind);
    super(internals);
    const { core, membership } = internals;
    this.tag = tag;
    this.mode = mode;
    this.hook = hook;

    hookInternalsOf(hook).attach(this, internals);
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

  /** A safe walk: the body of the loop may change anything. */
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
   * instead. It costs an erase for each former member, and an insert for each clone.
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

/**
 * The inside of a container. Each subclass keeps it in a `#internals` field of its own, typed with
 * the structure that the subclass builds.
 */
export const containerInternalsOf = <S extends Structure>(
  container: Container,
): ContainerInternals<S> => internalsOf(container) as ContainerInternals<S>;

/** The options of a `Hook`. */
export interface HookOptions {
  /** The mode of all its containers. If it is `"auto-unlink"`, the default, each may choose. */
  readonly mode?: HookMode | undefined;
}

function checkMode(tag: string, mode: HookMode): void {
  checkChoice(`The mode of "${tag}"`, mode, ["auto-unlink", "safe", "unchecked"]);
}

/** The inside of a hook. It throws for anything that is not a hook. */
const hookInternalsOf = (hook: Hook): HookInternals<Container> =>
  internalsAs(hook, HookInternals<Container>) ?? refuse("A hook", "a Hook", hook);

/**
 * A hook is not a callback. It is the memory beside each entity in which a container keeps its
 * links (a spatial hash has its own). Containers that share a hook exclude each other: inserting an
 * entity into one takes it out of the other.
 */
export class Hook {
  /** Its name in the world. */
  readonly tag: string;
  /** The mode that it was given. */
  readonly mode: HookMode;
  readonly #internals: HookInternals<Container>;

  /**
   * Makes a hook, to give to containers as their `hook` option.
   * @throws {HookworkError} `DUPLICATE_NAME` if the world has the name already.
   */
  constructor(world: World, tag: string, options: HookOptions = {}) {
    const core = coreOf(world);
    checkName(tag, core.registry.names);
    checkOptions(`Hook "${tag}"`, options, ["mode"]);
    this.tag = tag;
    this.mode = options.mode ?? "auto-unlink";
    checkMode(tag, this.mode);
    this.#internals = new HookInternals(core, `Hook "${tag}"`);
    hide(this, this.#internals);
    core.registry.add({ name: tag, state: this.#internals });
  }

  /** The container that holds an entity by this hook, if any. O(1). */
  containerOf(entity: Entity): Container | undefined {
    const hook = this.#internals;
    const isEntity = this.mode === "unchecked" || hook.core.entities.accepts(entity, hook.label);
    return hook.containerOf(isEntity ? entity : NONE);
  }

  /** Whether any container holds an entity by this hook. O(1). */
  isLinked(entity: Entity): boolean {
    return this.containerOf(entity) !== undefined;
  }

  /** Erases an entity from whichever container holds it. Returns false if none does. */
  unlink(entity: Entity): boolean {
    return this.containerOf(entity)?.erase(entity) ?? false;
  }
}

/**
 * Checks the options that every container takes, and makes the inside and the hook of a new one.
 */
function createInternals(
  world: World,
  tag: string,
  options: ContainerOptions,
  kind: ContainerKind,
): { internals: ContainerInternals; hook: Hook; mode: HookMode } {
  const core = coreOf(world);
  core.lock.check();
  checkName(tag, core.registry.names);
  const label = `${kind.name} "${tag}"`;
  checkOptions(label, options, ["where", "hook", "mode", "transient", ...kind.options]);
  const { where, hook: shared } = options;
  const mode = options.mode ?? shared?.mode ?? "auto-unlink";
  checkMode(tag, mode);
  checkSharing(label, options, mode);
  const isTransient = transientOption(label, options);
  const hook = shared ?? new Hook(world, tag, { mode });
  try {
    const hookInternals = hookInternalsOf(hook);
    if (hookInternals.core !== core) refuseForeign(hookInternals.label);
    const membership = new Membership(core, label);
    membership.isTransient = isTransient;
    const inputs: KeyInput[] = [];
    const isChecked = mode !== "unchecked";
    const setup = { core, label, membership, hook: hookInternals, isChecked, inputs };
    const structure = kind.build(setup);
    const admitsAll = where === undefined && inputs.length === 0;
    const rule = admitsAll ? undefined : new MembershipRule(membership, inputs, where);
    const internals = new ContainerInternals(membership, structure, mode, hookInternals, rule);
    return { internals, hook, mode };
  } catch (error) {
    // A container's own hook is registered under the container's tag, which must be free again.
    core.registry.names.delete(tag);
    throw error;
  }
}

/**
 * Refuses options that conflict. A container with a `where` decides its own members, so it can
 * neither share its hook nor be in safe mode.
 */
function checkSharing(label: string, { where, hook }: ContainerOptions, mode: HookMode): void {
  const refuseWhere = (conflict: string): never =>
    fail("INVALID_ARGUMENT", `${label}: where cannot be used ${conflict}. Leave one of them out.`);
  if (hook !== undefined && hookInternalsOf(hook).containers.some((other) => other.isAutomatic)) {
    refuseWhere("with a shared hook, and the owner of this hook has one");
  }
  if (hook !== undefined && hook.mode !== "auto-unlink" && hook.mode !== mode) {
    refuse(`The mode of ${label}`, `that of its hook, "${hook.mode}"`, mode);
  }
  if (where === undefined) return;
  if (!Array.isArray(where)) refuse(`The where option of ${label}`, "an array of terms", where);
  if (hook !== undefined) refuseWhere("with a shared hook");
  if (mode === "safe") refuseWhere("in safe mode");
}
