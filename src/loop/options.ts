import { checkFunction, checkOptions, isObject, refuse } from "../base/arguments.js";
import { hostClock, type Clock } from "./clock.js";

/** The options of a `Loop`. */
export interface LoopOptions {
  /** Steps a second. The default is 60. */
  readonly rate?: number | undefined;
  /** The most steps in one frame; time beyond that is dropped. The default is 5. */
  readonly maxSteps?: number | undefined;
  /** Milliseconds of stepping in one frame, after which the rest is dropped. By default, no limit. */
  readonly budget?: number | undefined;
  /** Called in each frame, after its steps, with `loop.alpha` and the frame's time. */
  readonly draw?: ((alpha: number, now: number) => void) | undefined;
  /** By default, animation frames where the platform has them, and otherwise timers. */
  readonly clock?: Clock | undefined;
}

interface Settings extends LoopOptions {
  readonly rate: number;
  readonly maxSteps: number;
  readonly budget: number;
  readonly clock: Clock;
}

export function checkMethod(what: string, value: unknown, method: string): void {
  if (!isObject(value) || typeof Reflect.get(value, method) !== "function") {
    refuse(what, `an object with a ${method} method`, value);
  }
}

/** Checks the options, and fills in the defaults. */
export function settingsOf(options: LoopOptions): Settings {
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

  // A timer's frames divide a step evenly, and come often enough to draw, or else to feel a resume.
  const framesPerStep = Math.ceil((draw === undefined ? 10 : 60) / rate);
  const { clock = hostClock(1000 / rate / framesPerStep) } = options;
  checkMethod("A Loop's clock", clock, "now");
  checkMethod("A Loop's clock", clock, "request");
  return { rate, maxSteps, budget, draw, clock };
}
