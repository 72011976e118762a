import { PairingHeaps } from "../algorithms/heaps/pairing-heaps.js";
import { Stack } from "../algorithms/stack.js";
import type { Registry } from "../base/registry.js";
import type { Subscribers } from "../base/subscribers.js";
import type { PendingRestore } from "../world/core.js";
import type { FilterContext } from "../world/membership/filter.js";
import type { Watchers } from "../world/membership/watchers.js";
import type { WalkContext } from "../world/queries/walks.js";

/** What tasks need of their world. */
export interface RuntimeContext extends FilterContext, WalkContext {
  readonly watchers: Watchers;
  readonly registry: Registry;
  readonly schedule: { readonly time: number };
  readonly isRestoring: boolean;
  readonly beforeRestore: Subscribers<PendingRestore>;
  readonly afterRestore: Subscribers<undefined>;
}

/** What the runtime and its queues need of a task. */
interface QueuedTask {
  slot: number;
  readonly effectivePriority: number;
}

/**
 * What all the tasks of a world share, so that those of different schedulers can wait in one queue.
 * Each live task has a slot, which is its node number in the heaps. Slot 0 means "no task".
 */
export class TaskRuntime<Task extends QueuedTask> {
  /** The live tasks by slot. Nothing that a user can see depends on which slot a task has. */
  readonly tasks: (Task | undefined)[] = [undefined];
  /** The nodes of every `TaskQueue`. A task is in one queue at most. */
  readonly queues = new PairingHeaps();
  /**
   * The nodes of every scheduler's timers, keyed by when they expire and then by sequence number.
   */
  readonly timers = new PairingHeaps();
  /**
   * The latest sequence number. These break ties in both kinds of heap, first come first served.
   */
  sequence = 0;
  /** How many cancellations are running `finally` blocks, one inside another. */
  cancelDepth = 0;
  /**
   * The slots of cancelled tasks that have yet to unwind, because `cancelDepth` was at its limit.
   */
  readonly postponed = new Stack();
  /** The restore or load that is under way. */
  pendingRestore: PendingRestore | undefined = undefined;
  private readonly freeSlots = new Stack();
  /** How many slots the heaps have room for. */
  private capacity = 0;

  constructor(readonly core: RuntimeContext) {}

  /** The task in a slot that is in use. */
  at(slot: number): Task {
    return this.tasks[slot] as Task;
  }

  /** Amortised O(1). */
  allocateSlot(task: Task): void {
    const { freeSlots, tasks } = this;
    task.slot = freeSlots.top > 0 ? freeSlots.items[--freeSlots.top] : tasks.length;
    tasks[task.slot] = task;
    if (task.slot < this.capacity) return;
    this.capacity = Math.max(64, 2 * task.slot);
    this.queues.grow(this.capacity);
    this.timers.grow(this.capacity);
  }

  freeSlot(task: Task): void {
    this.tasks[task.slot] = undefined;
    this.freeSlots.push(task.slot);
    task.slot = 0;
  }
}

/**
 * A priority queue of tasks: highest effective priority first, and equals in order of arrival. It
 * is a pairing heap keyed by the negated priority and a sequence number. `unlink` is amortised
 * O(log n).
 */
export class TaskQueue<Task extends QueuedTask> {
  /** The slot of the first task, or 0 if the queue is empty. */
  root = 0;

  constructor(readonly runtime: TaskRuntime<Task>) {}

  first(): Task | undefined {
    return this.runtime.tasks[this.root];
  }

  /** Adds a task behind those of equal priority. */
  push(task: Task): void {
    this.runtime.queues.heapKeys[2 * task.slot + 1] = ++this.runtime.sequence;
    this.link(task);
  }

  /** Adds a task under the sequence number that it had, so that it keeps its seniority. */
  link(task: Task): void {
    const { queues } = this.runtime;
    queues.heapKeys[2 * task.slot] = 0 - task.effectivePriority;
    this.root = queues.meld(this.root, task.slot);
  }

  unlink(task: Task): void {
    this.root = this.runtime.queues.unlink(this.root, task.slot);
  }

  /** Adds a whole heap of tasks, which keep their sequence numbers. */
  meld(root: number): void {
    this.root = this.runtime.queues.meld(this.root, root);
  }
}
