import { wake } from "./moves.js";
import { WaitQueue } from "./queue.js";
import type { TaskRecord } from "./task-internals.js";

/** Where tasks wait for the end of another. */
export class Exit extends WaitQueue {
  readonly refusal = false;

  constructor(private readonly task: TaskRecord) {
    super(task.scheduler.kernel);
  }

  get label(): string {
    return `the end of task ${this.task.title}`;
  }

  serve(joiner: TaskRecord): boolean {
    return (joiner.answer = this.task.isDone);
  }

  override blocker(): TaskRecord {
    return this.task;
  }

  /** Wakes all that wait, once the task is done. */
  open(): void {
    for (let joiner = this.best(); joiner !== undefined; joiner = this.best()) {
      this.serve(joiner);
      wake(joiner);
    }
  }
}
