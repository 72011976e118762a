import { DYING } from "../world/entities/entities.js";
import { broken } from "../base/errors.js";
import { FlagGroup } from "./flag-group.js";
import { inheritedPriority, queueOf } from "./moves.js";
import type { Queue } from "./queue.js";
import type { TaskRecord } from "./task-internals.js";
import type { Scheduler } from "./scheduler.js";

/** Verifies that a scheduler's tasks are in the lists and queues that their states say. */
export function checkScheduler(scheduler: Scheduler): void {
  const { kernel, label, ready, later } = scheduler;
  const slots = scheduler.roster.all.audit(0) ?? broken(label, "its list of tasks is torn");
  const tasks = slots.map((slot) => kernel.records[slot] ?? broken(label, "it lists a dead task"));
  const timed = kernel.timers.audit(scheduler.timers.root) ?? broken(label, "its timers are torn");
  const audits = new Map<Queue, Set<number>>();
  const membersOf = (queue: Queue): Set<number> => {
    const members = audits.get(queue) ?? kernel.queues.audit(queue.root);
    if (members === undefined) broken(label, "a queue is torn");
    audits.set(queue, members);
    return members;
  };
  for (const task of tasks) {
    const queue = queueOf(task);
    const fault = faultOf(task, queue && membersOf(queue), timed);
    if (fault !== undefined) broken(label, `task ${task.title} ${fault}`);
    timed.delete(task.slot);
  }
  if (timed.size !== 0) broken(label, "a timer has no task");
  for (const queue of [ready, later, ...audits.keys()]) {
    for (const slot of membersOf(queue)) {
      const task = kernel.records[slot];
      if (task === undefined || queueOf(task) !== queue) broken(label, "a queue holds a stray");
    }
  }
  checkOwners(scheduler, tasks);
}

function faultOf(
  task: TaskRecord,
  fellows: Set<number> | undefined,
  timed: Set<number>,
): string | undefined {
  const { awaited, slot } = task;
  if (fellows?.has(slot) === false) return "is not in its queue";
  if (timed.has(slot) !== task.hasTimer) return "disagrees with the timers";
  if (task.effectivePriority !== inheritedPriority(task)) return "has the wrong priority";
  if (fellows && task.scheduler.kernel.queues.heapKeys[2 * slot] !== -task.effectivePriority) {
    return "is queued under another priority";
  }
  for (let lock = task.held; lock !== undefined; lock = lock.nextHeld) {
    if (lock.owner !== task) return `does not own ${lock.label}`;
  }
  if (task.status !== "waiting") return undefined;
  const isBlocked =
    awaited instanceof FlagGroup
      ? !awaited.satisfies(task)
      : awaited?.blocker?.()?.isDone === false;
  return isBlocked ? undefined : "waits for what has happened";
}

function checkOwners({ kernel, label, roster }: Scheduler, tasks: readonly TaskRecord[]): void {
  const { entities } = kernel.core;
  let unlisted = tasks.filter((task) => task.isOwned).length;
  for (let e = 1; e <= entities.highest; e++) {
    const slots = roster.owned.audit(e);
    const isSound =
      slots?.every((slot) => kernel.records[slot]?.entity === e) === true &&
      (roster.owners.has(e) === slots.length > 0 || entities.is(e, DYING));
    if (!isSound) broken(label, `the tasks of entity ${e} are listed wrongly`);
    unlisted -= slots.length;
  }
  if (unlisted !== 0) broken(label, "a task is missing from its entity's list");
}
