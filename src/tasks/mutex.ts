import { checkName } from "../base/arguments.js";
import { hide } from "../base/internals.js";
import { coreOf, type World } from "../world/world.js";
import { MutexInternals, runtimeOf } from "./task-internals.js";
import { facadeOf, type Task } from "./task.js";

/** A lock that one task holds at a time. Its owner inherits the priority of the tasks that wait. */
export class TaskMutex {
  /** Its name in the world. */
  readonly name: string;
  readonly #mutex: MutexInternals;

  /** Adds a free mutex to the world, under a name that nothing else there has. */
  constructor(world: World, name: string) {
    const core = coreOf(world);
    checkName(name, core.registry.names);
    this.name = name;
    this.#mutex = new MutexInternals(runtimeOf(core), `TaskMutex "${name}"`);
    hide(this, this.#mutex);
    core.registry.add({ name });
  }

  /** The task that holds it, if any does. */
  get owner(): Task | undefined {
    const { owner } = this.#mutex;
    return owner && facadeOf(owner);
  }

  /** Its kind and name, as messages give them. */
  get [Symbol.toStringTag](): string {
    return this.#mutex.label;
  }
}
