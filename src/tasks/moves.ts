/** How a task moves between queues. None of this runs a user's code. */
import type { Queue } from "./queue.js";
import type { TaskRecord } from "./task-internals.js";

/** The queue that a task is in. */
export function queueOf(task: TaskRecord): Queue | undefined {
  if (task.status === "waiting") return task.awaited;
  return task.status === "ready" && !task.isSuspended ? task.scheduler.queueFor(task) : undefined;
}

/** Makes ready a task that is in no queue. */
export function makeReady(task: TaskRecord): void {
  task.status = "ready";
  queueOf(task)?.push(task);
}

/** Takes a task out of its queue and its timer, and leaves it "running". */
export function withdraw(task: TaskRecord): void {
  const heir = task.awaited?.heir?.();
  queueOf(task)?.unlink(task);
  task.scheduler.timers.clear(task);
  task.awaited = undefined;
  task.status = "running";
  if (heir !== undefined) reviewPriority(heir);
}

/** Ends a sleep or a wait. */
export function wake(task: TaskRecord): void {
  withdraw(task);
  makeReady(task);
}

/** Begins the wait that a running task has yielded. Returns false if it is over already. */
export function beginWait(task: TaskRecord): boolean {
  const { awaited } = task;
  task.answer = awaited?.refusal;
  if (awaited !== undefined && (awaited.serve(task) || task.timeout === 0)) {
    task.awaited = undefined;
    return false;
  }
  task.status = awaited === undefined ? "sleeping" : "waiting";
  task.scheduler.timers.set(task);
  awaited?.push(task);
  const heir = awaited?.heir?.();
  if (heir !== undefined) reviewPriority(heir);
  return true;
}

/** Works out a task's effective priority, and passes a change along the owners that it waits for. */
export function reviewPriority(first: TaskRecord): void {
  for (let task: TaskRecord | undefined = first; task !== undefined;) {
    const priority = inheritedPriority(task);
    if (priority === task.effectivePriority) return;
    task.effectivePriority = priority;
    const queue = queueOf(task);
    queue?.unlink(task);
    queue?.link(task);
    task = task.status === "waiting" ? task.awaited?.heir?.() : undefined;
  }
}

/** The highest of a task's own priority and those that wait for its mutexes. O(those mutexes). */
export function inheritedPriority(task: TaskRecord): number {
  let { priority } = task;
  for (let lock = task.held; lock !== undefined; lock = lock.nextHeld) {
    priority = Math.max(priority, lock.best()?.effectivePriority ?? priority);
  }
  return priority;
}
