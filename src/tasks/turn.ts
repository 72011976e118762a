import { describe, HookworkError } from "../base/errors.js";
import { finish, finishThrown, unwind } from "./execution.js";
import { beginWait, makeReady } from "./moves.js";
import type { TaskRecord } from "./task-internals.js";

/** A turn ends after this many waits that were over at once, so that polling cannot hang a step. */
const MAX_PASSES = 1000;

/** The error of a wait that was asked for and never yielded. */
export const forgottenWait = (request: string): HookworkError =>
  new HookworkError(
    "INVALID_YIELD",
    `self.${request}() was called but not yielded. Write yield* self.${request}(...).`,
  );

/** Runs a "running" task until it gives way or ends. Returns the error to report, if it fails. */
export function takeTurn(task: TaskRecord): Error | undefined {
  task.resumptions++;
  for (let passes = 1; ; passes++) {
    let step: IteratorResult<unknown, unknown>;
    try {
      step = resume(task);
    } catch (thrown) {
      return finishThrown(task, thrown);
    }
    if (step.done === true) return finishReturned(task, step.value);
    if (task.ending !== undefined) return unwind(task);
    const { request } = task;
    if (step.value !== (request === undefined ? undefined : task.wait)) {
      task.ending = "cancelled";
      return unwind(
        task,
        request === undefined ? strayYield(task, step.value) : forgottenWait(request),
      );
    }
    task.request = undefined;
    if (task.interrupt !== undefined) task.dropRequest();
    else if (request === undefined) break;
    else if (beginWait(task)) return undefined;
    if (task.isSuspended || passes === MAX_PASSES) break;
  }
  makeReady(task);
  return undefined;
}

function resume(task: TaskRecord): IteratorResult<unknown, unknown> {
  const { answer, interrupt, isServed } = task;
  const generator = task.generator as Generator<unknown, unknown, unknown>;
  task.answer = undefined;
  task.isServed = false;
  if (interrupt === undefined || isServed) return generator.next(answer);
  task.interrupt = undefined;
  return generator.throw(interrupt);
}

function finishReturned(task: TaskRecord, result: unknown): Error | undefined {
  if (task.ending === undefined) {
    if (task.request !== undefined) return finishThrown(task, forgottenWait(task.request));
    task.result = result;
  }
  finish(task, task.ending ?? "finished");
  return undefined;
}

function strayYield(task: TaskRecord, value: unknown): HookworkError {
  const what = value === task.wait ? "a wait that is over" : describe(value);
  return new HookworkError(
    "INVALID_YIELD",
    `It yielded ${what}. Yield nothing, or a new wait such as self.sleep(1); ` +
      `run another generator with yield*.`,
  );
}
