import { restore, snapshot, type Snapshot, type World } from "hookwork";

/** Steps from one snapshot to the next. */
const STEPS_PER_SNAPSHOT = 3;
/** It keeps as many snapshots as fit in this, up to ten seconds' worth. */
const MAX_BYTES = 256e6;
const MAX_SNAPSHOTS = 200;

/** A world's recent past. Once it is full, the oldest snapshot is reused for the newest. */
export class History {
  /** Oldest first. */
  private readonly past: Snapshot[] = [];
  private readonly spare: Snapshot[] = [];
  private room = MAX_SNAPSHOTS;

  constructor(private readonly world: World) {}

  /** Call before each step. */
  record(): void {
    const { world, past, spare } = this;
    if (world.tick % STEPS_PER_SNAPSHOT !== 0) return;
    const taken = snapshot(world, past.length >= this.room ? past.shift() : spare.pop());
    this.room = Math.min(MAX_SNAPSHOTS, Math.ceil(MAX_BYTES / taken.byteLength));
    past.push(taken);
  }

  /** Puts the world back to the latest snapshot, and uses that up. Returns false if there is none. */
  back(): boolean {
    const latest = this.past.pop();
    if (latest === undefined) return false;
    restore(this.world, latest);
    this.spare.push(latest);
    return true;
  }
}
