import { checkOptions, refuse, refuseForeign } from "../base/arguments.js";
import { fail } from "../base/errors.js";
import { internalsAs } from "../base/internals.js";
import type { Entity } from "../world/entities/entity.js";
import { forgottenWaitError } from "./execution.js";
import { checkMask, FlagGroup, type Flags } from "./flags.js";
import type { TaskMutex } from "./mutex.js";
import { MutexInternals, TaskInternals, WaitQueue } from "./task-internals.js";
import { facadeOf, type Task } from "./task.js";

/** A wait that a task has asked for. Pass it to `yield*` at once, which then gives an `Answer`. */
export interface TaskWait<Answer> {
  /** Only `yield*` should call this. */
  [Symbol.iterator](): Iterator<unknown, Answer, unknown>;
}

/** The options of every wait but `sleep`. */
export interface WaitOptions {
  /** The most game time to wait: for ever by default. With 0 the task polls and never blocks. */
  readonly timeout?: number | undefined;
}

/** The options of `waitAny` and `waitAll`. */
export interface FlagWaitOptions extends WaitOptions {
  /** Whether to lower the flags that end the wait, so that no task behind this one gets them. */
  readonly consume?: boolean | undefined;
}

const WAIT_OPTIONS = ["timeout"];
const FLAG_OPTIONS = ["timeout", "consume"];
const NO_OPTIONS: FlagWaitOptions = {};

const mutexOf = (mutex: TaskMutex): MutexInternals =>
  internalsAs(mutex, MutexInternals) ?? refuse("A mutex", "a TaskMutex", mutex);

function checkDuration(what: string, time: number): void {
  if (typeof time !== "number" || !(time >= 0)) refuse(what, "a number, 0 or more", time);
}

/**
 * The `self` that a task's function is given, and waits with. Each wait costs amortised O(log n).
 */
export class TaskContext {
  readonly #task: TaskInternals;

  /** @internal */
  constructor(task: TaskInternals) {
    this.#task = task;
  }

  /** This task, as `tasks.start` returned it. */
  get task(): Task {
    return facadeOf(this.#task);
  }

  /** The entity that owns the task, or `NONE`. */
  get entity(): Entity {
    return this.#task.entity;
  }

  /** The task's own 32 flags. */
  get flags(): Flags {
    return facadeOf(this.#task).flags;
  }

  /** Waits until `time` of game time has passed, and at least until the next step. */
  sleep(time: number): TaskWait<void> {
    this.#checkCall("sleep");
    checkDuration("The time to sleep", time);
    this.#task.timeout = time;
    return this.#request("sleep", undefined);
  }

  /** Waits until any flag of `mask` is up. Gives those that are, or 0 on a time-out. */
  waitAny(flags: Flags, mask: number, options = NO_OPTIONS): TaskWait<number> {
    return this.#waitForFlags("waitAny", flags, mask, options);
  }

  /** Waits until all the flags of `mask` are up together. Gives them, or 0 on a time-out. */
  waitAll(flags: Flags, mask: number, options = NO_OPTIONS): TaskWait<number> {
    return this.#waitForFlags("waitAll", flags, mask, options);
  }

  /**
   * Waits until the mutex is this task's. Gives false on a time-out. O(the chain of waits ahead).
   * @throws {HookworkError} `DEADLOCK` if its owner is this task, or waits for it.
   */
  lock(mutex: TaskMutex, options: WaitOptions = NO_OPTIONS): TaskWait<boolean> {
    this.#checkCall("lock");
    return this.#waitIn("lock", mutexOf(mutex), options);
  }

  /**
   * Hands the mutex to the waiting task of highest priority. O(the mutexes that this task holds).
   * @throws {HookworkError} `NOT_LOCK_OWNER` if this task does not hold it.
   */
  unlock(mutex: TaskMutex): void {
    const task = this.#task;
    this.#checkCall("unlock");
    const internals = mutexOf(mutex);
    this.#checkSameWorld(internals);
    if (internals.owner !== task) {
      fail(
        "NOT_LOCK_OWNER",
        `Task ${task.title} does not hold ${internals.label}. Unlock it only after lock gave true.`,
      );
    }
    internals.release(task);
  }

  /**
   * Waits until a task is done, in any way. Gives false on a time-out. O(the chain of waits ahead).
   * @throws {HookworkError} `DEADLOCK` if that is this task, or waits for it.
   */
  join(task: Task, options: WaitOptions = NO_OPTIONS): TaskWait<boolean> {
    this.#checkCall("join");
    const other =
      internalsAs(task, TaskInternals) ?? refuse("A task", "the result of tasks.start", task);
    return this.#waitIn("join", (other.joiners ??= new JoinQueue(other)), options);
  }

  #waitForFlags(
    method: string,
    flags: Flags,
    mask: number,
    options: FlagWaitOptions,
  ): TaskWait<number> {
    const task = this.#task;
    this.#checkCall(method);
    const group =
      internalsAs(flags, FlagGroup) ??
      refuse("The flags to wait for", "a TaskFlags, or the flags of a task", flags);
    checkMask(mask);
    if (mask === 0) refuse("The mask of a wait", "one flag or more", mask);
    const consume: unknown = (options as FlagWaitOptions | null)?.consume ?? false;
    if (typeof consume !== "boolean") refuse("The consume option", "a boolean", consume);
    task.mask = mask | 0;
    task.needsAll = method === "waitAll";
    task.consumes = consume;
    return this.#waitIn(method, group, options);
  }

  #waitIn<Answer>(method: string, queue: WaitQueue, options: WaitOptions): TaskWait<Answer> {
    this.#checkSameWorld(queue);
    checkOptions("a wait", options, queue instanceof FlagGroup ? FLAG_OPTIONS : WAIT_OPTIONS);
    const { timeout = Infinity } = options;
    checkDuration("A timeout", timeout);
    if (timeout !== 0) checkDeadlock(this.#task, queue);
    this.#task.timeout = timeout;
    return this.#request(method, queue);
  }

  /** Notes which wait the task asks for. The wait begins only when the task yields the result. */
  #request<Answer>(method: string, queue: WaitQueue | undefined): TaskWait<Answer> {
    this.#task.requestedWait = method;
    this.#task.awaited = queue;
    return this.#task.wait as TaskWait<Answer>;
  }

