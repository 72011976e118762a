import type { Rollback } from "hookwork";
import type { Input } from "./input.js";

export interface Report {
  readonly tick: number;
  readonly checksum: number;
}

/** Compares this peer's checksums with those that the other reports. */
export class Audit {
  /** The latest tick compared, or for good the first that differed; 0 before any. */
  tick = 0;
  mine = 0;
  theirs = 0;
  /** A report on a tick that is not yet confirmed here. */
  private waiting: Report | undefined;

  constructor(private readonly rollback: Rollback<Input>) {}

  get isDesynced(): boolean {
    return this.mine !== this.theirs;
  }

  /** Only confirmed ticks can be compared: in later ones, the worlds rightly differ. */
  report(): Report | undefined {
    const tick = this.rollback.confirmedTick;
    const checksum = this.rollback.checksumAt(tick);
    return checksum === undefined ? undefined : { tick, checksum };
  }

  hear(report: Report): void {
    // If each newer report took its place, a peer that is always behind would never compare one.
    if (report.tick > this.tick) this.waiting ??= report;
  }

  compare(): void {
    const { waiting, rollback } = this;
    if (waiting === undefined || waiting.tick > rollback.confirmedTick || this.isDesynced) return;
    this.waiting = undefined;
    const mine = rollback.checksumAt(waiting.tick);
    if (mine === undefined) return;
    this.tick = waiting.tick;
    this.mine = mine;
    this.theirs = waiting.checksum;
  }
}
