import { checkFunction, isObject, refuse } from "../base/arguments.js";
import { describe, fail } from "../base/errors.js";
import { TaskContext } from "./context.js";
import { endTask, runTask, unwind } from "./execution.js";
import { TaskQueue } from "./runtime.js";
import type { Runtime, TaskInternals, TaskScheduler } from "./task-internals.js";
import { TaskLists } from "./task-lists.js";
import { Timers } from "./timers.js";

/**
 * The internals of a `Tasks`. Each call of its system is a run, which wakes the tasks whose timers
 * have expired, and then resumes the ready tasks in order of priority. It resumes each once at
 * most.
 */
export class Scheduler implements TaskScheduler {
  readonly lists: TaskLists;
  readonly timers: Timers;
  readonly ready: TaskQueue<TaskInternals>;
  /** During a run, the ready tasks that were resumed or started in it. They wait for the next. */
  readonly nextRun: TaskQueue<TaskInternals>;
  /** How many runs have begun. */
  private runs = 0;
  private isRunning = false;
  /** What `now` last returned. */
  private lastNow = 0;

  constructor(
    readonly runtime: Runtime,
    readonly label: string,
    every: number,
    private readonly maxResumptions: number,
    private readonly now: () => number,
  ) {
    this.lists = new TaskLists(runtime, label);
    this.timers = new Timers(runtime, every);
    this.ready = new TaskQueue(runtime);
    this.nextRun = new TaskQueue(runtime);
  }

  /**
   * Calls a new task's function, which may be a plain one that returns a generator, and queues it.
   */
  start(task: TaskInternals): void {
    const script = task.script as (self: TaskContext, arg: unknown) => unknown;
    if (String(Reflect.get(script, Symbol.toStringTag)).startsWith("Async")) {
      refuseScript(task, "is async");
    }
    // A plain function may do anything, so the task is live and "running" before it is called.
    this.runtime.allocateSlot(task);
    this.lists.add(task);
    try {
      const generator = script(new TaskContext(task), task.arg);
      if (!isGenerator(generator)) {
        refuseScript(task, `gave ${describe(generator)}, not a generator`);
      }
      task.generator = generator;
    } catch (error) {
      endTask(task, "killed");
      throw error;
    }
    task.dropRequestedWait();
    task.lastRun = this.runs;
    if (task.pendingOutcome === undefined) return task.makeReady();
    const error = unwind(task);
    if (error !== undefined) throw error;
  }

  /** The queue that a task belongs in while it is ready. */
  readyQueueFor(task: TaskInternals): TaskQueue<TaskInternals> {
    return this.isRunning && task.lastRun === this.runs ? this.nextRun : this.ready;
  }

  /** If tasks fail, this throws the first error, but only after the other tasks have run. */
  run(dt: number): void {
    const { timers } = this;
    timers.advance(dt);
    for (let task = timers.firstExpired(); task !== undefined; task = timers.firstExpired()) {
      task.wake();
    }
    if (this.ready.root === 0) return;
    this.runs++;
    this.isRunning = true;
    try {
      this.runReadyTasks();
    } finally {
      this.isRunning = false;
      this.ready.meld(this.nextRun.root);
      this.nextRun.root = 0;
    }
  }

  private runReadyTasks(): void {
    let firstError: Error | undefined;
    this.chargeTime(undefined);
    for (let i = 0; i < this.maxResumptions && this.ready.root !== 0; i++) {
      const task = this.runtime.at(this.ready.root);
      task.dequeue();
      task.lastRun = this.runs;
      const error = runTask(task);
      firstError ??= error;
      this.chargeTime(task);
    }
    if (firstError !== undefined) throw firstError;
  }

  /** Calls `now`, and adds the time since its last call to a task's `timeUsed`. */
  private chargeTime(task: TaskInternals | undefined): void {
    const instant = this.runtime.core.lock.run(this.now);
    if (!Number.isFinite(instant)) {
      refuse(`The result of the now option of ${this.label}`, "a finite number", instant);
    }
    if (task !== undefined) task.timeUsed += instant - this.lastNow;
    this.lastNow = instant;
  }
}

function isGenerator(value: unknown): value is Generator<unknown, unknown, unknown> {
  if (!isObject(value) || Symbol.asyncIterator in value) return false;
  const { next, return: close, throw: raise } = value as Record<string, unknown>;
  return typeof next === "function" && typeof close === "function" && typeof raise === "function";
}

/** Throws unless `script` is a function, with a hint if the user has called it by mistake. */
export function checkScript(what: string, script: unknown): void {
  if (isGenerator(script)) {
    const remedy =
      "Pass it without calling it, as in tasks.start(entity, patrol, { arg }). " +
      "It is called as patrol(self, arg).";
    refuse(what, "a function", script, remedy);
  }
  checkFunction(what, script);
}

function refuseScript(task: TaskInternals, fault: string): never {
  fail(
    "INVALID_ARGUMENT",
    `The function of task ${task.title} ${fault}. Write it as function* (self), without async.`,
  );
}

/**
 * The `scripts` option: the functions of restarting tasks, by the names that saves know them by.
 */
export type Scripts = ReadonlyMap<string, TaskInternals["script"]>;

/** Checks the `scripts` option, and returns it as a map. */
export function scriptsIn(label: string, scripts: unknown): Scripts {
  if (!isObject(scripts) || Symbol.iterator in scripts) {
    refuse(`The scripts option of ${label}`, "an object such as { patrol }", scripts);
  }
  const byName: Scripts = new Map(Object.entries(scripts));
  for (const [name, script] of byName) checkScript(`Script ${describe(name)} of ${label}`, script);
  return byName;
}
