import { checkFunction, checkOptions, isObject, refuse } from "../base/arguments.js";
import { fail } from "../base/errors.js";
import { hostClock, type Clock } from "./clock.js";
import { Pacer } from "./pacer.js";

/** What a loop drives: a `World`, or anything else that steps by `dt` seconds. */
export interface Steppable {
  /** Makes one step. The result is ignored. */
  step(dt: number): unknown;
}

/** The options of a `Loop`. */
export interface LoopOptions {
  /** Steps a second. The default is 60. */
  readonly rate?: number | undefined;
  /** The most steps in one frame; time beyond that is dropped. The default is 5. */
  readonly maxSteps?: number | undefined;
  /**
   * Milliseconds of stepping in one frame, after which the rest is dropped. By default, no limit.
   */
  readonly budget?: number | undefined;
  /** Called in each frame, after its steps, with `loop.alpha` and the frame's time. */
  readonly draw?: ((alpha: number, now: number) => void) | undefined;
  /** By default, animation frames where the platform has them, and otherwise timers. */
  readonly clock?: Clock | undefined;
}

/** Steps a world at a fixed rate, whatever the rate of frames, and draws once a frame. */
export class Loop {
  readonly #target: Steppable;
  readonly #dt: number;
  readonly #budget: number;
  readonly #draw: LoopOptions["draw"];
  readonly #clock: Clock;
  readonly #pacer: Pacer;
  #cancel: (() => void) | undefined;
  #isRunning = false;
  #isStepping = false;
  #isInFrame = false;
  /** Whether `stop` has been called since this frame began. */
  #wasStopped = false;

  /** The loop does nothing until `start`, `frame` or `step`. */
  constructor(target: Steppable, options: LoopOptions = {}) {
    checkMethod("What a Loop drives", target, "step");
    checkOptions("a Loop", options, ["rate", "maxSteps", "budget", "draw", "clock"]);
    const { rate = 60, maxSteps = 5, budget = Infinity, draw } = options;
    if (!Number.isFinite(rate) || rate <= 0 || 1000 / rate === Infinity) {
      refuse("A Loop's rate", "a finite number above 0", rate);
    }
    if (!Number.isInteger(maxSteps) || maxSteps < 1) {
      refuse("A Loop's maxSteps", "a whole number, 1 or more", maxSteps);
    }
    if (typeof budget !== "number" || !(budget >= 0)) {
      refuse("A Loop's budget", "a number of milliseconds, 0 or more", budget);
    }
    if (draw !== undefined) checkFunction("A Loop's draw", draw);

    // Where frames come from a timer, there is a whole number of them to a step: at least 60 a
    // second for drawing, and otherwise at least 10, so that `resume` takes effect promptly.
    const framesPerStep = Math.ceil((draw === undefined ? 10 : 60) / rate);
    const { clock = hostClock(1000 / rate / framesPerStep) } = options;
    checkMethod("A Loop's clock", clock, "now");
    checkMethod("A Loop's clock", clock, "request");

    this.#target = target;
    this.#dt = 1 / rate;
    this.#budget = budget;
    this.#draw = draw;
    this.#clock = clock;
    this.#pacer = new Pacer(rate, maxSteps);
  }

  /** The length of every step, in seconds. */
  get dt(): number {
    return this.#dt;
  }

  /** Where to draw, from 0 (the state before the last step) to 1 (after it). 1 while paused. */
  get alpha(): number {
    return this.#pacer.isPaused ? 1 : Math.max(0, this.#pacer.accumulator);
  }

  /** Whether it is taking frames from its clock, paused or not. */
  get isRunning(): boolean {
    return this.#isRunning;
  }

  /** Whether it is between a `pause` and a `resume`. */
  get isPaused(): boolean {
    return this.#pacer.isPaused;
  }

  /** Game seconds in a real second. It changes how often steps come, never their `dt`. */
  get timeScale(): number {
    return this.#pacer.timeScale;
  }

  set timeScale(scale: number) {
    if (!Number.isFinite(scale) || scale < 0) {
      refuse("A Loop's timeScale", "a finite number, 0 or more", scale);
    }
    this.#pacer.timeScale = scale;
  }

  /** Takes frames from the clock, counting time from now, until `stop` or until a frame throws. */
  start(): void {
    if (this.#isRunning) return;
    const now = this.#clock.now();
    this.#cancel = this.#clock.request(this.#onFrame);
    this.#pacer.lastTime = now;
    this.#isRunning = true;
  }

  /** Ends the current frame, if any, and requests no more. It leaves no timer behind. */
  stop(): void {
    const cancel = this.#cancel;
    this.#cancel = undefined;
    this.#isRunning = false;
    this.#wasStopped = true;
    this.#pacer.lastTime = NaN;
    cancel?.();
  }

  /** Stops stepping until `resume`. Frames still draw, and the paused time is not made up later. */
  pause(): void {
    this.#pacer.isPaused = true;
  }

  /** Undoes `pause`. */
  resume(): void {
    this.#pacer.isPaused = false;
  }

  /**
   * Runs exactly one step, paused or not. It does not draw, or change when the next is due.
   * @throws {HookworkError} `REENTRANT_CALL` inside a step.
   */
  step(): void {
    if (this.#isStepping) {
      fail("REENTRANT_CALL", "loop.step was called during a step. Call it after that one ends.");
    }
    this.#isStepping = true;
    try {
      this.#target.step(this.#dt);
    } finally {
      this.#isStepping = false;
    }
  }

  /**
   * Runs one frame at the time `now`, in milliseconds, and returns how many steps were due and
   * run. The first call only notes the time, and draws. O(steps).
   * @throws {HookworkError} `REENTRANT_CALL` inside a step or `draw`.
   */
  frame(now: number): number {
    if (!Number.isFinite(now)) refuse("A frame's time", "a finite number of milliseconds", now);
    if (this.#isInFrame || this.#isStepping) {
      fail("REENTRANT_CALL", "loop.frame was called from a step or draw. Call it between frames.");
    }
    this.#isInFrame = true;
    this.#wasStopped = false;
    try {
      const steps = this.#runSteps(this.#pacer.advance(now));
      this.#drawUnlessStopped(now);
      return steps;
    } finally {
      this.#isInFrame = false;
    }
  }

  #runSteps(due: number): number {
    const hasBudget = due > 1 && this.#budget < Infinity;
    const deadline = hasBudget ? this.#clock.now() + this.#budget : Infinity;
    let steps = 0;
    while (steps < due && !this.#wasStopped && !this.#pacer.isPaused) {
      this.step();
      steps++;
      if (hasBudget && this.#clock.now() >= deadline) break;
    }
    return steps;
  }

  #drawUnlessStopped(now: number): void {
    if (!this.#wasStopped) this.#draw?.(this.alpha, now);
  }

  readonly #onFrame = (now: number): void => {
    if (!this.#isRunning) return;
    try {
      // Request the next frame first, so that a `stop` or `start` during this frame needs no
      // special case.
      this.#cancel = this.#clock.request(this.#onFrame);
      this.frame(now);
    } catch (error) {
      this.stop();
      throw error;
    }
  };
}

function checkMethod(what: string, value: unknown, method: string): void {
  if (!isObject(value) || typeof Reflect.get(value, method) !== "function") {
    refuse(what, `an object with a ${method} method`, value);
  }
}
