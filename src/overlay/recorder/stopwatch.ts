import { checkFunction, refuse } from "../../base/arguments.js";

// The first look at a clock lasts a few ticks, and ends even if the clock stands still.
const PROBE_TICKS = 3;
const MIN_READS = 100;
const MAX_READS = 100_000;

/** Reads a clock, and learns its grain: browsers round theirs to between 5 µs and many ms. */
export class Stopwatch {
  /** The latest reading, which never falls. It is a field since a returned double would be boxed. */
  time: number;
  /** Whether any work has seemed to take no time. */
  hasStalled = false;
  private smallestTick = Infinity;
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

  /** The least that the clock has moved by, or 0 while nothing suggests that it has a grain. */
  get resolution(): number {
    const isKnown = (this.runsByItself || this.hasStalled) && this.smallestTick < Infinity;
    return isKnown ? this.smallestTick : 0;
  }

  /** How far a reading may be from the truth. A clock that moves at every read rounds nothing. */
  get roundingError(): number {
    return this.hasStalled ? this.resolution : 0;
  }

  read(): void {
    const { now } = this;
    const time = now();
    const tick = time - this.time;
    if (!(tick > 0 && tick < Infinity)) return;
    if (tick < this.smallestTick) this.smallestTick = tick;
    this.time = time;
  }
}
