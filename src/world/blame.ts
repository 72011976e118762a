import { describe, HookworkError, type ErrorCode } from "./errors.js";

/**
 * Names `culprit` in what its code threw. An `Error` stays the same object, so that a `catch` still
 * knows its class and code. Anything else is wrapped, under `code`.
 */
export function blame(thrown: unknown, culprit: string, code: ErrorCode): Error {
  const prefix = `${culprit}: `;
  if (!(thrown instanceof Error) || !Object.isExtensible(thrown)) {
    const what = thrown instanceof Error ? thrown.message : `it threw ${describe(thrown)}.`;
    return Object.assign(new HookworkError(code, prefix + what), { cause: thrown });
  }
  const { message, stack = "" } = thrown;
  if (message.startsWith(prefix)) return thrown;
  const rewrite = (key: string, value: string): boolean =>
    Reflect.defineProperty(thrown, key, { value, writable: true, configurable: true });
  rewrite("message", prefix + message);
  // V8 prints the stack of an uncaught error, which starts with a copy of the message.
  const heading = message === "" ? /(: )?(?=\n|$)/ : `: ${message}`;
  rewrite(
    "stack",
    stack.replace(heading, () => `: ${prefix}${message}`),
  );
  return thrown;
}
