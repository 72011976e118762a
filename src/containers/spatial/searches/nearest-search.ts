import { NONE, type Entity } from "../../../world/entities/entity.js";
import type { Walk } from "../../../world/queries/walks.js";
import type { ContainerInternals } from "../../common/container-internals.js";
import { Offset } from "./distance.js";
import type { Grid } from "../storage/grid.js";
import { Body } from "../storage/entry.js";
import { BALL, type OverlapSearch } from "./overlap-search.js";
import type { Shortlist } from "./shortlist.js";

/** Finds nearest members by searching ever larger balls. */
export class NearestSearch {
  x = NaN;
  y = NaN;
  z = 0;
  within = NaN;
  private readonly body = new Body();
  private readonly offset = new Offset();

  constructor(
    private readonly internals: ContainerInternals<Grid>,
    private readonly region: OverlapSearch,
    private readonly shortlist: Shortlist,
  ) {}

  /** Writes up to `wanted` members to `out`, and returns how many. */
  run(wanted: number, filter: ((entity: Entity) => unknown) | undefined, out: Entity[]): number {
    const { internals, region, shortlist, x, y, z, within } = this;
    const { sides, occupied } = internals.structure.levels;
    const { stack } = internals.core;
    const base = stack.top;
    const walk = internals.walks.open(NONE);
    let count = 0;
    try {
      let radius = Math.min(sides[occupied.first()], within);
      while (count < wanted) {
        const start = stack.top;
        region.x = x;
        region.y = y;
        region.z = z;
        region.radius.length = radius;
        region.pushMatches(BALL);
        const { wasScan } = region;
        this.measure(start);
        // Batches double, so a filter that rejects nearly everything costs few rounds.
        const isExhausted = shortlist.keepNearest(base, start, Math.max(wanted, start - base));
        for (let i = start; i < stack.top && count < wanted; i++) {
          const e = stack.items[i];
          if (internals.hasStayed(walk, e) && (filter === undefined || filter(e))) out[count++] = e;
          if (count === wanted) count = this.dropLeavers(walk, out, count);
        }
        if (!isExhausted) continue;
        if (radius === within) break;
        radius = wasScan ? within : Math.min(2 * radius, within);
      }
      return this.dropLeavers(walk, out, count);
    } finally {
      stack.top = base;
      internals.walks.close(walk);
    }
  }

  /** Ranks the candidates on the stack from `start` by the distance to their edges. */
  private measure(start: number): void {
    const { region, body, offset } = this;
    const { structure, core } = this.internals;
    const { items, top } = core.stack;
    for (let i = start; i < top; i++) {
      structure.read(items[i], body);
      offset.x = body.x - region.x;
      offset.y = body.y - region.y;
      offset.z = body.z - region.z;
      offset.measure();
      this.shortlist.heapKeys[2 * items[i]] = Math.max(offset.length - body.radius, 0);
    }
  }

  /** Takes out of the results those that the filter has since erased, and counts the rest. */
  private dropLeavers(walk: Walk, out: Entity[], count: number): number {
    let kept = 0;
    for (let i = 0; i < count; i++)
      if (this.internals.hasStayed(walk, out[i])) out[kept++] = out[i];
    return kept;
  }
}
