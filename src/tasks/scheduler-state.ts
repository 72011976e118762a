import { fail, type DeferredError } from "../base/errors.js";
import type { StateHolder, StateStream } from "../base/state-stream.js";
import { end } from "./execution.js";
import { isRestarting, restartOf, startAgain, type Restart, type Scripts } from "./restarts.js";
import type { Scheduler } from "./scheduler.js";

const NO_RESTARTS: readonly Restart[] = [];

/**
 * The state of a `Tasks`: its clock and its restarting tasks. A load resets and adopts on trial, and
 * a cancel cannot be undone, so new state is only staged here until the restore is done.
 */
export class SchedulerState implements StateHolder {
  /** Whether `clock` and `restarts` are to replace what is live. Otherwise they mean nothing. */
  isStaged = false;
  /** As `Timers.copyClock` writes it. */
  readonly clock = new Float64Array(3);
  restarts = NO_RESTARTS;

  constructor(
    readonly name: string,
    readonly scheduler: Scheduler,
    readonly scripts: Scripts,
  ) {}

  transferState(stream: StateStream): void {
    const { kernel, roster, timers } = this.scheduler;
    const isLive = !stream.isRestoring && !this.isStaged;
    // The owners are carried for the sake of a trial, after which they must be as they were.
    roster.owners.transferState(stream);
    if (isLive) timers.copyClock(this.clock);
    stream.array(this.clock, this.clock.length);
    const restarts = stream.reference(isLive ? this.liveRestarts() : this.restarts);
    if (!stream.isRestoring) return;
    this.isStaged = kernel.core.isRestoring;
    this.restarts = this.isStaged ? restarts : NO_RESTARTS;
  }

  reset(): void {
    this.scheduler.roster.owners.clear();
    this.isStaged = true;
    this.restarts = NO_RESTARTS;
    this.clock.fill(0)[2] = NaN;
  }

  checkRewindable(): void {
    this.checkPolicies("NOT_REWINDABLE", "take a snapshot");
  }

  /** Throws for the first live task that has no `rewind`. */
  checkPolicies(code: "NOT_REWINDABLE" | "NOT_SAVEABLE", action: string): void {
    const { label, roster } = this.scheduler;
    for (let i = 0, tasks = roster.list(); i < tasks.length; i++) {
      if (tasks[i].rewind !== undefined) continue;
      fail(
        code,
        `Cannot ${action}: task ${tasks[i].title} is live in ${label}, and a generator cannot be ` +
          `copied. Start it with { rewind: "restart" } or { rewind: "cosmetic" }, or let it end first.`,
      );
    }
  }

  liveRestarts(): readonly Restart[] {
    const tasks = this.scheduler.roster.list();
    return tasks.length === 0 ? NO_RESTARTS : tasks.filter(isRestarting).map(restartOf);
  }

  /** Cancels the tasks that do not outlive the restore, while the old data is there. */
  cancelDoomed(errors: DeferredError): void {
    const { kernel, roster, timers } = this.scheduler;
    timers.pause();
    for (let i = 0, tasks = roster.list(); i < tasks.length; i++) {
      if (tasks[i].isDone || !kernel.isDoomed(tasks[i])) continue;
      const error = end(tasks[i], "cancelled");
      if (error !== undefined) errors.keep(error);
    }
  }

  /** Fits the cosmetic tasks that are left into the restored world. It runs no user code. */
  settle(): void {
    const { roster, timers } = this.scheduler;
    const { owners } = roster;
    const tasks = roster.list();
    this.isStaged = false;
    timers.setClock(this.clock, tasks);
    owners.clear();
    for (let i = 0; i < tasks.length; i++) {
      if (tasks[i].isOwned && !owners.has(tasks[i].entity)) owners.addUnrecorded(tasks[i].entity);
    }
  }

  startStaged(errors: DeferredError): void {
    const { restarts } = this;
    this.restarts = NO_RESTARTS;
    for (let i = 0; i < restarts.length; i++) {
      try {
        startAgain(this.scheduler, restarts[i]);
      } catch (error) {
        errors.keep(error);
      }
    }
  }
}
