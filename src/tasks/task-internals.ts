/** The state of one task, and how it moves between queues. Nothing here runs a user's code. */
import { NONE, type Entity } from "../world/entities/entity.js";
import { TaskQueue, TaskRuntime, type RuntimeContext } from "./runtime.js";

export type Runtime = TaskRuntime<TaskInternals>;

/** How a task ended. */
export type Outcome = "finished" | "failed" | "cancelled" | "killed";

/** What a task needs of the scheduler that runs it. */
export interface TaskScheduler {
  readonly runtime: Runtime;
  readonly timers: Record<"set" | "clear", (task: TaskInternals) => void>;
  readonly lists: Record<"remove" | "disown", (task: TaskInternals) => void>;
  readyQueueFor(task: TaskInternals): TaskQueue<TaskInternals>;
}

/** The tasks that wait for one thing: some flags, a mutex, or the end of another task. */
export abstract class WaitQueue extends TaskQueue<TaskInternals> {
  /** How messages name what is waited for. */
  abstract readonly label: string;
  /** What a wait returns when it times out. */
  abstract readonly timeoutValue: 0 | false;
  /** In a mutex, the task that holds it. That task inherits the priority of those that wait. */
  owner: TaskInternals | undefined = undefined;

  /**
   * If a task need not wait, gives it what it asks for, sets its `resumeValue`, and returns true.
   */
  abstract tryGrant(task: TaskInternals): boolean;

  /** The only task that can end the wait, or `undefined` if anything can. */
  blocker(): TaskInternals | undefined {
    return this.owner;
  }
}

/** The internals of a `TaskMutex`: its owner, and the tasks that wait for it. */
export class MutexInternals extends WaitQueue {
  readonly timeoutValue = false;
  nextHeld: MutexInternals | undefined = undefined;

  constructor(
    runtime: Runtime,
    readonly label: string,
  ) {
    super(runtime);
  }

  tryGrant(task: TaskInternals): boolean {
    if (this.owner !== undefined) return false;
    this.owner = task;
    this.nextHeld = task.held;
    task.held = this;
    task.resumeValue = task.hasAcquired = true;
    return true;
  }

  /**
   * Passes it from `owner` to the first task that waits, if any. O(the mutexes that `owner` holds).
   */
  release(owner: TaskInternals): void {
    if (owner.held === this) owner.held = this.nextHeld;
    else {
      let previous = owner.held as MutexInternals;
      while (previous.nextHeld !== this) previous = previous.nextHeld as MutexInternals;
      previous.nextHeld = this.nextHeld;
    }
    this.owner = this.nextHeld = undefined;
    const waiter = this.first();
    if (waiter === undefined) return;
    // The new owner has no priority to inherit, because none of the tasks that still wait outranks
    // it.
    waiter.wake();
    this.tryGrant(waiter);
    updatePriority(owner);
  }
}

/** The internals of a `Task`. A real-time kernel would call this the task control block. */
export class TaskInternals {
  /** Its node in the runtime's heaps and its scheduler's lists, or 0 once it is done. */
  slot = 0;
  /** How many tasks its scheduler had started before it. */
  startOrder = 0;
  /**
   * A task is also "running" while its function is first called, and while it is being cancelled.
   */
  status: "ready" | "running" | "sleeping" | "waiting" | Outcome = "running";
  /** A suspended task keeps its status and goes on waiting, but is in no ready queue. */
  isSuspended = false;
  /** Whether it is in its entity's list of tasks. */
  isOwned = false;
  priority: number;
  effectivePriority: number;
  /** The number of the scheduler's run in which it was started, or last resumed. */
  lastRun = 0;
  resumptions = 0;
  timeUsed = 0;
  generator: Generator<unknown, unknown, unknown> | undefined = undefined;

  /** The name of the `TaskContext` method that has asked for a wait, until that wait is yielded. */
  requestedWait: string | undefined = undefined;
  /** What the requested or current wait is for. A sleep has nothing here. */
  awaited: WaitQueue | undefined = undefined;
  /** How long that wait may last. */
  timeout = Infinity;
  hasTimer = false;
  // These three describe a wait for flags.
  mask = 0;
  needsAll = false;
  consumes = false;
  /** What its `yield` will return. */
  resumeValue: number | boolean | undefined = undefined;
  /**
   * Whether it has been given a mutex or has consumed flags. It must learn so before any interrupt.
   */
  hasAcquired = false;
  /** The `TaskInterrupt` to throw into it when it is next resumed. */
  interrupt: Error | undefined = undefined;
  /** Set by `cancel` and `kill`. It ends in this way as soon as its code is not running. */
  pendingOutcome: "cancelled" | "killed" | undefined = undefined;
  /** The mutex that it locked last. The others that it holds are linked from that one. */
  held: MutexInternals | undefined = undefined;
  result: unknown = undefined;
  error: unknown = undefined;
  readonly wait = new WaitIterator();

