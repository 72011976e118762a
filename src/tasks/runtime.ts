import { PairingHeaps } from "../algorithms/heaps/pairing-heaps.js";
import { Stack } from "../algorithms/stack.js";
import type { Core, PendingRestore } from "../world/core.js";
import { NONE } from "../world/entities/entity.js";
import type { TaskRecord } from "./task-internals.js";
import type { SchedulerState } from "./scheduler-state.js";

/** What all the tasks of a world share, so that those of different `Tasks` can wait in one queue. */
export class Kernel {
  /** The live tasks by slot. Nothing that a user can see depends on which slot a task has. */
  readonly records: (TaskRecord | undefined)[] = [undefined];
  /** The ready and waiting queues, ranked by priority and then by turn. A task is in one at most. */
  readonly queues = new PairingHeaps();
  /** Sleeps and time-outs, ranked by when they end and then by turn. */
  readonly timers = new PairingHeaps();
  /** How many turns have been handed out. */
  turns = 0;
  /** How many cancellations are running `finally` blocks, one inside another. */
  depth = 0;
  /** The slots of tasks that were cancelled too deep in others to unwind there. */
  readonly postponed = new Stack();
  /** The state of each `Tasks`, by name, so that restarts do not follow the order of definition. */
  readonly states: SchedulerState[] = [];
  /** The restore or load that is under way. */
  rewinding: PendingRestore | undefined = undefined;
  private readonly free = new Stack();
  private room = 0;

  constructor(readonly core: Core) {}

  /** The live task in a slot. */
  at(slot: number): TaskRecord {
    return this.records[slot] as TaskRecord;
  }

  /** Gives a task a slot. Amortised O(1). */
  admit(task: TaskRecord): void {
    const { free, records } = this;
    task.slot = free.top > 0 ? free.items[--free.top] : records.length;
    records[task.slot] = task;
    if (task.slot < this.room) return;
    this.room = Math.max(64, 2 * task.slot);
    this.queues.grow(this.room);
    this.timers.grow(this.room);
  }

  /** Whether a restore or load is under way that a task may not outlive. */
  isDoomed({ entity, rewind }: TaskRecord): boolean {
    if (!this.core.isRestoring) return false;
    return rewind !== "cosmetic" || (entity !== NONE && this.rewinding?.survives(entity) !== true);
  }

  dismiss(task: TaskRecord): void {
    this.records[task.slot] = undefined;
    this.free.push(task.slot);
    task.slot = 0;
  }
}

const kernels = /* @__PURE__ */ new WeakMap<Core, Kernel>();

/** A world's kernel, which is made when first asked for. */
export function kernelOf(core: Core): Kernel {
  const kernel = kernels.get(core) ?? new Kernel(core);
  kernels.set(core, kernel);
  return kernel;
}
