/** What a task waits with. `yield*` it at once; `Answer` is what that gives. */
export interface TaskWait<Answer> {
  /** For `yield*` alone. */
  [Symbol.iterator](): Iterator<unknown, Answer, unknown>;
}

/**
 * The one object that stands for every wait of a task. Under `yield*` it yields itself, so the
 * scheduler sees the same with the star as without, and then returns what it is resumed with.
 */
export class Wait {
  // It is its own iterator and its own result, so that waiting allocates nothing.
  done = true;
  value: unknown = undefined;

  [Symbol.iterator](): this {
    this.done = true;
    return this;
  }

  next(answer: unknown): this {
    this.done = !this.done;
    this.value = this.done ? answer : this;
    return this;
  }

  throw(error: unknown): never {
    throw error;
  }
}
