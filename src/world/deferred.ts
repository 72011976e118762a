import { blame } from "./blame.js";
import { HookworkError, type DeferredError } from "./errors.js";

/** Past this many calls, each deferred by the one before, the chain is taken to be endless. */
const MAX_CHAIN = 10_000;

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
    for (let i = 0, chain = 0; i < this.length; chain++) {
      if (chain === MAX_CHAIN) {
        const message = `deferred calls have set each other off ${MAX_CHAIN} times. Use a system.`;
        errors.keep(new HookworkError("REENTRANT_CALL", `${culpritIn(system)}: ${message}`));
        break;
      }
      for (const end = this.length; i < end; i += 2) {
        const call = pairs[i] as (arg: unknown) => unknown;
        try {
          call(pairs[i + 1]);
        } catch (error) {
          errors.keep(blame(error, culpritIn(system), "SYSTEM_FAILED"));
        }
      }
    }
    pairs.fill(undefined, 0, this.length);
    this.length = 0;
  }
}
