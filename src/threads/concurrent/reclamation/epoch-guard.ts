/**
 * Epochs (Fraser, 2004). A thread in a section announces the epoch that it saw, and the epoch
 * advances only when every such thread has announced the present one. Whoever can still see a node
 * announced its stamp or an earlier epoch, and so allows at most one advance beyond the stamp:
 * after two, the node is safe. An announcement that is out of date only delays advances.
 */
import { Guard, STATE, type Domain } from "./guard.js";

export const EPOCH_SLOT_SIZE = 16;
const EPOCH = 0;
/** Epochs are even, so that an announcement (odd) is never 0. They may wrap round. */
const STEP = 2;

export class EpochGuard extends Guard {
  private scannedEpoch = 0;

  constructor(scheme: Domain) {
    super(scheme, EPOCH_SLOT_SIZE);
  }

  enter(): void {
    if (this.depth++ === 0) Atomics.store(this.words, this.slot + STATE, this.stamp() | 1);
  }

  exit(): void {
    if (--this.depth === 0) Atomics.store(this.words, this.slot + STATE, 0);
  }

  protect(): boolean {
    return false;
  }

  stamp(): number {
    return Atomics.load(this.words, EPOCH);
  }

  scan(): void {
    if (this.advance()) this.advance();
    this.scannedEpoch = this.stamp();
  }

  isSafe(_node: number, stamp: number): boolean {
    // Unsigned, since a survey is never older than the stamps that it judges.
    return (this.scannedEpoch - stamp) >>> 0 >= 2 * STEP;
  }

  restamp(_node: number, stamp: number): number {
    return stamp;
  }

  private advance(): boolean {
    const { words } = this;
    const epoch = this.stamp();
    for (let row = EPOCH_SLOT_SIZE; row < words.length; row += EPOCH_SLOT_SIZE) {
      const state = Atomics.load(words, row + STATE);
      if (state !== 0 && state !== (epoch | 1)) return false;
    }
    Atomics.compareExchange(words, EPOCH, epoch, (epoch + STEP) | 0);
    return true;
  }
}
