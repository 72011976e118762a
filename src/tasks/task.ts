import { isObject, refuse } from "../base/arguments.js";
import { NONE, type Entity } from "../world/entities/entity.js";
import { end } from "./execution.js";
import { FlagGroup } from "./flag-group.js";
import { Flags } from "./flags.js";
import { TaskInterrupt } from "./interrupt.js";
import { queueOf, reviewPriority, wake } from "./moves.js";
import type { TaskRecord } from "./task-internals.js";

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

/** Set by the first task. A static block would keep the class in every bundle that esbuild makes. */
let open: ((task: object) => TaskRecord | undefined) | undefined;

/** The inside of a task. Throws for anything else. */
export const recordOf = (task: Task): TaskRecord =>
  (isObject(task) ? open?.(task) : undefined) ??
  refuse("A task", "the result of tasks.start", task);

export function checkPriority(priority: number): void {
  if (!Number.isFinite(priority)) refuse("A task's priority", "a finite number", priority);
}

/**
 * A generator that a `Tasks` runs. Each method returns false if it had nothing to do, as for a task
 * that is done, and costs amortised O(log n) for each queue that it changes. A task whose code is
 * running feels the call at its next `yield`.
 */
export class Task<Result = unknown> {
  readonly #record: TaskRecord;

  static #open(task: object): TaskRecord | undefined {
    return #record in task ? task.#record : undefined;
  }

  /** @internal */
  constructor(record: TaskRecord) {
    this.#record = record;
    open = Task.#open;
  }

  /** The `name` option, or else the name of its function. */
  get name(): string {
    return this.#record.name;
  }

  /** The entity that it was started on, or `NONE` once it is detached. */
  get entity(): Entity {
    return this.#record.entity;
  }

  /** What it is doing, or how it ended. */
  get state(): TaskState {
    const { isSuspended, status } = this.#record;
    return isSuspended && status !== "running" ? "suspended" : status;
  }

  /** Whether it has finished, failed, or been cancelled or killed. */
  get isDone(): boolean {
    return this.#record.isDone;
  }

  /** Higher runs first. A change passes along the owners of the mutexes that it waits behind. */
  get priority(): number {
    return this.#record.priority;
  }

  set priority(priority: number) {
    this.#isChangeable();
    checkPriority(priority);
    this.#record.priority = priority;
    reviewPriority(this.#record);
  }

  /** The highest of its own priority and those of the tasks that its mutexes hold up. */
  get effectivePriority(): number {
    return this.#record.effectivePriority;
  }

  /** What it returned, once it is "finished". */
  get result(): Result | undefined {
    return this.#record.result as Result | undefined;
  }

  /** What it threw, once it has "failed". */
  get error(): unknown {
    return this.#record.error;
  }

  /** How many turns it has had. */
  get resumptions(): number {
    return this.#record.resumptions;
  }

  /** How long those turns took, in milliseconds. */
  get timeUsed(): number {
    return this.#record.timeUsed;
  }

  /** 32 flags of its own. */
  get flags(): Flags {
    const record = this.#record;
    return (record.flags ??= new Flags(
      record.name,
      new FlagGroup(record.scheduler.kernel, `the flags of task ${record.title}`),
    ));
  }

  /** Gives it no more turns until `resume`. Its sleep or wait goes on, and it keeps its mutexes. */
  suspend(): boolean {
    const record = this.#record;
    if (!this.#isChangeable() || record.isSuspended) return false;
    if (record.status === "ready") queueOf(record)?.unlink(record);
    return (record.isSuspended = true);
  }

  /** Undoes any number of `suspend` calls. */
  resume(): boolean {
    const record = this.#record;
    if (!this.#isChangeable() || !record.isSuspended) return false;
    record.isSuspended = false;
    if (record.status === "ready") queueOf(record)?.push(record);
    return true;
  }

  /** Ends its wait, which throws a `TaskInterrupt` in its next turn, unless one is on its way. */
  interrupt(reason?: unknown): boolean {
    const record = this.#record;
    if (!this.#isChangeable() || record.interrupt !== undefined) return false;
    record.interrupt = new TaskInterrupt(reason);
    if (record.status === "sleeping" || record.status === "waiting") wake(record);
    return true;
  }

  /** Takes it from its entity, which it then outlives. */
  detach(): boolean {
    const record = this.#record;
    if (!this.#isChangeable() || !record.isOwned) return false;
    record.scheduler.roster.disown(record);
    record.entity = NONE;
    return true;
  }

  /** Runs its `finally` blocks, and then releases its mutexes. Throws what those blocks throw. */
  cancel(): boolean {
    if (!this.#isChangeable()) return false;
    const error = end(this.#record, "cancelled");
    if (error !== undefined) throw error;
    return true;
  }

  /** Releases its mutexes, and runs no more of its code. */
  kill(): boolean {
    const record = this.#record;
    record.scheduler.kernel.core.lock.check();
    if (record.isDone || record.ending === "killed") return false;
    end(record, "killed");
    return true;
  }

  /** Its name, as messages give it. */
  get [Symbol.toStringTag](): string {
    return `task ${this.#record.title}`;
  }

  /** False if it has ended or is ending. Throws if the world may not be changed now. */
  #isChangeable(): boolean {
    const record = this.#record;
    record.scheduler.kernel.core.lock.check();
    return !record.isDone && record.ending === undefined;
  }
}
