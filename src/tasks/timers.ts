import type { Runtime, TaskInternals } from "./task-internals.js";

/**
 * A wait may end early by this fraction of its length, and by `MAX_SLACK` at most, because that
 * length or `dt` may have been rounded to an `f32`.
 */
const SLACK = 2 ** -23;
const MAX_SLACK = 0.001;

/**
 * The sleeps and time-outs of one scheduler, in a heap by when they expire. Their clock follows
 * `world.time`, but adds the rounding error of each step to the next (Kahan summation), so that
 * sixty steps of 1/60 make a second however long the game has run.
 */
export class Timers {
  /** The slot of the task whose timer expires first, or 0 if there is none. */
  root = 0;
  private time = 0;
  private roundingError = 0;
  /** What `world.time` was when the clock last advanced. */
  private worldTime: number;
  /** The clock's time when the latest restore began, plus the game time that it had yet to add. */
  private pausedAt = 0;

  /** `every` is the number of steps that one `dt` spans. */
  constructor(
    private readonly runtime: Runtime,
    private readonly every: number,
  ) {
    this.worldTime = runtime.core.schedule.time;
  }

  /** Adds `dt` to the clock, or all the game time that has passed if that is more. */
  advance(dt: number): void {
    const worldTime = this.runtime.core.schedule.time;
    const passed = worldTime - this.worldTime;
    // A gap too large for rounding to explain means that the system was skipped in some step.
    const hasMissed = passed - dt > 2 * this.every * Number.EPSILON * worldTime;
    const gain = (hasMissed ? passed : dt) + this.roundingError;
    const time = this.time + gain;
    this.roundingError = gain - (time - this.time);
    this.time = time;
    this.worldTime = worldTime;
  }

  /** Sets a task's timer to its `timeout`, unless that is infinite. */
  set(task: TaskInternals): void {
    const { timeout, slot } = task;
    if (timeout === Infinity) return;
    const { timers } = this.runtime;
    const end = this.time + (timeout - Math.min(timeout * SLACK, MAX_SLACK));
    // The key is a little early, so that rounding in the clock cannot make the wait a step longer.
    timers.heapKeys[2 * slot] = end * (1 - 4 * Number.EPSILON);
    timers.heapKeys[2 * slot + 1] = ++this.runtime.sequence;
    this.root = timers.meld(this.root, slot);
    task.hasTimer = true;
  }

  /** Clears a task's timer, if it has one. Amortised O(log n). */
  clear(task: TaskInternals): void {
    if (task.hasTimer) this.root = this.runtime.timers.unlink(this.root, task.slot);
    task.hasTimer = false;
  }

  /**
   * Writes the clock's time, its rounding error, and what `world.time` was when it last advanced.
   */
  copyClock(out: Float64Array): void {
    out[0] = this.time;
    out[1] = this.roundingError;
    out[2] = this.worldTime;
  }

  /** Call this before a restore changes `world.time`, and call `setClock` afterwards. */
  pause(): void {
    this.pausedAt = this.time + (this.runtime.core.schedule.time - this.worldTime);
  }

  /**
   * Sets the clock from what `copyClock` wrote, where a world time of NaN stands for the present
   * one. The timers of `tasks` keep the time that they had left.
   */
  setClock(clock: Float64Array, tasks: readonly TaskInternals[]): void {
    const { core, timers } = this.runtime;
    this.time = clock[0];
    this.roundingError = clock[1];
    this.worldTime = Number.isNaN(clock[2]) ? core.schedule.time : clock[2];
    const jump = this.time + (core.schedule.time - this.worldTime) - this.pausedAt;
    for (let i = 0; i < tasks.length; i++) {
      const { hasTimer, slot } = tasks[i];
      if (!hasTimer) continue;
      // Each timer is relinked, because rounding may make two keys equal and so change their order.
      const rest = timers.unlink(this.root, slot);
      timers.heapKeys[2 * slot] += jump;
      this.root = timers.meld(rest, slot);
    }
  }

  /** The task whose timer expires first, if that time has come. */
  firstExpired(): TaskInternals | undefined {
    const { runtime, root } = this;
    const hasExpired = root !== 0 && runtime.timers.heapKeys[2 * root] <= this.time;
    return hasExpired ? runtime.at(root) : undefined;
  }
}
