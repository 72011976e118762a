import { RANK_STRIDE, sortLowest } from "../../links/ranks.js";
import { NONE, type Entity } from "../../world/entity.js";
import type { Walk } from "../../world/walks.js";
import type { Linkage } from "../linkage.js";
import { Distance } from "./distance.js";
import { DOUBLES, X, Y, type Grid } from "./grid.js";
import type { Region } from "./region.js";

/**
 * Finds nearest members by searching ever larger circles. The candidates that have been tried stay
 * on the world's stack, so a filter may change the grid, or search it, and still sees each once.
 */
export class NearestSearch {
  x = NaN;
  y = NaN;
  within = NaN;
  /** Each candidate's distance, and its number to break ties. */
  private readonly ranks: Float64Array;
  /** A rough distance, to find the scale at which the true one can be worked out. */
  private readonly rough = new Distance();

  constructor(
    private readonly linkage: Linkage<Grid>,
    private readonly region: Region,
  ) {
    this.ranks = new Float64Array((linkage.core.capacity + 1) * RANK_STRIDE);
  }

  /** Writes up to `wanted` members to `out`, and returns how many. */
  run(wanted: number, filter: ((entity: Entity) => unknown) | undefined, out: Entity[]): number {
    const { linkage, region, x, y, within } = this;
    const { stack } = linkage.core;
    const base = stack.top;
    const walk = linkage.walks.open(NONE);
    let count = 0;
    try {
      let radius = Math.min(linkage.structure.cellSize, within);
      while (count < wanted) {
        const start = stack.top;
        region.x = x;
        region.y = y;
        region.radius.length = radius;
        region.search(true, undefined, undefined);
        const { wasScan } = region;
        // Batches double, so a filter that rejects nearly everything costs few rounds.
        const isExhausted = this.keepNearest(base, start, Math.max(wanted, start - base));
        for (let i = start; i < stack.top && count < wanted; i++) {
          const e = stack.items[i];
          if (linkage.hasStayed(walk, e) && (filter === undefined || filter(e))) out[count++] = e;
          if (count === wanted) count = this.dropLeavers(walk, out, count);
        }
        if (!isExhausted) continue;
        if (radius === within) break;
        radius = wasScan ? within : Math.min(2 * radius, within);
      }
      return this.dropLeavers(walk, out, count);
    } finally {
      stack.top = base;
      linkage.walks.close(walk);
    }
  }

  /**
   * Of the candidates on the stack from `start`, keeps up to `batch` that are not among those tried
   * below, nearest first. Returns whether that is all of them.
   */
  private keepNearest(base: number, start: number, batch: number): boolean {
    const { ranks, region, rough } = this;
    const { doubles } = this.linkage.structure;
    const { stack } = this.linkage.core;
    const { items } = stack;
    for (let i = start; i < stack.top; i++) ranks[2 * items[i] + 1] = items[i];
    for (let i = base; i < start; i++) ranks[2 * items[i] + 1] = NONE;
    let end = start;
    for (let i = start; i < stack.top; i++) {
      const e = items[i];
      if (ranks[2 * e + 1] === NONE) continue;
      const dx = doubles[e * DOUBLES + X] - region.x;
      const dy = doubles[e * DOUBLES + Y] - region.y;
      rough.length = Math.abs(dx) + Math.abs(dy);
      rough.square();
      const { scale } = rough;
      ranks[2 * e] = Math.sqrt(dx * scale * (dx * scale) + dy * scale * (dy * scale)) / scale;
      items[end++] = e;
    }
    stack.top = Math.min(end, start + batch);
    sortLowest(ranks, items, start, end, stack.top - start);
    return stack.top === end;
  }

  /** Takes out of the results those that the filter has since erased, and counts the rest. */
  private dropLeavers(walk: Walk, out: Entity[], count: number): number {
    let kept = 0;
    for (let i = 0; i < count; i++) if (this.linkage.hasStayed(walk, out[i])) out[kept++] = out[i];
    return kept;
  }
}
