import { broken } from "../base/errors.js";
import { DYING } from "../world/entities/entities.js";
import { FlagGroup } from "./flags.js";
import type { TaskQueue } from "./runtime.js";
import type { Scheduler } from "./scheduler.js";
import type { TaskInternals } from "./task-internals.js";

/** Verifies that a scheduler's tasks are in the lists and queues that their statuses call for. */
export function checkScheduler(scheduler: Scheduler): void {
  const { runtime, label, ready, nextRun } = scheduler;
  const slots = scheduler.lists.all.audit(0) ?? broken(label, "its list of tasks is torn");
  const tasks = slots.map((slot) => runtime.tasks[slot] ?? broken(label, "it lists a dead task"));
  const timed = runtime.timers.audit(scheduler.timers.root) ?? broken(label, "its timers are torn");
  const audits = new Map<TaskQueue<TaskInternals>, Set<number>>();
  const membersOf = (queue: TaskQueue<TaskInternals>): Set<number> => {
    const members = audits.get(queue) ?? runtime.queues.audit(queue.root);
    if (members === undefined) broken(label, "a queue is torn");
    audits.set(queue, members);
    return members;
  };
  for (const task of tasks) {
    const queue = task.queue();
    const fault = faultOf(task, queue && membersOf(queue), timed);
    if (fault !== undefined) broken(label, `task ${task.title} ${fault}`);
    timed.delete(task.slot);
  }
  if (timed.size !== 0) broken(label, "a timer has no task");
  for (const queue of [ready, nextRun, ...audits.keys()]) {
    for (const slot of membersOf(queue)) {
      const task = runtime.tasks[slot];
      if (task === undefined || task.queue() !== queue) broken(label, "a queue holds a stray");
    }
  }
  checkOwners(scheduler, tasks);
}

/** What is wrong with a task, given the slots that are in its queue and those that have timers. */
function faultOf(
  task: TaskInternals,
  queued: Set<number> | undefined,
  timed: Set<number>,
): string | undefined {
  const { awaited, slot } = task;
  if (queued?.has(slot) === false) return "is not in its queue";
  if (timed.has(slot) !== task.hasTimer) return "disagrees with the timers";
  if (task.effectivePriority !== task.inheritedPriority()) return "has the wrong priority";
  if (queued && task.scheduler.runtime.queues.heapKeys[2 * slot] !== -task.effectivePriority) {
    return "is queued under another priority";
  }
  for (let mutex = task.held; mutex !== undefined; mutex = mutex.nextHeld) {
    if (mutex.owner !== task) return `does not own ${mutex.label}`;
  }
  if (task.status !== "waiting") return undefined;
  const isBlocked =
    awaited instanceof FlagGroup ? !awaited.satisfies(task) : awaited?.blocker()?.isDone === false;
  return isBlocked ? undefined : "waits for what has happened";
}

/** Verifies each entity's list of tasks, and the membership of the entities that own any. */
function checkOwners({ runtime, label, lists }: Scheduler, tasks: readonly TaskInternals[]): void {
  const { entities } = runtime.core;
  let unlisted = tasks.filter((task) => task.isOwned).length;
  for (let e = 1; e <= entities.highest; e++) {
    const slots = lists.owned.audit(e);
    const isSound =
      slots?.every((slot) => runtime.tasks[slot]?.entity === e) === true &&
      (lists.owners.has(e) === slots.length > 0 || entities.is(e, DYING));
    if (!isSound) broken(label, `the tasks of entity ${e} are listed wrongly`);
    unlisted -= slots.length;
  }
  if (unlisted !== 0) broken(label, "a task is missing from its entity's list");
}
