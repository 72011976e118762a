import { checkFunction, isObject, refuse } from "../base/arguments.js";
import { describe, fail } from "../base/errors.js";
import { TaskContext } from "./context.js";
import { finish, unwind } from "./execution.js";
import { makeReady } from "./moves.js";
import type { TaskRecord } from "./task-internals.js";

function isGenerator(value: unknown): value is Generator<unknown, unknown, unknown> {
  if (!isObject(value) || Symbol.asyncIterator in value) return false;
  const { next, return: close, throw: raise } = value as Record<string, unknown>;
  return typeof next === "function" && typeof close === "function" && typeof raise === "function";
}

export function checkScript(what: string, script: unknown): void {
  if (isGenerator(script)) {
    const remedy =
      "Pass it without calling it, as in tasks.start(entity, patrol, { arg }). " +
      "It is called as patrol(self, arg).";
    refuse(what, "a function", script, remedy);
  }
  checkFunction(what, script);
}

function refuseScript(task: TaskRecord, fault: string): never {
  fail(
    "INVALID_ARGUMENT",
    `The function of task ${task.title} ${fault}. Write it as function* (self), without async.`,
  );
}

/** Makes a new task ready. Its function may be a plain one that returns a generator. */
export function launch(task: TaskRecord): void {
  const { scheduler } = task;
  const script = task.script as (self: TaskContext, arg: unknown) => unknown;
  if (String(Reflect.get(script, Symbol.toStringTag)).startsWith("Async")) {
    refuseScript(task, "is async");
  }
  // A plain function may do anything, so by then the task is live, and counts as running.
  scheduler.kernel.admit(task);
  scheduler.roster.add(task);
  try {
    const generator = script(new TaskContext(task), task.arg);
    if (!isGenerator(generator)) refuseScript(task, `gave ${describe(generator)}, not a generator`);
    task.generator = generator;
  } catch (error) {
    finish(task, "killed");
    throw error;
  }
  task.dropRequest();
  task.lastRun = scheduler.runs;
  if (task.ending === undefined) return makeReady(task);
  const error = unwind(task);
  if (error !== undefined) throw error;
}
