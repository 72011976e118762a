/** A longer wait between frames means a hidden tab or a debugger, so it gets at most one step. */
const GAP_MS = 1000;
/** The most that a step may run early, in milliseconds and as a fraction of a step. */
const EARLY_MS = 4;
const EARLY_STEPS = 0.25;
/** Frames count as synchronised with steps while `meanError` is within this many steps of 0. */
const SYNC_TOLERANCE = 0.05;
/** `meanError` is an exponential moving average over about this many frames. */
const AVERAGE_FRAMES = 16;
/**
 * A tolerance for rounding, in steps. Without it, 144 frames of 1000 / 144 ms could add up to just
 * under a second.
 */
const EPSILON = 1e-6;

/**
 * A fixed-timestep accumulator. From the timestamps of frames, which come at any rate, it works out
 * how many steps each frame should run.
 */
export class Pacer {
  /** The time of the previous frame, or NaN if there is none to measure from. */
  lastTime = NaN;
  /** The time not yet stepped, in steps. It is below 1, and negative after a step has run early. */
  accumulator = 0;
  timeScale = 1;
  isPaused = false;
  /** The mean difference between a frame's length in steps and the nearest whole number above 0. */
  private meanError = 0;

  constructor(
    private readonly rate: number,
    private readonly maxSteps: number,
  ) {}

  /**
   * Returns how many steps to run in the frame at `now`, and counts them as run. Whole steps beyond
   * `maxSteps` are dropped.
   */
  advance(now: number): number {
    const elapsed = now - this.lastTime;
    this.lastTime = now;
    if (this.isPaused || !(elapsed > 0)) return 0;
    const stepsPerMs = (this.rate * this.timeScale) / 1000;
    const length = Math.min(elapsed * stepsPerMs, Number.MAX_SAFE_INTEGER);
    const accumulator = this.accumulator + length;
    let due = Math.max(0, Math.floor(accumulator + EPSILON));

    // When frames are synchronised with steps and fall on a step's boundary, jitter would give 0,
    // 2, 0, 2 steps. So a step that is nearly due runs early, and the accumulator goes negative to
    // repay it. At other frame rates no step runs early, so that `alpha` stays exact.
    const whole = Math.max(1, Math.round(length));
    this.meanError += (length - whole - this.meanError) / AVERAGE_FRAMES;
    const early = Math.min(EARLY_MS * stepsPerMs, EARLY_STEPS);
    if (due < whole && accumulator + early >= whole && Math.abs(this.meanError) < SYNC_TOLERANCE)
      due = whole;

    this.accumulator = accumulator - due;
    return Math.min(due, elapsed > GAP_MS ? 1 : this.maxSteps);
  }
}
