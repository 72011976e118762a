import { fail } from "../base/errors.js";
import type { WaitQueue } from "./queue.js";
import type { TaskRecord } from "./task-internals.js";

const onwardFrom = (queue: WaitQueue): WaitQueue | undefined => {
  const blocker = queue.blocker?.();
  return blocker?.status === "waiting" ? blocker.awaited : undefined;
};

function isWaitedFor(task: TaskRecord): boolean {
  for (let lock = task.held; lock !== undefined; lock = lock.nextHeld) {
    if (lock.root !== 0) return true;
  }
  return task.exit?.best() !== undefined;
}

/** Throws if waiting in `first` would have a running task wait for itself. O(the chain of waits). */
export function checkDeadlock(task: TaskRecord, first: WaitQueue): void {
  const blocker = first.blocker?.();
  // No chain can lead back to a task that none waits for, so one joins a long line at once.
  if (blocker !== task && (blocker?.status !== "waiting" || !isWaitedFor(task))) return;
  for (let queue: WaitQueue | undefined = first; queue !== undefined; queue = onwardFrom(queue)) {
    if (queue.blocker?.() === task) refuseCycle(task, first);
  }
}

function refuseCycle(task: TaskRecord, first: WaitQueue): never {
  const links: string[] = [];
  for (let queue: WaitQueue | undefined = first; queue !== undefined; queue = onwardFrom(queue)) {
    const owner = queue.heir?.();
    links.push(queue.label + (owner === undefined ? "" : `, held by task ${owner.title}`));
  }
  fail(
    "DEADLOCK",
    `Task ${task.title} would wait for ${links.join(", which waits for ")}. ` +
      `Lock mutexes once each and in one order, and do not join a task that needs this one.`,
  );
}
