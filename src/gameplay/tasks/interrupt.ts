/** What `task.interrupt(reason)` throws into a task. One that does not catch it ends "cancelled". */
export class TaskInterrupt extends Error {
  override readonly name = "TaskInterrupt";

  constructor(readonly reason?: unknown) {
    super(`The task was interrupted${typeof reason === "string" ? `: ${reason}` : "."}`);
  }
}
