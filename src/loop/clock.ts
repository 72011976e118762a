import { checkFunction, refuse } from "../base/arguments.js";
import { DeferredError } from "../base/errors.js";

/** A source of time and of frames, both in milliseconds. */
export interface Clock {
  /** The time, from any origin. */
  now(): number;
  /** Calls `frame` once, later, with the time. Returns a function that calls that off. */
  request(frame: (now: number) => void): () => void;
}

/** What is used of `globalThis`, since the library is built with the types of no platform. */
interface Host {
  readonly performance: { now(): number };
  setTimeout(callback: () => void, ms: number): unknown;
  clearTimeout(timer: unknown): void;
  requestAnimationFrame?(frame: (now: number) => void): number;
  cancelAnimationFrame(request: number): void;
}

/**
 * The platform's clock, for one request at a time: animation frames where there are any, and
 * otherwise a timer every `period` milliseconds.
 */
export function hostClock(period: number): Clock {
  const host = globalThis as unknown as Host;
  const timers = timerClock(host, period);
  let request: number | undefined;
  const cancel = (): void => {
    if (request !== undefined) host.cancelAnimationFrame(request);
  };
  return {
    now: () => host.performance.now(),
    request(frame) {
      try {
        request = host.requestAnimationFrame?.(frame);
      } catch {
        // A worker that belongs to no page has the function, but may refuse the call.
        request = undefined;
      }
      return request === undefined ? timers(frame) : cancel;
    },
  };
}

/** Like a display, it keeps a beat, and stamps a frame with its beat however late it comes. */
function timerClock(host: Host, period: number): Clock["request"] {
  let beat = 0;
  let timer: unknown;
  let waiting: (now: number) => void;
  const latestBeat = (): number => Math.max(beat, Math.floor(host.performance.now() / period));
  const fire = (): void => {
    // A timer can fire a little early, and then this is the beat that it was set for.
    beat++;
    beat = latestBeat();
    waiting(beat * period);
  };
  const cancel = (): void => host.clearTimeout(timer);
  return (frame) => {
    waiting = frame;
    beat = latestBeat();
    timer = host.setTimeout(fire, Math.ceil((beat + 1) * period - host.performance.now()));
    return cancel;
  };
}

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
