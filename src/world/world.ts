import {
  checkCount,
  checkFunction,
  checkOptions,
  checkRange,
  refuse,
  refuseForeign,
} from "../base/arguments.js";
import { Facade, Hidden, internalsAs, internalsOf } from "../base/internals.js";
import { sharedMemory } from "../base/memory.js";
import { TagObject } from "./components/components.js";
import type {
  AnyComponent,
  Component,
  ComponentOptions,
  Schema,
  SomeValues,
  Tag,
  Values,
} from "./components/component.js";
import type { Store } from "./components/store.js";
import { Core } from "./core.js";
import { ALIVE } from "./entities/entities.js";
import {
  MAX_ENTITY,
  NONE,
  type Entity,
  type EntityCallback,
  type Handle,
} from "./entities/entity.js";
import { checkOwn, clauseOf, refuseSecondTerm, wordOf, type Term } from "./membership/terms.js";
import { filterOf } from "./queries/lazy-query.js";
import type { Query } from "./queries/query.js";
import type { Parts, Prefab } from "./spawn/parts.js";
import type { PlainPrefabWriter } from "./spawn/plain-writer.js";
import { PrefabObject, prefabOf, PrefabTemplate } from "./spawn/prefab.js";
import type { Schedule } from "./systems/schedule.js";
import type { System, SystemControl, SystemOptions } from "./systems/system.js";

/** The options of `new World`. */
export interface WorldOptions {
  /** The most entities alive at once: 65,536 by default, and at most 2^24 - 1. It never grows. */
  readonly capacity?: number | undefined;
  /** The seed of `random()`: any finite number, 0 by default. */
  readonly seed?: number | undefined;
  /** The phases of a step, in order: `["early", "update", "late"]` by default. */
  readonly phases?: readonly string[] | undefined;
  /** Puts numeric columns and links in shared memory, where there is any, for a `WorkerPool`. */
  readonly shared?: boolean | undefined;
}

function createCore(options: WorldOptions): Core {
  checkOptions("World", options, ["capacity", "seed", "phases", "shared"]);
  const { capacity = 65_536, seed = 0, phases = ["early", "update", "late"] } = options;
  checkRange("A world's capacity", capacity, 1, MAX_ENTITY);
  if (!Number.isFinite(seed)) refuse("A world's seed", "a finite number", seed);
  const { shared = false } = options;
  if (typeof shared !== "boolean") refuse("A world's shared option", "true or false", shared);
  return new Core(capacity, seed, phases, shared ? sharedMemory() : undefined);
}

/** The internals of an argument that must be a world. */
export const coreOf = (world: World): Core =>
  internalsAs(world, Core) ?? refuse("The world", "a World", world);

/** Entities, their components, the containers that index them and the systems that move them. */
export class World extends Facade {
  /**
   * Runs the entity's removal callbacks, and then takes it out of every component and container.
   * Its number can be reused once no step, walk or callback is running. Returns false if it is not
   * alive, or is being destroyed already. It needs no `this`, so it can be passed to
   * `eraseAndDispose`.
   * @throws {HookworkError} `STILL_LINKED` or `TARGET_IN_USE` if a container or relation objects.
   */
  readonly destroy: (entity: Entity) => boolean;
  /**
   * Spawns an entity with copies of the components of `original`, but none of its links, and then
   * `parts`. All or nothing, and O(what `original` has). It needs no `this`, so it can be passed to
   * `cloneFrom`.
   * @throws {HookworkError} `NOT_CLONEABLE` if a `dispose` needs an object field to have a `copy`.
   */
  readonly clone: <V extends readonly unknown[]>(original: Entity, ...parts: Parts<V>) => Entity;
  readonly #core = internalsOf(this) as Core;
  readonly #schedule: Schedule;

  /** Makes an empty world. Its memory is reserved now, and taken as it is used. */
  constructor(options: WorldOptions = {}) {
    super(createCore(options));
    this.#schedule = this.#core.schedule;
    this.destroy = this.#core.destroyer.destroy;
    this.clone = this.#core.spawner.clone;
  }

  /** The most entities that can be alive at once. */
  get capacity(): number {
    return this.#core.capacity;
  }

  /** Whether it was made with `shared`, in a place that has shared memory. */
  get isShared(): boolean {
    return this.#core.memory !== undefined;
  }

  /** How many entities are alive. */
  get size(): number {
    return this.#core.living.size;
  }

  /** How many steps have begun. */
  get tick(): number {
    return this.#schedule.tick;
  }

  /** The sum of their `dt`. */
  get time(): number {
    return this.#schedule.time;
  }

  /** Defines a component. One without a schema is a tag. */
  component(name: string, schema?: undefined, options?: ComponentOptions): Tag;
  component<S extends Schema>(name: string, schema: S, options?: ComponentOptions): Component<S>;
  component(name: string, schema: Schema = {}, options: ComponentOptions = {}): AnyComponent {
    return this.#core.components.define(name, schema, options);
  }

