/**
 * Epoch-based reclamation (Fraser, 2004). A thread in a section announces the epoch that it saw,
 * and the epoch advances only when every such thread has announced the present one. A node's stamp
 * is the epoch in which it was retired. A thread that can still see the node announced that epoch
 * or an earlier one, and so allows at most one advance beyond it: after two, the node is safe. An
 * announcement that is out of date only delays advances.
 */
import { Guard, STATE } from "./guard.js";

export const EPOCH_SLOT_SIZE = 16;
/** The index of the present epoch, in the domain's own slot. */
const EPOCH = 0;
/** Epochs are even, so that an announcement (odd) is never 0. They may wrap round. */
const STEP = 2;

export class EpochGuard extends Guard {
  private scannedEpoch = 0;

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
    // The difference is unsigned, since a scan is never older than the stamps that it judges.
    return (this.scannedEpoch - stamp) >>> 0 >= 2 * STEP;
  }

  restamp(_node: number, stamp: number): number {
    return stamp;
  }

  /**
   * Moves to the next epoch, unless a thread is still in an earlier one. Returns whether it could.
   */
  private advance(): boolean {
    const { words } = this;
    const epoch = this.stamp();
    for (let slot = EPOCH_SLOT_SIZE; slot < words.length; slot += EPOCH_SLOT_SIZE) {
      const state = Atomics.load(words, slot + STATE);
      if (state !== 0 && state !== (epoch | 1)) return false;
    }
    Atomics.compareExchange(words, EPOCH, epoch, (epoch + STEP) | 0);
    return true;
  }
}
