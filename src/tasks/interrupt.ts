/** What `task.interrupt(reason)` throws into a task. One that does not catch it ends "cancelled". */
export class TaskInterrupt extends Error {
  /** The name of the class. */
  override readonly name = "TaskInterrupt";
  /** What was passed to `task.interrupt`. */
  readonly reason: unknown;

  /** Makes one as `task.interrupt` does. */
  constructor(reason?: unknown) {
    super(`The task was interrupted${typeof reason === "string" ? `: ${reason}` : "."}`);
    this.reason = reason;
  }
}