  /** Throws if the flags, mutex or task belong to another world. */
  #checkSameWorld(queue: WaitQueue): void {
    const { runtime } = this.#task.scheduler;
    if (queue.runtime !== runtime) refuseForeign(queue.label);
  }

  /** Throws unless this task is running, and has yielded the last wait that it asked for. */
  #checkCall(method: string): void {
    const task = this.#task;
    const { requestedWait } = task;
    task.scheduler.runtime.core.lock.check();
    if (task.status !== "running") {
      fail(
        "TASK_NOT_RUNNING",
        `self.${method}() was called for task ${task.title}, which is not running. ` +
          `Each task must use its own context.`,
      );
    }
    if (requestedWait === undefined) return;
    task.dropRequestedWait();
    throw forgottenWaitError(requestedWait);
  }
}

/** The tasks that wait for one task to end. */
class JoinQueue extends WaitQueue {
  readonly timeoutValue = false;

  constructor(private readonly task: TaskInternals) {
    super(task.scheduler.runtime);
  }

  get label(): string {
    return `the end of task ${this.task.title}`;
  }

  tryGrant(joiner: TaskInternals): boolean {
    return (joiner.resumeValue = this.task.isDone);
  }

  override blocker(): TaskInternals {
    return this.task;
  }
}

/** The next link in a chain of waits: what the task that blocks `queue` is itself waiting for. */
function nextInChain(queue: WaitQueue): WaitQueue | undefined {
  const blocker = queue.blocker();
  return blocker?.status === "waiting" ? blocker.awaited : undefined;
}

/** Whether any task waits for this one to end, or for a mutex that it holds. */
function isWaitedFor(task: TaskInternals): boolean {
  for (let mutex = task.held; mutex !== undefined; mutex = mutex.nextHeld) {
    if (mutex.root !== 0) return true;
  }
  return task.joiners?.first() !== undefined;
}

/** Throws if a running task would wait for itself by waiting in `first`. O(the chain of waits). */
function checkDeadlock(task: TaskInternals, first: WaitQueue): void {
  const blocker = first.blocker();
  // No chain can lead back to a task that nothing waits for, so such a task skips the search.
  if (blocker !== task && (blocker?.status !== "waiting" || !isWaitedFor(task))) return;
  for (let queue: WaitQueue | undefined = first; queue !== undefined; queue = nextInChain(queue)) {
    if (queue.blocker() === task) refuseCycle(task, first);
  }
}

function refuseCycle(task: TaskInternals, first: WaitQueue): never {
  const links: string[] = [];
  for (let queue: WaitQueue | undefined = first; queue !== undefined; queue = nextInChain(queue)) {
    const { owner } = queue;
    links.push(queue.label + (owner === undefined ? "" : `, held by task ${owner.title}`));
  }
  fail(
    "DEADLOCK",
    `Task ${task.title} would wait for ${links.join(", which waits for ")}. ` +
      `Lock mutexes once each and in one order, and do not join a task that needs this one.`,
  );
}
