import { checkFunction, refuse } from "../base/arguments.js";
import { DeferredError } from "../base/errors.js";

/** A source of time and of frames, both in milliseconds. */
export interface Clock {
  /** The time, from any origin. */
  now(): number;
  /** Calls `frame` once, later, with the time. Returns a function that cancels the request. */
  request(frame: (now: number) => void): () => void;
}

/**
 * The parts of `globalThis` that the clock uses. They are declared here because the library is
 * compiled without the types of the DOM or of Node.
 */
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

/**
 * Gives frames from timers. Like a display, it ticks at each multiple of `period`, and passes a
 * frame the time of its tick, however late the timer fires.
 */
function timerClock(host: Host, period: number): Clock["request"] {
  let tick = 0;
  let timer: unknown;
  let pendingFrame: (now: number) => void;
  const latestTick = (): number => Math.max(tick, Math.floor(host.performance.now() / period));
  const fire = (): void => {
    // A timer can fire a little early, so advance at least to the tick that it was set for.
    tick++;
    tick = latestTick();
    pendingFrame(tick * period);
  };
  const cancel = (): void => host.clearTimeout(timer);
  return (frame) => {
    pendingFrame = frame;
    tick = latestTick();
    timer = host.setTimeout(fire, Math.ceil((tick + 1) * period - host.performance.now()));
    return cancel;
  };
}

/** A clock for tests. It starts at 0, and moves only when it is told to. */
export class ManualClock implements Clock {
  #now = 0;
  #isInFrame = false;
  readonly #requests = new Set<{ readonly frame: (now: number) => void }>();

  /** The total of the milliseconds passed to `advance`. */
  now(): number {
    return this.#now;
  }

  /** Asks the next `advance` to call `frame`. Returns a function that cancels the request. */
  request(frame: (now: number) => void): () => void {
    checkFunction("A frame callback", frame);
    const request = { frame };
    this.#requests.add(request);
    return () => void this.#requests.delete(request);
  }

  /**
   * Moves the time on by `ms`, then calls each frame callback that has been requested. If one
   * throws, the others are still called. Inside a frame it only moves the time, which simulates
   * slow work. O(requests).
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
