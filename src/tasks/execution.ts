/** The ways in which a task ends. Those that can fail it return the error to report. */
import { blame } from "../base/blame.js";
import { TaskInterrupt } from "./interrupt.js";
import { withdraw } from "./moves.js";
import type { Outcome, TaskRecord } from "./task-internals.js";

/**
 * A cancel from `finally` blocks nested this deep waits for the innermost to end, so that a chain of
 * any length fits on the call stack. It is deeper than destroys nest, which put themselves off.
 */
const MAX_DEPTH = 128;
/** A generator can refuse to return for ever, by a `continue` in a `finally`. */
const MAX_RETURNS = 10_000;

/** Ends a running task, and passes on what it holds. */
export function finish(task: TaskRecord, outcome: Outcome): void {
  const { kernel, roster } = task.scheduler;
  task.dropRequest();
  while (task.held !== undefined) task.held.release(task);
  roster.remove(task);
  kernel.dismiss(task);
  task.status = outcome;
  task.isSuspended = false;
  task.generator = task.interrupt = undefined;
  task.exit?.open();
}

/** Ends a running task whose code has thrown. */
export function finishThrown(task: TaskRecord, thrown: unknown): Error | undefined {
  if (thrown instanceof TaskInterrupt) {
    finish(task, task.ending ?? "cancelled");
    return undefined;
  }
  task.error = thrown;
  finish(task, "failed");
  return blame(thrown, `Task ${task.title}`, "TASK_FAILED");
}

/**
 * Ends a running task that has an `ending`, and whose generator is at rest. With a `fault`, it
 * fails. A `yield` in a `finally` block ends that block, and those around it still run.
 */
export function unwind(task: TaskRecord, fault?: Error): Error | undefined {
  try {
    for (let i = 0; i < MAX_RETURNS && task.ending !== "killed"; i++) {
      task.dropRequest();
      if (task.generator?.return(undefined).done !== false) break;
    }
  } catch (thrown) {
    return finishThrown(task, fault ?? thrown);
  }
  if (fault !== undefined) return finishThrown(task, fault);
  finish(task, task.ending ?? "cancelled");
  return undefined;
}

/** Ends a live task now or, if its code is running, as soon as that gives way. */
export function end(task: TaskRecord, ending: "cancelled" | "killed"): Error | undefined {
  if (task.ending !== "killed") task.ending = ending;
  if (task.status === "running") return undefined;
  withdraw(task);
  if (ending === "killed") return unwind(task);
  const { kernel } = task.scheduler;
  const { postponed } = kernel;
  if (kernel.depth === MAX_DEPTH) {
    postponed.push(task.slot);
    return undefined;
  }
  kernel.depth++;
  // As in any callback, a number that is freed is not reused, so `self.entity` names no stranger.
  kernel.core.entities.hold();
  try {
    let first = unwind(task);
    for (let i = 0; i < postponed.top; i++) {
      const error = unwind(kernel.at(postponed.items[i]));
      first ??= error;
    }
    return first;
  } finally {
    postponed.top = 0;
    kernel.depth--;
    kernel.core.entities.release();
  }
}