  /**
   * Creates an entity on the lowest free number. Components are set before containers link,
   * whatever the order of the parts. All or nothing.
   * @throws {HookworkError} `WORLD_FULL`, or whatever a container refuses the entity with.
   */
  spawn<V extends readonly unknown[]>(...parts: Parts<V>): Entity {
    const core = this.#core;
    if (parts.length !== 1) return core.spawner.spawn(...parts);
    const part = parts[0];
    if (!(part instanceof PrefabObject)) return core.spawner.spawn(part);
    // `spawnPrefab` notes when a prefab is plain, and any new definition or observer outdates the
    // note. This fast path is here so that V8 can inline all of it. The entity-cycle benchmark
    // guards it.
    const template = Hidden.readPrefab(part) as PrefabTemplate;
    return template.plainAtVersion === core.signatures.version && core.lock.depth === 0
      ? (template.plainWriter as PlainPrefabWriter).write(core.entities.takeAs(ALIVE))
      : core.spawner.spawnPrefab(template, part);
  }

  /** Checks and copies parts once, which makes spawning from them faster. */
  prefab<V extends readonly unknown[]>(...parts: Parts<V>): Prefab {
    return prefabOf(new PrefabTemplate(this.#core, parts));
  }

  /** Spawns `count` entities, or none. `init` runs on each before its containers link. */
  spawnMany(count: number, prefab: Prefab, init?: (entity: Entity, i: number) => unknown): void {
    checkCount("The count of spawnMany", count);
    const template = internalsAs(prefab, PrefabTemplate);
    if (template === undefined) refuse("A prefab", "the result of world.prefab", prefab);
    if (template.core !== this.#core) refuseForeign("this prefab");
    if (init !== undefined) checkFunction("The init of spawnMany", init);
    this.#core.spawner.spawnMany(count, template, init);
  }

  /**
   * Whether a living entity has this number, which may have been reused. To keep one, use `handle`.
   * @throws {HookworkError} `INVALID_ENTITY` for the handle of a living entity.
   */
  isAlive(entity: Entity): boolean {
    const { entities } = this.#core;
    if (entities.isAlive(entity)) return true;
    // Any other value is simply not alive, but that answer would mislead for a living entity's
    // handle.
    const isHandle = Number.isSafeInteger(entity) && entity > MAX_ENTITY;
    return isHandle && this.resolve(entity as Handle) !== NONE
      ? entities.accepts(entity, "world.isAlive")
      : false;
  }

  /**
   * Destroys every entity, whatever objects or throws. Definitions, the clock and `random` stay.
   */
  clear(): void {
    this.#core.destroyer.clear();
  }

  /** A name for a living entity that is safe to keep, unlike its number, which will be reused. */
  handle(entity: Entity): Handle {
    this.#core.entities.checkAlive(entity, "world.handle");
    return this.#core.entities.handle(entity);
  }

  /**
   * The entity that a handle was made for, or `NONE` once that has been destroyed. `NONE`
   * serves as the empty handle.
   */
  resolve(handle: Handle | typeof NONE): Entity {
    return this.#core.entities.resolve(handle);
  }

  /** Gives an entity a component, starting from its defaults. If it has it, this is `set`. */
  add<C extends AnyComponent>(entity: Entity, component: C, values?: SomeValues<C>): void {
    const core = this.#core;
    core.checkChangeable(entity, "world.add");
    if (values === undefined && component instanceof TagObject) {
      if ((Hidden.readTag(component) as Store).membership.addIfUnwatched(core, entity)) return;
    }
    core.components.storeOf(component).add(entity, values);
  }

  /**
   * Writes some fields, and re-keys every container that reads them. All or nothing.
   * @throws {HookworkError} `MISSING_COMPONENT` if the entity does not have the component.
   */
  set<C extends AnyComponent>(entity: Entity, component: C, values: SomeValues<C>): void {
    const core = this.#core;
    core.checkChangeable(entity, "world.set");
    const store = core.components.storeOf(component);
    store.checkHeldBy(entity);
    store.check(values);
    store.set(entity, values);
  }

  /**
   * Reports a direct write to a component's columns, as if `set` had made it: containers are
   * re-keyed, and `onChange` observers and trackers hear of it.
   * @throws {HookworkError} `MISSING_COMPONENT` if the entity does not have the component.
   */
  touch(entity: Entity, component: AnyComponent): void;
  touch(entity: Entity, component: AnyComponent, extra?: unknown): void {
    const core = this.#core;
    core.checkChangeable(entity, "world.touch");
    if (extra !== undefined) refuseSecondTerm("world.touch", extra);
    const store = core.components.storeOf(component);
    store.checkHeldBy(entity);
    store.touch(entity);
  }

  /**
   * A copy of an entity's values. It allocates: in a hot loop, read the columns.
   * @throws {HookworkError} `MISSING_COMPONENT` if the entity does not have the component.
   */
  get<C extends AnyComponent>(entity: Entity, component: C): Values<C> {
    this.#core.entities.checkAlive(entity, "world.get");
    const store = this.#core.components.storeOf(component);
    store.checkHeldBy(entity);
    return store.get(entity);
  }

  /** Takes a component from a living entity. Returns false if it did not have it. */
  remove(entity: Entity, component: AnyComponent): boolean;
  remove(entity: Entity, component: AnyComponent, extra?: unknown): boolean {
    const core = this.#core;
    core.checkChangeable(entity, "world.remove");
    if (extra !== undefined) refuseSecondTerm("world.remove", extra);
    if (
      component instanceof TagObject &&
      (Hidden.readTag(component) as Store).membership.deleteIfUnwatched(core, entity)
    ) {
      return true;
    }
    return core.components.storeOf(component).remove(entity);
  }

  /** Whether an entity is alive, and matches a term. */
  has(entity: Entity, term: Term): boolean;
  has(entity: Entity, term: Term, extra?: unknown): boolean {
    const core = this.#core;
    if (extra !== undefined) refuseSecondTerm("world.has", extra);
    const clause = clauseOf(term);
    checkOwn(core, clause);
    if (!core.entities.accepts(entity, "world.has") || !core.living.has(entity)) return false;

    return (wordOf(clause, entity >>> 5, 1 << entity) & (1 << entity)) !== 0;
  }

  /** The entities that match all of the terms. The same terms, in any order, give one object. */
  query(...terms: Term[]): Query {
    return this.#core.queries.get(this.#core, terms.map(clauseOf)).view;
  }

  /**
   * Calls `observer` for each entity that starts to match, once the whole change is done.
   * Returns a function that unsubscribes.
   */
  onAdd(source: Term | Query, observer: EntityCallback): () => void {
    return this.#core.watchers.observe("add", filterOf(this.#core, source), observer);
  }

  /**
   * Calls `observer` for each entity that is about to stop matching. During the call, the entity
   * still has its components and is still in its containers. Returns a function that unsubscribes.
   */
  onRemove(source: Term | Query, observer: EntityCallback): () => void {
    return this.#core.watchers.observe("remove", filterOf(this.#core, source), observer);
  }

  /**
   * Calls `observer` after each `set` or `touch` of the component, and when one of its `entity`
   * fields loses its target. Returns a function that unsubscribes.
   */
  onChange(component: AnyComponent, observer: EntityCallback): () => void {
    return this.#core.components.storeOf(component).changeObservers.add(observer);
  }

  /**
   * Adds a system. In its phase it runs after those added before it, unless `before` or `after`
   * says otherwise.
   * @throws {HookworkError} `SYSTEM_CYCLE` if no order would do.
   */
  system(name: string, system: System, options: SystemOptions = {}): SystemControl {
    return this.#schedule.add(name, system, options);
  }

  /** The systems, in the order that they run. It is a copy. */
  get systems(): SystemControl[] {
    return this.#schedule.order.map((system) => system.control);
  }

  /** Calls `call(arg)` once the current system has ended or, outside a step, at once. */
  defer(call: () => unknown): void;
  defer<Arg>(call: (arg: Arg) => unknown, arg: Arg): void;
  defer<Arg>(call: (arg: Arg) => unknown, arg?: Arg): void {
    this.#schedule.defer(call, arg as Arg);
  }

  /**
   * Advances `tick` and `time`, then runs the systems. If one throws, the step ends there.
   * @throws {HookworkError} `UNKNOWN_SYSTEM` if a `before` or `after` names no system.
   */
  step(dt: number): void {
    this.#schedule.step(dt);
  }

  /** The next number in [0, 1) of the world's own sequence, the same in every engine. */
  random(): number {
    return this.#core.random.next();
  }

  /**
   * Verifies every invariant of the world and its containers. It is slow, and meant for tests.
   * @throws {HookworkError} `BROKEN_INVARIANT` for the first that does not hold.
   */
  check(): void {
    this.#core.check();
  }
}

/**
 * The components that a living entity has, in order of definition. It allocates, and is meant for
 * tools. O(what the entity has).
 */
export function componentsOf(world: World, entity: Entity): AnyComponent[] {
  const { components, entities, signatures } = coreOf(world);
  entities.checkAlive(entity, "componentsOf");
  const found: AnyComponent[] = [];
  for (let id = signatures.next(entity, -1); id >= 0; id = signatures.next(entity, id)) {
    const component = components.storeWithId(id)?.component;
    if (component !== undefined) found.push(component);
  }
  return found;
}
