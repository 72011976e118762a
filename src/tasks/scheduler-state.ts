/**
 * How snapshots, restores and loads treat tasks. A generator cannot be copied, so a restore cancels
 * every task but the cosmetic ones, and then starts afresh those that have `rewind: "restart"`.
 */
import { DeferredError, fail } from "../base/errors.js";
import { copyData, isStrictData } from "../base/plain-data.js";
import type { StateHolder, StateStream } from "../base/state-stream.js";
import { NONE, type Entity } from "../world/entities/entity.js";
import { checkScheduler } from "./check.js";
import { terminate } from "./execution.js";
import type { Scheduler, Scripts } from "./scheduler.js";
import { TaskInternals, type Runtime } from "./task-internals.js";
import { facadeOf } from "./task.js";

/** What a snapshot or a save keeps of a task, in order to start it afresh. */
export interface Restart {
  readonly entity: Entity;
  readonly name: string;
  readonly script: TaskInternals["script"];
  /** If the task's `arg` is plain data, this is a copy that no task can change. */
  readonly arg: unknown;
  readonly isArgPlain: boolean;
  readonly priority: number;
  readonly flags: number;
  readonly isSuspended: boolean;
}

const NO_RESTARTS: readonly Restart[] = [];

/**
 * The state of a `Tasks`: its clock and its restarting tasks. A load first builds its state on
 * trial and then undoes the trial, but a cancellation cannot be undone. So new state is only
 * pending here, and replaces the live tasks and clock at the end of the restore or load.
 */
export class SchedulerState implements StateHolder {
  /** Whether `clock` and `restarts` are waiting to replace the live state. If not, ignore them. */
  isPending = false;
  /** The three numbers that `Timers.copyClock` writes. */
  readonly clock = new Float64Array(3);
  restarts = NO_RESTARTS;

  constructor(
    readonly name: string,
    readonly scheduler: Scheduler,
    readonly scripts: Scripts,
  ) {}

  transferState(stream: StateStream): void {
    const { runtime, lists, timers } = this.scheduler;
    const isLive = !stream.isRestoring && !this.isPending;
    // `commitPending` rebuilds the owners. They are transferred only so that a trial can be undone.
    lists.owners.transferState(stream);
    if (isLive) timers.copyClock(this.clock);
    stream.array(this.clock, this.clock.length);
    const restarts = stream.reference(isLive ? this.liveRestarts() : this.restarts);
    if (!stream.isRestoring) return;
    // Undoing a load's trial is not a restore of the world, and leaves nothing pending.
    this.isPending = runtime.core.isRestoring;
    this.restarts = this.isPending ? restarts : NO_RESTARTS;
  }

  reset(): void {
    this.scheduler.lists.owners.clear();
    this.isPending = true;
    this.restarts = NO_RESTARTS;
    // `setClock` takes NaN for whatever `world.time` is once the load is done.
    this.clock.fill(0)[2] = NaN;
  }

  checkRewindable(): void {
    this.checkRewindOptions("NOT_REWINDABLE", "take a snapshot");
  }

  /** Throws for the first live task that was started with no `rewind` option. */
  checkRewindOptions(code: "NOT_REWINDABLE" | "NOT_SAVEABLE", action: string): void {
    const { label, lists } = this.scheduler;
    for (let i = 0, tasks = lists.toArray(); i < tasks.length; i++) {
      if (tasks[i].rewind !== undefined) continue;
      fail(
        code,
        `Cannot ${action}: task ${tasks[i].title} is live in ${label}, and a generator cannot be ` +
          `copied. Start it with { rewind: "restart" } or { rewind: "cosmetic" }, or let it end first.`,
      );
    }
  }

  /** Describes each live task that a restore to this moment would restart. */
  liveRestarts(): readonly Restart[] {
    const tasks = this.scheduler.lists.toArray();
    return tasks.length === 0 ? NO_RESTARTS : tasks.filter(isRestarting).map(captureRestart);
  }

  /** Cancels the tasks that do not outlive a restore. The world still has its old data. */
  cancelForRestore(errors: DeferredError): void {
    const { lists, timers } = this.scheduler;
    timers.pause();
    for (let i = 0, tasks = lists.toArray(); i < tasks.length; i++) {
      if (tasks[i].isDone || !tasks[i].isCancelledByRestore()) continue;
      const error = terminate(tasks[i], "cancelled");
      if (error !== undefined) errors.keep(error);
    }
  }

