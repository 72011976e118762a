import { refuse } from "../base/arguments.js";
import type { Kernel } from "./runtime.js";
import { wake, withdraw } from "./moves.js";
import { Queue } from "./queue.js";
import type { TaskRecord } from "./task-internals.js";
import { Roster } from "./task-lists.js";
import { Timers } from "./timers.js";
import { takeTurn } from "./turn.js";

/** The inside of a `Tasks`. In one run, each task has one turn at most. */
export class Scheduler {
  readonly roster: Roster;
  readonly timers: Timers;
  readonly ready: Queue;
  /** During a run, the ready tasks that have had their turn in it, or were started in it. */
  readonly later: Queue;
  /** How many runs have begun. */
  runs = 0;
  private isRunning = false;
  /** What `now` said last. */
  private instant = 0;

  constructor(
    readonly kernel: Kernel,
    readonly label: string,
    every: number,
    private readonly maxResumptions: number,
    private readonly now: () => number,
  ) {
    this.roster = new Roster(kernel, label);
    this.timers = new Timers(kernel, every);
    this.ready = new Queue(kernel);
    this.later = new Queue(kernel);
  }

  /** Where a task belongs while it is ready. */
  queueFor(task: TaskRecord): Queue {
    return this.isRunning && task.lastRun === this.runs ? this.later : this.ready;
  }

  /** Throws the first failure, once the other tasks have had their turns. */
  run(dt: number): void {
    const { timers } = this;
    timers.advance(dt);
    for (let task = timers.due(); task !== undefined; task = timers.due()) wake(task);
    if (this.ready.root === 0) return;
    this.runs++;
    this.isRunning = true;
    try {
      this.giveTurns();
    } finally {
      this.isRunning = false;
      this.ready.absorb(this.later.root);
      this.later.root = 0;
    }
  }

  private giveTurns(): void {
    let first: Error | undefined;
    this.charge(undefined);
    for (let i = 0; i < this.maxResumptions && this.ready.root !== 0; i++) {
      const task = this.kernel.at(this.ready.root);
      withdraw(task);
      task.lastRun = this.runs;
      const error = takeTurn(task);
      first ??= error;
      this.charge(task);
    }
    if (first !== undefined) throw first;
  }

  /** Reads the clock, and charges a task for the time since it was last read. */
  private charge(task: TaskRecord | undefined): void {
    const instant = this.kernel.core.lock.run(this.now);
    if (!Number.isFinite(instant)) {
      refuse(`The result of the now option of ${this.label}`, "a finite number", instant);
    }
    if (task !== undefined) task.timeUsed += instant - this.instant;
    this.instant = instant;
  }
}
