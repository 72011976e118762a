import { checkName, isObject, refuse } from "../../world/arguments.js";
import { coreOf, type World } from "../../world/world.js";
import { kernelOf } from "./kernel.js";
import { Lock } from "./lock.js";
import type { Task } from "./task.js";

/** The inside of a mutex. Throws for anything else. */
export let lockOf: (mutex: TaskMutex) => Lock;

/** Something that one task holds at a time. Its owner inherits the priority of those that wait. */
export class TaskMutex {
  readonly name: string;
  readonly #lock: Lock;

  static {
    lockOf = (mutex) =>
      isObject(mutex) && #lock in mutex ? mutex.#lock : refuse("A mutex", "a TaskMutex", mutex);
  }

  constructor(world: World, name: string) {
    const core = coreOf(world);
    checkName(name, core.names);
    core.names.add(name);
    this.name = name;
    this.#lock = new Lock(kernelOf(core), `TaskMutex "${name}"`);
  }

  /** The task that holds it, if any does. */
  get owner(): Task | undefined {
    return this.#lock.owner?.task;
  }

  get [Symbol.toStringTag](): string {
    return this.#lock.label;
  }
}
