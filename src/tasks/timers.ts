import type { Kernel } from "./runtime.js";
import type { TaskRecord } from "./task-internals.js";

/** A wait may end early by this share of itself, since it or `dt` may have been through an `f32`. */
const SLACK = 2 ** -23;
const MAX_SLACK = 0.001;

/**
 * The sleeps and time-outs of one scheduler. Their clock follows `world.time`, but carries the
 * rounding error of each step into the next, so that sixty sixtieths are a second at any age.
 */
export class Timers {
  root = 0;
  private time = 0;
  private carry = 0;
  /** What `world.time` was when the clock last advanced. */
  private worldTime: number;
  /** What the clock would have said, had it advanced, when the latest restore began. */
  private pausedAt = 0;

  /** `every` is the number of steps that one `dt` spans. */
  constructor(
    private readonly kernel: Kernel,
    private readonly every: number,
  ) {
    this.worldTime = kernel.core.schedule.time;
  }

  advance(dt: number): void {
    const worldTime = this.kernel.core.schedule.time;
    const passed = worldTime - this.worldTime;
    // More than rounding can explain means that the system has missed a turn.
    const hasMissed = passed - dt > 2 * this.every * Number.EPSILON * worldTime;
    const gain = (hasMissed ? passed : dt) + this.carry;
    const time = this.time + gain;
    this.carry = gain - (time - this.time);
    this.time = time;
    this.worldTime = worldTime;
  }

  /** Sets a task's timer to its `timeout`, unless that is for ever. */
  set(task: TaskRecord): void {
    const { timeout, slot } = task;
    if (timeout === Infinity) return;
    const { timers } = this.kernel;
    const end = this.time + (timeout - Math.min(timeout * SLACK, MAX_SLACK));
    timers.heapKeys[2 * slot] = end * (1 - 4 * Number.EPSILON);
    timers.heapKeys[2 * slot + 1] = ++this.kernel.turns;
    this.root = timers.meld(this.root, slot);
    task.hasTimer = true;
  }

  /** Amortised O(log n). */
  clear(task: TaskRecord): void {
    if (task.hasTimer) this.root = this.kernel.timers.unlink(this.root, task.slot);
    task.hasTimer = false;
  }

  /** Writes the clock's time, its rounding error, and what `world.time` was when it last advanced. */
  copyClock(out: Float64Array): void {
    out[0] = this.time;
    out[1] = this.carry;
    out[2] = this.worldTime;
  }

  /** Call before `world.time` jumps, and `setClock` afterwards. */
  pause(): void {
    this.pausedAt = this.time + (this.kernel.core.schedule.time - this.worldTime);
  }

  /**
   * Takes what `copyClock` wrote, in which a last time of NaN means now. The timers of `tasks` keep
   * the time that they had left.
   */
  setClock(clock: Float64Array, tasks: readonly TaskRecord[]): void {
    const { core, timers } = this.kernel;
    this.time = clock[0];
    this.carry = clock[1];
    this.worldTime = Number.isNaN(clock[2]) ? core.schedule.time : clock[2];
    const jump = this.time + (core.schedule.time - this.worldTime) - this.pausedAt;
    for (let i = 0; i < tasks.length; i++) {
      const { hasTimer, slot } = tasks[i];
      if (!hasTimer) continue;
      // Linked anew, since rounding may make two ends equal.
      const rest = timers.unlink(this.root, slot);
      timers.heapKeys[2 * slot] += jump;
      this.root = timers.meld(rest, slot);
    }
  }

  /** The first task whose time is up. */
  due(): TaskRecord | undefined {
    const { kernel, root } = this;
    return root !== 0 && kernel.timers.heapKeys[2 * root] <= this.time
      ? kernel.at(root)
      : undefined;
  }
}
