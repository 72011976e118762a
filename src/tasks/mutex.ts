import { checkName, refuse } from "../base/arguments.js";
import { coreOf, type World } from "../world/world.js";
import { kernelOf } from "./runtime.js";
import { Lock } from "./lock.js";
import type { Task } from "./task.js";

const locks = /* @__PURE__ */ new WeakMap<TaskMutex, Lock>();

/** The inside of a mutex. Throws for anything else. */
export const lockOf = (mutex: TaskMutex): Lock =>
  locks.get(mutex) ?? refuse("A mutex", "a TaskMutex", mutex);

/** Something that one task holds at a time. Its owner inherits the priority of those that wait. */
export class TaskMutex {
  /** Its name in the world. */
  readonly name: string;
  readonly #lock: Lock;

  /** Adds a free mutex to the world, under a name that nothing else there has. */
  constructor(world: World, name: string) {
    const core = coreOf(world);
    checkName(name, core.registry.names);
    core.registry.add({ name });
    this.name = name;
    this.#lock = new Lock(kernelOf(core), `TaskMutex "${name}"`);
    locks.set(this, this.#lock);
  }

  /** The task that holds it, if any does. */
  get owner(): Task | undefined {
    return this.#lock.owner?.task;
  }

  /** Its kind and name, as messages give them. */
  get [Symbol.toStringTag](): string {
    return this.#lock.label;
  }
}
