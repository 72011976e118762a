/** What is kept of a task that is to begin again. */
import { isObject, refuse } from "../base/arguments.js";
import { NONE, type Entity } from "../world/entities/entity.js";
import { describe } from "../base/errors.js";
import { checkScript, launch } from "./launch.js";
import { copyData, isStrictData } from "../base/plain-data.js";
import { TaskRecord } from "./task-internals.js";
import type { Scheduler } from "./scheduler.js";

export type Scripts = ReadonlyMap<string, TaskRecord["script"]>;

export interface Restart {
  readonly entity: Entity;
  readonly name: string;
  readonly script: TaskRecord["script"];
  /** If it is plain data, a copy that no task can change. */
  readonly arg: unknown;
  readonly isArgPlain: boolean;
  readonly priority: number;
  readonly flags: number;
  readonly isSuspended: boolean;
}

/** Checks the `scripts` option. */
export function scriptsIn(label: string, scripts: unknown): Scripts {
  if (!isObject(scripts) || Symbol.iterator in scripts) {
    refuse(`The scripts option of ${label}`, "an object such as { patrol }", scripts);
  }
  const byName: Scripts = new Map(Object.entries(scripts));
  for (const [name, script] of byName) checkScript(`Script ${describe(name)} of ${label}`, script);
  return byName;
}

export const isRestarting = (task: TaskRecord): boolean =>
  task.rewind === "restart" && task.ending === undefined;

/** Copies an `arg` that is known to be plain data, so this never throws. */
const copyArg = (arg: unknown): unknown => copyData(arg, "A task's arg", "NOT_REWINDABLE");

export function restartOf(task: TaskRecord): Restart {
  const { entity, name, script, priority, isSuspended } = task;
  const isArgPlain = isStrictData(task.arg);
  const arg = isArgPlain ? copyArg(task.arg) : task.arg;
  const flags = task.flags?.value ?? 0;
  return { entity, name, script, arg, isArgPlain, priority, flags, isSuspended };
}

/** Throws what the script throws, if that is a plain function. */
export function startAgain(scheduler: Scheduler, restart: Restart): void {
  const { entity, name, script, priority, flags } = restart;
  // The plain function of an earlier task may have destroyed it.
  if (entity !== NONE && !scheduler.kernel.core.entities.isAlive(entity)) return;
  const arg = restart.isArgPlain ? copyArg(restart.arg) : restart.arg;
  const record = new TaskRecord(scheduler, entity, name, script, arg, priority, "restart");
  record.isSuspended = restart.isSuspended;
  if (flags !== 0) record.task.flags.raise(flags);
  launch(record);
}
