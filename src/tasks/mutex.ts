import { checkName } from "../base/arguments.js";
import { hide } from "../base/internals.js";
import { coreOf, type World } from "../world/world.js";
import {
  runtimeOf,
  updatePriority,
  WaitQueue,
  type HeldMutex,
  type Runtime,
  type TaskInternals,
} from "./task-internals.js";
import { facadeOf, type Task } from "./task.js";

/** The internals of a `TaskMutex`: its owner, and the tasks that wait for it. */
export class MutexInternals extends WaitQueue implements HeldMutex {
  readonly timeoutValue = false;
  nextHeld: HeldMutex | undefined = undefined;

  constructor(
    runtime: Runtime,
    readonly label: string,
  ) {
    super(runtime);
  }

  tryGrant(task: TaskInternals): boolean {
    if (this.owner !== undefined) return false;
    this.owner = task;
    this.nextHeld = task.held;
    task.held = this;
    task.resumeValue = task.hasAcquired = true;
    return true;
  }

  /** Passes it from `owner` to the first task that waits, if any. O(the mutexes that `owner` holds). */
  release(owner: TaskInternals): void {
    if (owner.held === this) owner.held = this.nextHeld;
    else {
      let previous = owner.held as HeldMutex;
      while (previous.nextHeld !== this) previous = previous.nextHeld as HeldMutex;
      previous.nextHeld = this.nextHeld;
    }
    this.owner = this.nextHeld = undefined;
    const waiter = this.first();
    if (waiter === undefined) return;
    // The new owner has no priority to inherit, because none of the tasks that still wait outranks it.
    waiter.wake();
    this.tryGrant(waiter);
    updatePriority(owner);
  }
}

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
