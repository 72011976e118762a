import { NONE, STOP, type Entity } from "../../../world/entities/entity.js";
import type { ContainerInternals } from "../../common/container-internals.js";
import type { Grid } from "../storage/grid.js";
import { PairBatch } from "./pair-finder.js";
import { EVERYONE, PairTable } from "./pair-grid.js";

/** The callback of `eachPair`. Any result but `STOP` is ignored. */
export type PairVisitor<Arg = undefined> = (a: Entity, b: Entity, arg: Arg) => unknown;

/** Finds the pairs within `table.gap` of each other: in each tier, and between each two. */
export class PairSearch {
  readonly table: PairTable;
  private readonly batch: PairBatch;
  /** The search to use for one that starts inside a callback of this one. */
  private inner: PairSearch | undefined = undefined;
  private isBusy = false;
  /** The two tiers that it has come to, and how many members of the one that searches are done. */
  private high = 0;
  private low = 0;
  private done = 0;

  constructor(private readonly internals: ContainerInternals<Grid>) {
    this.table = new PairTable(internals.structure);
    this.batch = new PairBatch(this.table);
  }

  /** This search or, while it is running, one that is not. */
  idle(): PairSearch {
    return this.isBusy ? (this.inner ??= new PairSearch(this.internals)).idle() : this;
  }

  /** With `base`, it pairs only the members on the world's stack from there up, which it pops. */
  each<Arg>(visit: PairVisitor<Arg>, arg: Arg, base = EVERYONE): void {
    const { internals, batch } = this;
    const { walks, membership } = internals;
    const { changedAt } = membership;
    const { sorted } = this.table;
    const { found } = batch;
    this.begin(base);
    const walk = walks.open(NONE);
    this.isBusy = true;
    try {
      while (this.advance()) {
        for (let i = 0, { end } = batch; i < end; i += 2) {
          const a = sorted[found[i] << 1];
          const b = sorted[found[i | 1] << 1];
          const haveStayed =
            membership.changedAt === changedAt ||
            (internals.hasStayed(walk, a) && internals.hasStayed(walk, b));
          if (haveStayed && visit(a, b, arg) === STOP) return;
        }
      }
    } finally {
      this.isBusy = false;
      walks.close(walk);
    }
  }

  /** Writes as many whole pairs as fit to `out`, and returns how many there are. */
  collect(out: Int32Array): number {
    const { batch } = this;
    const { sorted } = this.table;
    const { found } = batch;
    const room = out.length - (out.length % 2);
    let total = 0;
    this.begin(EVERYONE);
    for (; this.advance(); total += batch.end) {
      const end = Math.min(batch.end, room - total);
      for (let i = 0; i < end; i++) out[total + i] = sorted[2 * found[i]];
    }
    return total / 2;
  }

  private begin(base: number): void {
    this.table.fill(base);
    this.high = this.low = this.done = 0;
  }

  /** Finds the next batch, which may be empty. Returns false once there are no more. */
  private advance(): boolean {
    const { batch, table } = this;
    if (this.high === table.tierCount) return false;
    const a = table.tiers[this.high];
    const b = table.tiers[this.low];
    const source = a === b || batch.isQuickerFrom(a, b) ? a : b;
    this.done = batch.fill(source, source === a ? b : a, source.start + this.done) - source.start;
    if (this.done < source.count) return true;
    this.done = 0;
    if (this.low++ === this.high) {
      this.high++;
      this.low = 0;
    }
    return true;
  }
}
