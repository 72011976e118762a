import { HookworkError, type ErrorCode } from "hookwork";
import { expect } from "vitest";

/** What a faulty callback throws. */
export const BOOM = new Error("boom");

export function boom(): never {
  throw BOOM;
}

/** What a call returned, or what it threw. */
export function attempt<Value>(call: () => Value): { value?: Value; error?: unknown } {
  try {
    return { value: call() };
  } catch (error) {
    return { error };
  }
}

/** Expects a `HookworkError` with this code, and a message that has each of `mentions` in it. */
export function expectError(call: () => unknown, code: ErrorCode, ...mentions: unknown[]) {
  const { error } = attempt(call);
  expect(error).toBeInstanceOf(HookworkError);
  expect(error).toMatchObject({ code });
  for (const mention of mentions) expect((error as Error).message).toContain(String(mention));
}

/** Expects a callback's own error to come out of `call`, unwrapped. */
export function expectBoom(call: () => unknown) {
  expect(attempt(call).error).toBe(BOOM);
}
