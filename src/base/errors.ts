/** The stable names of what can go wrong. docs/errors.md gives the remedy for each. */
export type ErrorCode =
  | "ALREADY_LINKED"
  | "BROKEN_INVARIANT"
  | "CONTAINER_FULL"
  | "CORRUPT_SAVE"
  | "DEADLOCK"
  | "DEAD_EDGE"
  | "DEAD_ENTITY"
  | "DUPLICATE_KEY"
  | "DUPLICATE_NAME"
  | "GRAPH_FULL"
  | "INPUT_CONFLICT"
  | "INPUT_TOO_OLD"
  | "INVALID_ARGUMENT"
  | "INVALID_ENTITY"
  | "INVALID_KEY"
  | "INVALID_SCENE"
  | "INVALID_VALUE"
  | "INVALID_YIELD"
  | "ITERATOR_CLOSED"
  | "KERNEL_FAILED"
  | "KERNEL_TIMEOUT"
  | "LOCK_TIMEOUT"
  | "MISSING_COMPONENT"
  | "MISSING_PROVIDER"
  | "NEWER_SAVE"
  | "NOT_A_MEMBER"
  | "NOT_A_SAVE"
  | "NOT_CLONEABLE"
  | "NOT_DETERMINISTIC"
  | "NOT_LOCK_OWNER"
  | "NOT_REWINDABLE"
  | "NOT_SAVEABLE"
  | "OBSERVER_LOOP"
  | "OUT_OF_STEP"
  | "QUEUE_FULL"
  | "REENTRANT_CALL"
  | "RELATION_CYCLE"
  | "STALE_CURSOR"
  | "STALE_TICKET"
  | "STILL_LINKED"
  | "SYSTEM_CYCLE"
  | "SYSTEM_FAILED"
  | "TARGET_IN_USE"
  | "TASK_FAILED"
  | "TASK_NOT_RUNNING"
  | "TOO_MANY_THREADS"
  | "UNKNOWN_FIELD"
  | "UNKNOWN_NAME"
  | "UNKNOWN_SYSTEM"
  | "WHERE_MISMATCH"
  | "WORLD_FULL"
  | "WRONG_PLACE"
  | "WRONG_WORLD";

/** Misuse of the library. Branch on `code`; the message is for people, and may change. */
export class HookworkError extends Error {
  /** The name of the class. */
  override readonly name = "HookworkError";

  /** Makes an error as the library does, for a structure or a tool of your own to throw. */
  constructor(
    /** What went wrong. It is the same in every version. */
    readonly code: ErrorCode,
    message: string,
  ) {
    super(message);
  }
}

export function fail(code: ErrorCode, message: string): never {
  throw new HookworkError(code, message);
}

/** Reports a broken invariant of `subject`, for `check()`. */
export function broken(subject: string, fault: string): never {
  fail("BROKEN_INVARIANT", `${subject} is corrupt: ${fault}.`);
}

/** The most characters of a value that a message repeats. */
const QUOTED_LENGTH = 60;

/** Cuts a text that is too long for a message, though never inside a surrogate pair. */
export const shorten = (text: string): string =>
  text.length > QUOTED_LENGTH
    ? `${text.slice(0, QUOTED_LENGTH).replace(/[\ud800-\udbff]$/, "")}…`
    : text;

/** Describes a thrown value. A string is not shortened, since it is a message. */
export const describeThrown = (thrown: unknown): string =>
  typeof thrown === "string" ? JSON.stringify(thrown) : describe(thrown);

/** Describes a value of any type in a few words, for a message. */
export function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(shorten(value));
  if (typeof value === "function") return "a function";
  if (typeof value === "bigint") return shorten(`${String(value)}n`);
  if (typeof value !== "object" || value === null) return shorten(String(value));
  // Components, containers and queries name themselves here, as typed arrays do.
  if (Symbol.toStringTag in value) return String(value[Symbol.toStringTag]);
  return Array.isArray(value) ? "an array" : "an object";
}

/** Keeps the first error of a job that must finish before it throws. */
export class DeferredError {
  private isSet = false;
  private error: unknown = undefined;

  keep(error: unknown): void {
    if (this.isSet) return;
    this.isSet = true;
    this.error = error;
  }

  /** Throws the error that was kept, if any, and forgets it. */
  rethrow(): void {
    if (!this.isSet) return;
    const { error } = this;
    this.isSet = false;
    this.error = undefined;
    throw error;
  }
}
