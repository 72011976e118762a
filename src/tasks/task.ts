import { refuse } from "../base/arguments.js";
import { hide } from "../base/internals.js";
import { NONE, type Entity } from "../world/entities/entity.js";
import { TaskInterrupt, terminate } from "./execution.js";
import { FlagGroup, Flags } from "./flags.js";
import { updatePriority, type TaskInternals } from "./task-internals.js";

/** What a task is doing or, with the last four, how it ended. */
export type TaskState =
  | "ready"
  | "running"
  | "sleeping"
  | "waiting"
  | "suspended"
  | "finished"
  | "failed"
  | "cancelled"
  | "killed";

/** The `Task` that users hold for a task. It is always the same object. */
export const facadeOf = (task: TaskInternals): Task => (task.facade ??= new Task(task)) as Task;

export function checkPriority(priority: number): void {
  if (!Number.isFinite(priority)) refuse("A task's priority", "a finite number", priority);
}

/**
 * A generator that a `Tasks` runs. Each method returns false if it had nothing to do, as for a task
 * that is done, and costs amortised O(log n) for each queue that it changes. A task whose code is
 * running is affected only at its next `yield`.
 */
export class Task<Result = unknown> {
  readonly #task: TaskInternals;

  /** @internal */
  constructor(task: TaskInternals) {
    this.#task = task;
    hide(this, task);
  }

  /** The `name` option, or else the name of its function. */
  get name(): string {
    return this.#task.name;
  }

  /** The entity that it was started on, or `NONE` once it is detached. */
  get entity(): Entity {
    return this.#task.entity;
  }

  /** What it is doing, or how it ended. */
  get state(): TaskState {
    const { isSuspended, status } = this.#task;
    return isSuspended && status !== "running" ? "suspended" : status;
  }

  /** Whether it has finished, failed, or been cancelled or killed. */
  get isDone(): boolean {
    return this.#task.isDone;
  }

  /** Higher runs first. While it waits for a mutex, the owner of that inherits this priority. */
  get priority(): number {
    return this.#task.priority;
  }

  set priority(priority: number) {
    this.#isChangeable();
    checkPriority(priority);
    this.#task.priority = priority;
    updatePriority(this.#task);
  }

  /** The highest of its own priority and those of the tasks that wait for its mutexes. */
  get effectivePriority(): number {
    return this.#task.effectivePriority;
  }

  /** What it returned, once it is "finished". */
  get result(): Result | undefined {
    return this.#task.result as Result | undefined;
  }

  /** What it threw, once it has "failed". */
  get error(): unknown {
    return this.#task.error;
  }

  /** How many turns it has had. A turn lasts from when it is resumed until it has to wait. */
  get resumptions(): number {
    return this.#task.resumptions;
  }

  /** How long those turns took, in milliseconds. */
  get timeUsed(): number {
    return this.#task.timeUsed;
  }

  /** 32 flags of its own. */
  get flags(): Flags {
    const task = this.#task;
    if (task.flags instanceof Flags) return task.flags;
    const group = new FlagGroup(task.scheduler.runtime, `the flags of task ${task.title}`);
    return (task.flags = new Flags(task.name, group));
  }

  /** Gives it no more turns until `resume`. Its sleep or wait goes on, and it keeps its mutexes. */
  suspend(): boolean {
    const task = this.#task;
    if (!this.#isChangeable() || task.isSuspended) return false;
    if (task.status === "ready") task.queue()?.unlink(task);
    return (task.isSuspended = true);
  }

  /** Undoes any number of `suspend` calls. */
  resume(): boolean {
    const task = this.#task;
    if (!this.#isChangeable() || !task.isSuspended) return false;
    task.isSuspended = false;
    if (task.status === "ready") task.queue()?.push(task);
    return true;
  }

  /**
   * Ends its wait, which throws a `TaskInterrupt` in its next turn. Does nothing if one is pending.
   */
  interrupt(reason?: unknown): boolean {
    const task = this.#task;
    if (!this.#isChangeable() || task.interrupt !== undefined) return false;
    task.interrupt = new TaskInterrupt(reason);
    if (task.status === "sleeping" || task.status === "waiting") task.wake();
    return true;
  }

  /** Separates it from its entity, so that destroying the entity no longer cancels it. */
  detach(): boolean {
    const task = this.#task;
    if (!this.#isChangeable() || !task.isOwned) return false;
    task.scheduler.lists.disown(task);
    task.entity = NONE;
    return true;
  }

  /** Runs its `finally` blocks, and then releases its mutexes. Throws what those blocks throw. */
  cancel(): boolean {
    if (!this.#isChangeable()) return false;
    const error = terminate(this.#task, "cancelled");
    if (error !== undefined) throw error;
    return true;
  }

  /** Releases its mutexes, and runs no more of its code. */
  kill(): boolean {
    const task = this.#task;
    task.scheduler.runtime.core.lock.check();
    if (task.isDone || task.pendingOutcome === "killed") return false;
    terminate(task, "killed");
    return true;
  }

  /** Its name, as messages give it. */
  get [Symbol.toStringTag](): string {
    return `task ${this.#task.title}`;
  }

  /** Returns false if it has ended or is ending. Throws if the world may not be changed now. */
  #isChangeable(): boolean {
    const task = this.#task;
    task.scheduler.runtime.core.lock.check();
    return !task.isDone && task.pendingOutcome === undefined;
  }
}
