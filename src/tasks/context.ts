import { checkOptions, refuse, refuseForeign } from "../base/arguments.js";
import { fail } from "../base/errors.js";
import type { Entity } from "../world/entities/entity.js";
import { checkDeadlock } from "./deadlock.js";
import { Exit } from "./exit.js";
import { checkMask, groupOf, type Flags } from "./flags.js";
import { lockOf, type TaskMutex } from "./mutex.js";
import type { WaitQueue } from "./queue.js";
import type { TaskRecord } from "./task-internals.js";
import { recordOf, type Task } from "./task.js";
import { forgottenWait } from "./turn.js";
import type { TaskWait } from "./wait.js";

/** The options of every wait but `sleep`. */
export interface WaitOptions {
  /** The most game time to wait: for ever by default. With 0 the task only looks, and goes on. */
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

function checkDuration(what: string, time: number): void {
  if (typeof time !== "number" || !(time >= 0)) refuse(what, "a number, 0 or more", time);
}

/** What a task's own code waits with. Each wait costs amortised O(log n). */
export class TaskContext {
  readonly #record: TaskRecord;

  /** @internal */
  constructor(record: TaskRecord) {
    this.#record = record;
  }

  /** The task, as others see it. */
  get task(): Task {
    return this.#record.task;
  }

  /** The entity that owns the task, or `NONE`. */
  get entity(): Entity {
    return this.#record.entity;
  }

  /** The task's own 32 flags. */
  get flags(): Flags {
    return this.#record.task.flags;
  }

  /** Waits until `time` of game time has passed, and at least until the next step. */
  sleep(time: number): TaskWait<void> {
    this.#checkCall("sleep");
    checkDuration("The time to sleep", time);
    this.#record.timeout = time;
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
    return this.#waitIn("lock", lockOf(mutex), options, WAIT_OPTIONS);
  }

  /**
   * Hands the mutex to the best task that waits for it. O(the mutexes that this task holds).
   * @throws {HookworkError} `NOT_LOCK_OWNER` if this task does not hold it.
   */
  unlock(mutex: TaskMutex): void {
    const record = this.#record;
    this.#checkCall("unlock");
    const lock = lockOf(mutex);
    this.#checkOwn(lock);
    if (lock.owner !== record) {
      fail(
        "NOT_LOCK_OWNER",
        `Task ${record.title} does not hold ${lock.label}. Unlock it only after lock gave true.`,
      );
    }
    lock.release(record);
  }

  /**
   * Waits until a task is done, in any way. Gives false on a time-out. O(the chain of waits ahead).
   * @throws {HookworkError} `DEADLOCK` if that is this task, or waits for it.
   */
  join(task: Task, options: WaitOptions = NO_OPTIONS): TaskWait<boolean> {
    this.#checkCall("join");
    const other = recordOf(task);
    return this.#waitIn("join", (other.exit ??= new Exit(other)), options, WAIT_OPTIONS);
  }

  #waitForFlags(
    method: string,
    flags: Flags,
    mask: number,
    options: FlagWaitOptions,
  ): TaskWait<number> {
    const record = this.#record;
    this.#checkCall(method);
    const group = groupOf(flags);
    checkMask(mask);
    if (mask === 0) refuse("The mask of a wait", "one flag or more", mask);
    const consume: unknown = (options as FlagWaitOptions | null)?.consume ?? false;
    if (typeof consume !== "boolean") refuse("The consume option", "a boolean", consume);
    record.mask = mask | 0;
    record.needsAll = method === "waitAll";
    record.consumes = consume;
    return this.#waitIn(method, group, options, FLAG_OPTIONS);
  }

  #waitIn<Answer>(
    method: string,
    queue: WaitQueue,
    options: WaitOptions,
    known: readonly string[],
  ): TaskWait<Answer> {
    this.#checkOwn(queue);
    checkOptions("a wait", options, known);
    const { timeout = Infinity } = options;
    checkDuration("A timeout", timeout);
    if (timeout !== 0) checkDeadlock(this.#record, queue);
    this.#record.timeout = timeout;
    return this.#request(method, queue);
  }

  /** Notes a wait, which begins when it is yielded. */
  #request<Answer>(method: string, queue: WaitQueue | undefined): TaskWait<Answer> {
    this.#record.request = method;
    this.#record.awaited = queue;
    return this.#record.wait as TaskWait<Answer>;
  }

  #checkOwn(queue: WaitQueue): void {
    const { kernel } = this.#record.scheduler;
    if (queue.kernel !== kernel) refuseForeign(queue.label);
  }

  #checkCall(method: string): void {
    const record = this.#record;
    const { request } = record;
    record.scheduler.kernel.core.lock.check();
    if (record.status !== "running") {
      fail(
        "TASK_NOT_RUNNING",
        `self.${method}() was called for task ${record.title}, which is not running. ` +
          `Each task must use its own context.`,
      );
    }
    if (request === undefined) return;
    record.dropRequest();
    throw forgottenWait(request);
  }
}
