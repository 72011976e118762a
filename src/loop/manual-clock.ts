import { checkFunction, refuse } from "../base/arguments.js";
import { DeferredError } from "../base/errors.js";
import type { Clock } from "./clock.js";

/** A clock for tests. It starts at 0, and moves only when it is told to. */
export class ManualClock implements Clock {
  #now = 0;
  #isInFrame = false;
  readonly #requests = new Set<{ readonly frame: (now: number) => void }>();

  /** The sum of all that `advance` has let pass. */
  now(): number {
    return this.#now;
  }

  /** Has the next `advance` call `frame`. Returns a function that calls that off. */
  request(frame: (now: number) => void): () => void {
    checkFunction("A frame callback", frame);
    const request = { frame };
    this.#requests.add(request);
    return () => void this.#requests.delete(request);
  }

  /**
   * Lets `ms` pass, then gives one frame to each that has asked. If one throws, the others still
   * get theirs. Inside a frame it only lets the time pass, as slow work would. O(requests).
   */
  advance(ms: number): void {
    if (!Number.isFinite(ms) || ms < 0)
      refuse("A clock's advance", "a finite number, 0 or more", ms);
    const now = (this.#now += ms);
    if (this.#isInFrame) return;
    this.#isInFrame = true;
    const failure = new DeferredError();
    for (const request of [...this.#requests]) {
      try {
        if (this.#requests.delete(request)) request.frame(now);
      } catch (error) {
        failure.keep(error);
      }
    }
    this.#isInFrame = false;
    failure.rethrow();
  }
}
