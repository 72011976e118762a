import { checkChoice, checkFunction, checkName, checkOptions, refuse } from "../base/arguments.js";
import { NONE, type Entity } from "../world/entities/entity.js";
import { SYSTEM_OPTIONS, type SystemOptions } from "../world/systems/system.js";
import { coreOf, type World } from "../world/world.js";
import type { TaskContext } from "./context.js";
import { registerScheduler } from "./scheduler-state.js";
import { checkScript, Scheduler, scriptsIn } from "./scheduler.js";
import { runtimeOf, TaskInternals } from "./task-internals.js";
import { checkPriority, facadeOf, type Task } from "./task.js";

/**
 * Browsers, workers and Node all have this global, but the language's own types do not declare it.
 */
declare const performance: { now(): number };

/** The options of a `Tasks`, which include those of its system. */
export interface TasksOptions extends SystemOptions {
  /** The most tasks that it resumes in one step. Those left over keep their places for the next. */
  readonly maxResumptions?: number | undefined;
  /** The clock for `timeUsed`, in milliseconds: `performance.now` by default. */
  readonly now?: (() => number) | undefined;
  /** The functions of restarting tasks, by the names that a save knows them by. */
  readonly scripts?: Readonly<Record<string, TaskScript<never>>> | undefined;
}

/** The options of `tasks.start`. */
export interface TaskOptions {
  /** For messages and statistics: the function's own name by default. */
  readonly name?: string | undefined;
  /** Any finite number, 0 by default. Higher runs first. */
  readonly priority?: number | undefined;
  /**
   * What a restore or load does with it, since a generator cannot be copied. With `"restart"` it
   * begins again from its first line. With `"cosmetic"` it is left out, and runs on if its entity
   * survives. With neither, `snapshot` and `save` throw while it is live.
   */
  readonly rewind?: "restart" | "cosmetic" | undefined;
}

/**
 * The code of a task: a generator function, which waits with `yield* self.sleep(1)` and the like.
 */
export type TaskScript<Arg = undefined, Result = unknown> = (
  self: TaskContext,
  arg: Arg,
) => Generator<unknown, Result, unknown>;

const TASK_OPTIONS = ["name", "priority", "arg", "rewind"];
const REWIND_OPTIONS = ["restart", "cosmetic"];

/** Runs generator functions that entities own, from a system of the same name. */
export class Tasks {
  /** Its name in the world, and that of its system. */
  readonly name: string;
  readonly #scheduler: Scheduler;

  /** Adds a scheduler and its system to the world, under a name that nothing else there has. */
  constructor(world: World, name: string, options: TasksOptions = {}) {
    const core = coreOf(world);
    core.lock.check();
    checkName(name, core.registry.names);
    const label = `Tasks "${name}"`;
    checkOptions(label, options, [...SYSTEM_OPTIONS, "maxResumptions", "now", "scripts"]);
    const { scripts = {}, ...others } = options;
    const { maxResumptions: limit = Infinity, now = () => performance.now(), ...rest } = others;
    if (limit !== Infinity && !(Number.isInteger(limit) && limit >= 1)) {
      refuse(`The maxResumptions of ${label}`, "a whole number, 1 or more", limit);
    }
    checkFunction(`The now option of ${label}`, now);
    const scriptsByName = scriptsIn(label, scripts);
    world.system(name, (dt) => this.#scheduler.run(dt), rest);
    this.name = name;
    this.#scheduler = new Scheduler(runtimeOf(core), label, rest.every ?? 1, limit, now);
    registerScheduler(name, this.#scheduler, scriptsByName);
  }

  /** How many tasks are not done. */
  get size(): number {
    return this.#scheduler.lists.all.counts[0];
  }

  /**
   * Starts `script(self, options.arg)` as a task of `entity`, which may be `NONE`. It first runs in
   * the next run of the system. On an entity that is being destroyed, it is cancelled at once.
   */
  start<Result>(
    entity: Entity,
    script: TaskScript<undefined, Result>,
    options?: TaskOptions,
  ): Task<Result>;
  start<Arg, Result>(
    entity: Entity,
    script: TaskScript<Arg, Result>,
    options: TaskOptions & { readonly arg: Arg },
  ): Task<Result>;
  start(
    entity: Entity,
    script: TaskScript<never>,
    options: TaskOptions & { readonly arg?: unknown } = {},
  ): Task {
    const { core } = this.#scheduler.runtime;
    checkScript("A task's function", script);
    checkOptions("a task", options, TASK_OPTIONS);
    const { name = script.name || "anonymous", priority = 0, arg, rewind } = options;
    if (typeof name !== "string" || name === "") {
      refuse("A task's name", "a string that is not empty", name);
    }
    checkPriority(priority);
    if (rewind !== undefined) checkChoice("A task's rewind option", rewind, REWIND_OPTIONS);
    core.lock.check();
    if (entity !== NONE) core.entities.checkAlive(entity, "tasks.start");
    const task = new TaskInternals(this.#scheduler, entity, name, script, arg, priority, rewind);
    this.#scheduler.start(task);
    return facadeOf(task);
  }

  /** How many tasks an entity owns. */
  count(entity: Entity): number {
    const { runtime, lists } = this.#scheduler;
    return runtime.core.entities.accepts(entity, "tasks.count") ? lists.owned.counts[entity] : 0;
  }

  /** A safe walk over the tasks that are not done, in order of starting. O(n). */
  each(visit: (task: Task) => unknown): void;
  each<Arg>(visit: (task: Task, arg: Arg) => unknown, arg: Arg): void;
  each<Arg>(visit: (task: Task, arg: Arg) => unknown, arg?: Arg): void {
    this.#scheduler.lists.each(undefined, visit, arg as Arg);
  }

  /** A safe walk over the tasks that an entity owns, in order of starting. O(those tasks). */
  eachOf(entity: Entity, visit: (task: Task) => unknown): void;
  eachOf<Arg>(entity: Entity, visit: (task: Task, arg: Arg) => unknown, arg: Arg): void;
  eachOf<Arg>(entity: Entity, visit: (task: Task, arg: Arg) => unknown, arg?: Arg): void {
    const { runtime, lists } = this.#scheduler;
    const owner = runtime.core.entities.accepts(entity, "tasks.eachOf") ? entity : NONE;
    lists.each(owner, visit, arg as Arg);
  }

  /** Its kind and name, as messages give them. */
  get [Symbol.toStringTag](): string {
    return this.#scheduler.label;
  }
}
