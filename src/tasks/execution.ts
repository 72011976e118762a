/**
 * Runs a task's generator, and ends the task. A function here that can make a task fail returns the
 * error instead of throwing it, so that its caller can deal with the other tasks first.
 */
import { blame } from "../base/blame.js";
import { describe, HookworkError } from "../base/errors.js";
import type { Outcome, TaskInternals } from "./task-internals.js";

/** A turn ends after this many waits that were over at once, so that polling cannot hang a step. */
const MAX_IMMEDIATE_WAITS = 1000;
/**
 * A `finally` block may cancel another task. At this depth of nesting, that task unwinds only after
 * the innermost block has ended, so that a chain of any length fits on the call stack. The limit is
 * higher than the depth at which destroys postpone themselves.
 */
const MAX_CANCEL_DEPTH = 128;
/** A generator can refuse to return for ever, by a `continue` in a `finally`. */
const MAX_RETURNS = 10_000;

/**
 * What `task.interrupt(reason)` throws into a task. A task that does not catch it ends "cancelled".
 */
export class TaskInterrupt extends Error {
  /** The name of the class. */
  override readonly name = "TaskInterrupt";
  /** What was passed to `task.interrupt`. */
  readonly reason: unknown;

  /** Makes one as `task.interrupt` does. */
  constructor(reason?: unknown) {
    super(`The task was interrupted${typeof reason === "string" ? `: ${reason}` : "."}`);
    this.reason = reason;
  }
}

/** The error for a wait that was asked for and never yielded. `method` is the one that asked. */
export const forgottenWaitError = (method: string): HookworkError =>
  new HookworkError(
    "INVALID_YIELD",
    `self.${method}() was called but not yielded. Write yield* self.${method}(...).`,
  );

/** Gives a dequeued task a turn: runs it until it has to wait, does a bare `yield`, or ends. */
export function runTask(task: TaskInternals): Error | undefined {
  task.resumptions++;
  for (let waits = 1; ; waits++) {
    let step: IteratorResult<unknown, unknown>;
    try {
      step = resume(task);
    } catch (thrown) {
      return endWithError(task, thrown);
    }
    if (step.done === true) return endWithResult(task, step.value);
    if (task.pendingOutcome !== undefined) return unwind(task);
    const { requestedWait } = task;
    if (step.value !== (requestedWait === undefined ? undefined : task.wait)) {
      task.pendingOutcome = "cancelled";
      return unwind(task, invalidYieldError(task, step.value));
    }
    task.requestedWait = undefined;
    // An interrupt that is pending ends the wait before it has begun.
    if (task.interrupt !== undefined) task.dropRequestedWait();
    else if (requestedWait === undefined) break;
    else if (task.beginWait()) return undefined;
    if (task.isSuspended || waits === MAX_IMMEDIATE_WAITS) break;
  }
  task.makeReady();
  return undefined;
}

function resume(task: TaskInternals): IteratorResult<unknown, unknown> {
  const { resumeValue, interrupt, hasAcquired } = task;
  const generator = task.generator as Generator<unknown, unknown, unknown>;
  task.resumeValue = undefined;
  task.hasAcquired = false;
  if (interrupt === undefined || hasAcquired) return generator.next(resumeValue);
  task.interrupt = undefined;
  return generator.throw(interrupt);
}

function invalidYieldError(task: TaskInternals, yielded: unknown): HookworkError {
  if (task.requestedWait !== undefined) return forgottenWaitError(task.requestedWait);
  const what = yielded === task.wait ? "a wait that is over" : describe(yielded);
  return new HookworkError(
    "INVALID_YIELD",
    `It yielded ${what}. Yield nothing, or a new wait such as self.sleep(1); ` +
      `run another generator with yield*.`,
  );
}

/** Cancels or kills a live task. If its code is running, it ends when that code next yields. */
export function terminate(task: TaskInternals, outcome: "cancelled" | "killed"): Error | undefined {
  if (task.pendingOutcome !== "killed") task.pendingOutcome = outcome;
  if (task.status === "running") return undefined;
  task.dequeue();
  if (outcome === "killed") return unwind(task);
  const { runtime } = task.scheduler;
  if (runtime.cancelDepth === MAX_CANCEL_DEPTH) {
    runtime.postponed.push(task.slot);
    return undefined;
  }
  // As in any callback, no entity number is reused, so `self.entity` cannot come to mean another.
  return runtime.core.entities.whileHeld(unwindWithPostponed, task);
}

/** Unwinds a task, and then the tasks whose cancellation its `finally` blocks had to postpone. */
function unwindWithPostponed(task: TaskInternals): Error | undefined {
  const { runtime } = task.scheduler;
  const { postponed } = runtime;
  runtime.cancelDepth++;
  try {
    let firstError = unwind(task);
    for (let i = 0; i < postponed.top; i++) {
      const error = unwind(runtime.at(postponed.items[i]));
      firstError ??= error;
    }
    return firstError;
  } finally {
    postponed.top = 0;
    runtime.cancelDepth--;
  }
}

/**
 * Ends a task that has a `pendingOutcome`, is in no queue, and whose generator is paused. Unless it
 * is killed, its `finally` blocks run first. A `yield` in one ends that block, and those around it
 * still run. If `failure` is given, the task fails with that error.
 */
export function unwind(task: TaskInternals, failure?: Error): Error | undefined {
  try {
    for (let i = 0; i < MAX_RETURNS && task.pendingOutcome !== "killed"; i++) {
      task.dropRequestedWait();
      if (task.generator?.return(undefined).done !== false) break;
    }
  } catch (thrown) {
    return endWithError(task, failure ?? thrown);
  }
  if (failure !== undefined) return endWithError(task, failure);
  endTask(task, task.pendingOutcome ?? "cancelled");
  return undefined;
}

/** Ends a task whose code has returned. */
function endWithResult(task: TaskInternals, result: unknown): Error | undefined {
  const { pendingOutcome, requestedWait } = task;
  if (pendingOutcome === undefined) {
    if (requestedWait !== undefined) return endWithError(task, forgottenWaitError(requestedWait));
    task.result = result;
  }
  endTask(task, pendingOutcome ?? "finished");
  return undefined;
}

/** Ends a task whose code has thrown. An interrupt that it did not catch is not a failure. */
function endWithError(task: TaskInternals, thrown: unknown): Error | undefined {
  if (thrown instanceof TaskInterrupt) {
    endTask(task, task.pendingOutcome ?? "cancelled");
    return undefined;
  }
  task.error = thrown;
  endTask(task, "failed");
  return blame(thrown, `Task ${task.title}`, "TASK_FAILED");
}

/**
 * The last step of every task, which must be in no queue. It releases the task's mutexes and its
 * slot, and wakes the tasks that have joined it.
 */
export function endTask(task: TaskInternals, outcome: Outcome): void {
  const { scheduler, joiners } = task;
  task.dropRequestedWait();
  while (task.held !== undefined) task.held.release(task);
  scheduler.lists.remove(task);
  scheduler.runtime.freeSlot(task);
  task.status = outcome;
  task.isSuspended = false;
  task.generator = task.interrupt = undefined;
  if (joiners === undefined) return;
  for (let joiner = joiners.first(); joiner !== undefined; joiner = joiners.first()) {
    joiners.tryGrant(joiner);
    joiner.wake();
  }
}
