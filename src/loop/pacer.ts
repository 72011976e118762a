/** A longer wait between frames is a hidden tab or a debugger, and is not caught up with. */
const GAP_MS = 1000;
/** How early a step may run to keep its frame: in real time, and as a share of a step. */
const EARLY_MS = 4;
const EARLY_STEPS = 0.25;
/** Frames keep time with steps while their mean length is this near to a whole number of them. */
const IN_TIME = 0.05;
/** About how many frames that mean is taken over. */
const MEMORY = 16;
/** In steps. Without it, 144 frames of 1000 / 144 ms could add up to just under a second. */
const ROUNDING = 1e-6;

/** Turns the timestamps of frames, at any rate, into steps at a fixed one. */
export class Pacer {
  /** The time of the frame before, or NaN if there is none to measure from. */
  previous = NaN;
  /** The time not yet stepped, in steps. Below 1, and below 0 after a step that ran early. */
  owed = 0;
  timeScale = 1;
  isPaused = false;
  /** The mean of how far a frame is from a whole number of steps. */
  private misfit = 0;

  constructor(
    private readonly rate: number,
    private readonly maxSteps: number,
  ) {}

  /** How many steps to run at `now`. They count as run, and whole steps over the cap are dropped. */
  take(now: number): number {
    const elapsed = now - this.previous;
    this.previous = now;
    if (this.isPaused || !(elapsed > 0)) return 0;
    const stepsPerMs = (this.rate * this.timeScale) / 1000;
    const length = Math.min(elapsed * stepsPerMs, Number.MAX_SAFE_INTEGER);
    const owed = this.owed + length;
    let due = Math.max(0, Math.floor(owed + ROUNDING));

    // Where frames fall on the edge of a step, jitter would give 0, 2, 0, 2 steps. So a step that
    // is nearly due runs now, and the time is paid back. Other frame rates stay exact, for alpha.
    const whole = Math.max(1, Math.round(length));
    this.misfit += (length - whole - this.misfit) / MEMORY;
    const early = Math.min(EARLY_MS * stepsPerMs, EARLY_STEPS);
    if (due < whole && owed + early >= whole && Math.abs(this.misfit) < IN_TIME) due = whole;

    this.owed = owed - due;
    return Math.min(due, elapsed > GAP_MS ? 1 : this.maxSteps);
  }
}
