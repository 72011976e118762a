/** Clocks, sleeping and timeouts that work on every kind of thread. */
import { refuse } from "../base/arguments.js";

/** The time in milliseconds. It falls back on `Date`, because a worklet has no `performance`. */
export const now = (): number =>
  ((globalThis as { performance?: { now(): number } }).performance ?? Date).now();

/**
 * Sleeps while `words[index]` is `value`, until notified or for `timeout` milliseconds. Returns
 * false where sleeping is forbidden: on a page's main thread, in a worklet, or on memory that is
 * not shared.
 */
export function trySleep(
  words: Int32Array,
  index: number,
  value: number,
  timeout: number,
): boolean {
  try {
    Atomics.wait(words, index, value, timeout);
    return true;
  } catch {
    return false;
  }
}

/** Gives other threads a moment to run, unless `words[index]` has already changed from `value`. */
export function pause(words: Int32Array, index: number, value: number): void {
  // A page does not even try to sleep, because the exception would stop its debugger.
  if ("document" in globalThis || !trySleep(words, index, value, 0.1)) Atomics.load(words, index);
}

/** Checks the option `timeout`. The message names `owner`, if that is given. */
export function checkTimeout(value: unknown, owner?: string): void {
  if (typeof value === "number" && value >= 0) return;
  const what = owner === undefined ? "timeout" : `The timeout of ${owner}`;
  refuse(what, "a number of milliseconds, 0 or more", value);
}