  // The files above this one make these three when they first need them.
  /** The tasks that wait for it to end. */
  joiners: WaitQueue | undefined = undefined;
  /** Its own `Flags`. */
  flags: { readonly value: number } | undefined = undefined;
  /** The `Task` that users hold. Get it with `facadeOf`. */
  facade: object | undefined = undefined;

  /** `script` and `arg` are kept so that a restore can start the task afresh. */
  constructor(
    readonly scheduler: TaskScheduler,
    public entity: Entity,
    readonly name: string,
    readonly script: (self: never, arg: never) => unknown,
    readonly arg: unknown,
    priority: number,
    readonly rewind: "restart" | "cosmetic" | undefined,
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

  /** Whether a restore or load is under way that this task may not outlive. */
  isCancelledByRestore(): boolean {
    const { core, pendingRestore } = this.scheduler.runtime;
    if (!core.isRestoring) return false;
    if (this.rewind !== "cosmetic") return true;
    return this.entity !== NONE && pendingRestore?.survives(this.entity) !== true;
  }

  /** The queue that it belongs in, given its status. */
  queue(): TaskQueue<TaskInternals> | undefined {
    const { status } = this;
    if (status === "waiting") return this.awaited;
    return status === "ready" && !this.isSuspended ? this.scheduler.readyQueueFor(this) : undefined;
  }

  /** Makes it ready. It must be in no queue. */
  makeReady(): void {
    this.status = "ready";
    this.queue()?.push(this);
  }

  /** Takes it out of its queue, clears its timer, and leaves it "running". */
  dequeue(): void {
    const mutexOwner = this.awaited?.owner;
    this.queue()?.unlink(this);
    this.scheduler.timers.clear(this);
    this.awaited = undefined;
    this.status = "running";
    updatePriority(mutexOwner);
  }

  /** Ends its sleep or wait. */
  wake(): void {
    this.dequeue();
    this.makeReady();
  }

  /** Begins the wait that it has just yielded. Returns false if that wait is over already. */
  beginWait(): boolean {
    const { awaited } = this;
    this.resumeValue = awaited?.timeoutValue;
    if (awaited !== undefined && (awaited.tryGrant(this) || this.timeout === 0)) {
      this.awaited = undefined;
      return false;
    }
    this.status = awaited === undefined ? "sleeping" : "waiting";
    this.scheduler.timers.set(this);
    awaited?.push(this);
    updatePriority(awaited?.owner);
    return true;
  }

  /** Forgets a wait that it has asked for and has not begun. */
  dropRequestedWait(): void {
    this.requestedWait = this.awaited = undefined;
  }

  /**
   * The highest of its own priority and those of the tasks that wait for its mutexes. O(mutexes).
   */
  inheritedPriority(): number {
    let { priority } = this;
    for (let mutex = this.held; mutex !== undefined; mutex = mutex.nextHeld) {
      priority = Math.max(priority, mutex.first()?.effectivePriority ?? priority);
    }
    return priority;
  }
}

/**
 * Brings a task's effective priority up to date. If that changes while the task waits for a mutex,
 * the owner of the mutex is updated too, and so on along the chain. This is priority inheritance.
 */
export function updatePriority(task: TaskInternals | undefined): void {
  while (task !== undefined) {
    const priority = task.inheritedPriority();
    if (priority === task.effectivePriority) return;
    task.effectivePriority = priority;
    const queue = task.queue();
    queue?.unlink(task);
    queue?.link(task);
    task = task.status === "waiting" ? task.awaited?.owner : undefined;
  }
}

/**
 * The object that every wait of one task returns. Under `yield*` it yields itself, so the scheduler
 * receives the same value with the star as without. It then returns what the task is resumed with.
 */
class WaitIterator {
  // It is its own iterator and its own result, so that waiting allocates nothing.
  done = true;
  value: unknown = undefined;

  [Symbol.iterator](): this {
    this.done = true;
    return this;
  }

  next(resumeValue: unknown): this {
    this.done = !this.done;
    this.value = this.done ? resumeValue : this;
    return this;
  }

  throw(error: unknown): never {
    throw error;
  }
}

const runtimes = /* @__PURE__ */ new WeakMap<RuntimeContext, Runtime>();

/** A world's runtime. It is made on first use, so that a world with no tasks has none. */
export function runtimeOf(core: RuntimeContext): Runtime {
  const runtime = runtimes.get(core) ?? new TaskRuntime(core);
  runtimes.set(core, runtime);
  return runtime;
}
