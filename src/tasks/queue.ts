import type { Kernel } from "./runtime.js";
import type { TaskRecord } from "./task-internals.js";

/** Tasks in order of effective priority, equals in turn. Leaving is amortised O(log n). */
export class Queue {
  root = 0;

  constructor(readonly kernel: Kernel) {}

  best(): TaskRecord | undefined {
    return this.kernel.records[this.root];
  }

  /** Adds a task behind its equals. */
  push(task: TaskRecord): void {
    this.kernel.queues.heapKeys[2 * task.slot + 1] = ++this.kernel.turns;
    this.link(task);
  }

  /** Adds a task that keeps the turn it had. */
  link(task: TaskRecord): void {
    const { queues } = this.kernel;
    queues.heapKeys[2 * task.slot] = 0 - task.effectivePriority;
    this.root = queues.meld(this.root, task.slot);
  }

  unlink(task: TaskRecord): void {
    this.root = this.kernel.queues.unlink(this.root, task.slot);
  }

  /** Takes over a heap of tasks, which keep their turns. */
  absorb(root: number): void {
    this.root = this.kernel.queues.meld(this.root, root);
  }
}

/** The tasks that wait for one thing: some flags, a mutex, or the end of a task. */
export abstract class WaitQueue extends Queue {
  /** How messages name what is waited for. */
  abstract readonly label: string;
  /** What a wait that times out returns. */
  abstract readonly refusal: 0 | false;

  /** If a task need not wait, gives it what it asks for and its answer, and returns true. */
  abstract serve(task: TaskRecord): boolean;

  /** The one task that can end the wait, if there is such a one. */
  blocker?(): TaskRecord | undefined;

  /** The task that inherits the priority of those that wait. */
  heir?(): TaskRecord | undefined;
}