  /** Sets the restored clock, and fits the surviving cosmetic tasks to it. It runs no user code. */
  commitPending(): void {
    const { lists, timers } = this.scheduler;
    const { owners } = lists;
    const tasks = lists.toArray();
    this.isPending = false;
    timers.setClock(this.clock, tasks);
    // No query can name `owners`, so the journal need not hear of these changes.
    owners.clear();
    for (let i = 0; i < tasks.length; i++) {
      if (tasks[i].isOwned && !owners.has(tasks[i].entity)) owners.addUnjournaled(tasks[i].entity);
    }
  }

  /** Starts the restored tasks afresh, and keeps whatever their functions throw in `errors`. */
  restartTasks(errors: DeferredError): void {
    const { restarts } = this;
    this.restarts = NO_RESTARTS;
    for (let i = 0; i < restarts.length; i++) {
      try {
        restartTask(this.scheduler, restarts[i]);
      } catch (error) {
        errors.keep(error);
      }
    }
  }
}

const isRestarting = (task: TaskInternals): boolean =>
  task.rewind === "restart" && task.pendingOutcome === undefined;

/** Copies an `arg` that is known to be plain data, so this never throws. */
const copyArg = (arg: unknown): unknown => copyData(arg, "A task's arg", "NOT_REWINDABLE");

function captureRestart(task: TaskInternals): Restart {
  const { entity, name, script, priority, isSuspended } = task;
  const isArgPlain = isStrictData(task.arg);
  const arg = isArgPlain ? copyArg(task.arg) : task.arg;
  const flags = task.flags?.value ?? 0;
  return { entity, name, script, arg, isArgPlain, priority, flags, isSuspended };
}

/** A script that is a plain function runs at once, and this throws whatever it throws. */
function restartTask(scheduler: Scheduler, restart: Restart): void {
  const { entity, name, script, priority, flags } = restart;
  // The plain function of a task that was restarted earlier may have destroyed the entity.
  if (entity !== NONE && !scheduler.runtime.core.entities.isAlive(entity)) return;
  const arg = restart.isArgPlain ? copyArg(restart.arg) : restart.arg;
  const task = new TaskInternals(scheduler, entity, name, script, arg, priority, "restart");
  task.isSuspended = restart.isSuspended;
  if (flags !== 0) facadeOf(task).flags.raise(flags);
  scheduler.start(task);
}

/**
 * Each world's states, sorted by name so that restarts do not depend on the order of definition.
 */
const statesByRuntime = /* @__PURE__ */ new WeakMap<Runtime, SchedulerState[]>();

/** Registers a scheduler with its world, which makes it part of snapshots, saves and checks. */
export function registerScheduler(name: string, scheduler: Scheduler, scripts: Scripts): void {
  const { runtime } = scheduler;
  const state = new SchedulerState(name, scheduler, scripts);
  const states = statesByRuntime.get(runtime) ?? subscribeToRestores(runtime);
  states.push(state);
  states.sort((a, b) => (a.name < b.name ? -1 : 1));
  const check = (): void => checkScheduler(scheduler);
  runtime.core.registry.add({ name, state, saved: { kind: "tasks", inner: state }, check });
}

/**
 * Takes all of a world's schedulers through each phase of a restore together, because a task of one
 * may use any other. Returns the list to add their states to.
 */
function subscribeToRestores(runtime: Runtime): SchedulerState[] {
  const { core } = runtime;
  const states: SchedulerState[] = [];
  const errors = new DeferredError();
  const restartAll = (): void => {
    for (let i = 0; i < states.length; i++) states[i].restartTasks(errors);
  };
  core.beforeRestore.add((restore) => {
    runtime.pendingRestore = restore;
    for (let i = 0; i < states.length; i++) states[i].cancelForRestore(restore.errors);
  });
  core.afterRestore.add(() => {
    runtime.pendingRestore = undefined;
    for (let i = 0; i < states.length; i++) states[i].commitPending();
    // A script that is a plain function may destroy and spawn. If an entity number were reused, a
    // later task could be started on the wrong entity.
    core.entities.whileHeld(restartAll);
    errors.rethrow();
  });
  statesByRuntime.set(runtime, states);
  return states;
}
