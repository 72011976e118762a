import { NONE, type Entity } from "../world/entities/entity.js";
import type { Exit } from "./exit.js";
import type { Flags } from "./flags.js";
import type { TaskInterrupt } from "./interrupt.js";
import type { Lock } from "./lock.js";
import type { WaitQueue } from "./queue.js";
import type { Scheduler } from "./scheduler.js";
import { Task } from "./task.js";
import { Wait } from "./wait.js";

export type Outcome = "finished" | "failed" | "cancelled" | "killed";

export type RewindPolicy = "restart" | "cosmetic";

/** The inside of a task. */
export class TaskRecord {
  /** Its node in the kernel's heaps and the roster's lists, or 0 once it is done. */
  slot = 0;
  /** How many tasks its roster had before it. */
  serial = 0;
  /** A task is also "running" while its function is called, and while it is being cancelled. */
  status: "ready" | "running" | "sleeping" | "waiting" | Outcome = "running";
  /** A suspended task keeps its status and goes on waiting, but is in no ready queue. */
  isSuspended = false;
  /** Whether it is in its entity's list. */
  isOwned = false;
  priority: number;
  effectivePriority: number;
  /** The run of its scheduler in which it started, or last had a turn. */
  lastRun = 0;
  resumptions = 0;
  timeUsed = 0;
  generator: Generator<unknown, unknown, unknown> | undefined = undefined;

  /** The method of its context that has asked for a wait, which it has yet to yield. */
  request: string | undefined = undefined;
  /** What that wait is for, until it ends. A sleep has nothing here. */
  awaited: WaitQueue | undefined = undefined;
  timeout = Infinity;
  hasTimer = false;
  mask = 0;
  needsAll = false;
  consumes = false;
  /** What its `yield` will return. */
  answer: number | boolean | undefined = undefined;
  /** Whether it has been handed a mutex or flags, and must hear so before any interrupt. */
  isServed = false;
  interrupt: TaskInterrupt | undefined = undefined;
  /** How it is to end, as soon as its code gives way. */
  ending: "cancelled" | "killed" | undefined = undefined;
  /** The mutex that it got last, from which the others that it holds are linked. */
  held: Lock | undefined = undefined;
  result: unknown = undefined;
  error: unknown = undefined;

  // These two are made when first needed.
  exit: Exit | undefined = undefined;
  flags: Flags | undefined = undefined;
  readonly wait: Wait = new Wait();
  readonly task: Task = new Task(this);

  /** `script` and `arg` are kept so that the task can be started afresh. */
  constructor(
    readonly scheduler: Scheduler,
    public entity: Entity,
    readonly name: string,
    readonly script: (self: never, arg: never) => unknown,
    readonly arg: unknown,
    priority: number,
    readonly rewind: RewindPolicy | undefined,
  ) {
    this.priority = this.effectivePriority = priority;
  }

  /** How messages name it, after the word "task". */
  get title(): string {
    return `"${this.name}"${this.entity === NONE ? "" : ` of entity ${this.entity}`}`;
  }

  get isDone(): boolean {
    return this.slot === 0;
  }

  /** Forgets a wait that it asked for and has not begun. */
  dropRequest(): void {
    this.request = this.awaited = undefined;
  }
}
