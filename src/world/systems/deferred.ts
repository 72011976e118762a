import { blame } from "../../base/blame.js";
import { HookworkError, type DeferredError } from "../../base/errors.js";

/** Past this many calls that deferred calls have deferred, they are taken to be endless. */
const MAX_KNOCK_ONS = 4_000_000;

const culpritIn = (system: string): string => `A call deferred by system "${system}"`;

/** The calls that wait for the current system to end. */
export class DeferredCalls {
  /** Twice the number that wait. */
  length = 0;
  /** Pairs of a function and its argument. The array keeps its size, so as not to allocate. */
  private readonly pairs: unknown[] = [];

  push(call: (arg: never) => unknown, arg: unknown): void {
    this.pairs[this.length++] = call;
    this.pairs[this.length++] = arg;
  }

  /** Makes every call, those that they defer too, and blames what they throw on `system`. */
  flush(system: string, errors: DeferredError): void {
    const { pairs } = this;
    const limit = this.length + 2 * MAX_KNOCK_ONS;
    for (let i = 0; i < this.length && this.length <= limit; i += 2) {
      const call = pairs[i] as (arg: unknown) => unknown;
      try {
        call(pairs[i + 1]);
      } catch (error) {
        errors.keep(blame(error, culpritIn(system), "SYSTEM_FAILED"));
      }
    }
    if (this.length > limit) {
      const message = `deferred calls have deferred over ${MAX_KNOCK_ONS} more. Use a system.`;
      errors.keep(new HookworkError("REENTRANT_CALL", `${culpritIn(system)}: ${message}`));
      pairs.length = 0;
    }
    pairs.fill(undefined, 0, this.length);
    this.length = 0;
  }
}
