import type { Kernel } from "./runtime.js";
import { reviewPriority, wake } from "./moves.js";
import { WaitQueue } from "./queue.js";
import type { TaskRecord } from "./task-internals.js";

/** The inside of a mutex. */
export class Lock extends WaitQueue {
  readonly refusal = false;
  owner: TaskRecord | undefined = undefined;
  /** The mutex that the owner got before this one. */
  nextHeld: Lock | undefined = undefined;

  constructor(
    kernel: Kernel,
    readonly label: string,
  ) {
    super(kernel);
  }

  serve(task: TaskRecord): boolean {
    if (this.owner !== undefined) return false;
    this.owner = task;
    this.nextHeld = task.held;
    task.held = this;
    task.answer = task.isServed = true;
    return true;
  }

  override blocker(): TaskRecord | undefined {
    return this.owner;
  }

  override heir(): TaskRecord | undefined {
    return this.owner;
  }

  /** Passes it from `owner` to the best waiter. O(the mutexes that the two hold). */
  release(owner: TaskRecord): void {
    if (owner.held === this) owner.held = this.nextHeld;
    else {
      let later = owner.held as Lock;
      while (later.nextHeld !== this) later = later.nextHeld as Lock;
      later.nextHeld = this.nextHeld;
    }
    this.owner = this.nextHeld = undefined;
    const best = this.best();
    if (best === undefined) return;
    // None of those that still wait outranks the best, so it has nothing to inherit from them.
    wake(best);
    this.serve(best);
    reviewPriority(owner);
  }
}
