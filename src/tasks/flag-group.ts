import type { Kernel } from "./runtime.js";
import { wake } from "./moves.js";
import { WaitQueue } from "./queue.js";
import type { TaskRecord } from "./task-internals.js";

/** The inside of a set of flags. Its masks are signed, so that they stay small integers. */
export class FlagGroup extends WaitQueue {
  readonly refusal = 0;
  raised = 0;
  /** Every flag that a task waits for, and perhaps some that none does any more. */
  private wanted = 0;

  constructor(
    kernel: Kernel,
    readonly label: string,
  ) {
    super(kernel);
  }

  satisfies(task: TaskRecord): boolean {
    const found = this.raised & task.mask;
    return task.needsAll ? found === task.mask : found !== 0;
  }

  serve(task: TaskRecord): boolean {
    if (!this.satisfies(task)) return false;
    task.answer = (this.raised & task.mask) >>> 0;
    task.isServed = task.consumes;
    if (task.consumes) this.raised &= ~task.mask;
    return true;
  }

  override push(task: TaskRecord): void {
    this.wanted |= task.mask;
    super.push(task);
  }

  /** Offers the flags to those that wait, best first, until the new ones have been consumed. */
  raise(mask: number): void {
    const news = mask & ~this.raised & this.wanted;
    this.raised |= mask;
    let passedOver = 0;
    let stillWanted = 0;
    while (this.root !== 0 && (this.raised & news) !== 0) {
      const task = this.kernel.at(this.root);
      if (this.serve(task)) wake(task);
      else {
        this.unlink(task);
        passedOver = this.kernel.queues.meld(passedOver, task.slot);
        stillWanted |= task.mask;
      }
    }
    if (this.root === 0) this.wanted = stillWanted;
    this.absorb(passedOver);
  }
}
