import { checkFunction, refuse } from "../../base/arguments.js";

// The constructor probes the clock until it has seen `PROBE_TICKS` ticks and made `MIN_READS`
// reads. It gives up after `MAX_READS`, since a test's clock may stand still.
const PROBE_TICKS = 3;
const MIN_READS = 100;
const MAX_READS = 100_000;

/**
 * Reads a clock, and measures its resolution. Browsers round their clocks to anything from 5 µs to
 * many milliseconds, and the reports must not present that rounding as a measurement.
 */
export class Stopwatch {
  /**
   * The latest reading, which never decreases. It is a field because a returned double is boxed.
   */
  time: number;
  /**
   * Whether two readings with work between them have been equal, which shows that the clock rounds.
   */
  hasStalled = false;
  private smallestTick = Infinity;
  /** Whether the clock advanced during the probe. One that a test moves by hand does not. */
  private readonly runsByItself: boolean;

  constructor(private readonly now: () => number) {
    checkFunction("The now option of a Recorder", now);
    this.time = now();
    if (!Number.isFinite(this.time)) {
      refuse("The result of a Recorder's now option", "a finite number of ms", this.time);
    }
    let [reads, ticks] = [0, 0];
    for (; reads < (ticks < PROBE_TICKS ? MAX_READS : MIN_READS); reads++) {
      const before = this.time;
      this.read();
      if (this.time > before) ticks++;
    }
    this.runsByItself = ticks > 0;
    this.hasStalled = ticks > 0 && reads > ticks;
  }

  /**
   * The smallest tick seen, or 0 while there is no reason to take that for the clock's resolution.
   */
  get resolution(): number {
    const isKnown = (this.runsByItself || this.hasStalled) && this.smallestTick < Infinity;
    return isKnown ? this.smallestTick : 0;
  }

  /** How far a reading may be from the true time. It is 0 if the clock has moved at every read. */
  get roundingError(): number {
    return this.hasStalled ? this.resolution : 0;
  }

  /** Updates `time`. A reading that goes backwards or is not finite is ignored. */
  read(): void {
    const { now } = this;
    const time = now();
    const tick = time - this.time;
    if (!(tick > 0 && tick < Infinity)) return;
    if (tick < this.smallestTick) this.smallestTick = tick;
    this.time = time;
  }
}
