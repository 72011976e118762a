import { checkCount, checkFunction, checkOptions, refuse } from "../../../base/arguments.js";
import { NONE, type Entity } from "../../../world/entities/entity.js";
import type { Walk } from "../../../world/queries/walks.js";
import type { ContainerInternals } from "../../common/container-internals.js";
import { Body } from "../storage/entry.js";
import type { Grid } from "../storage/grid.js";
import { checkedRadius } from "./checks.js";
import { Offset, type DistanceSorter } from "./distance.js";
import { BALL, type OverlapSearch } from "./overlap-search.js";

/** The options of `nearest`. */
export interface NearestOptions {
  /** The greatest distance, included. */
  readonly within?: number | undefined;
  /** Called on candidates, nearest first. Those that it rejects do not count towards `k`. */
  readonly filter?: ((entity: Entity) => unknown) | undefined;
  /** An array to fill and return, in place of a new one. */
  readonly out?: Entity[] | undefined;
}

const NEAREST_OPTIONS = ["within", "filter", "out"];

/** Finds the k nearest members, by searching a ball whose radius doubles until it holds enough. */
export class NearestSearch {
  /** The point to search from, which the caller sets before `run`. In a plane, z stays 0. */
  x = NaN;
  y = NaN;
  z = 0;
  private within = NaN;
  private readonly body = new Body();
  private readonly offset = new Offset();

  constructor(
    private readonly container: ContainerInternals<Grid>,
    private readonly overlap: OverlapSearch,
    private readonly sorter: DistanceSorter,
  ) {}

  /** Checks the user's arguments, and returns up to `k` members, nearest first. */
  run(k: number, options: NearestOptions): Entity[] {
    if (k !== Infinity) checkCount("The k of nearest", k);
    checkOptions("nearest", options, NEAREST_OPTIONS);
    const { within = Infinity, filter, out = [] } = options;
    if (filter !== undefined) checkFunction("The filter of nearest", filter);
    if (!Array.isArray(out)) refuse("The out option of nearest", "an array", out);
    this.within = checkedRadius(within);
    const { x, y, z } = this;
    const canMatch = Number.isFinite(x) && Number.isFinite(y) && Number.isFinite(z) && within >= 0;
    const wanted = Math.min(k, this.container.membership.size);
    out.length = canMatch ? this.collect(wanted, filter, out) : 0;
    return out;
  }

  /** Writes up to `wanted` members to `out`, and returns how many. */
  private collect(wanted: number, filter: NearestOptions["filter"], out: Entity[]): number {
    // The filter may start another search, which overwrites the fields, so work from copies.
    const { container, overlap, sorter, x, y, z, within } = this;
    const { sides, occupied } = container.structure.levels;
    const { stack } = container.core;
    const base = stack.top;
    const walk = container.walks.open(NONE);
    let count = 0;
    try {
      let radius = Math.min(sides[occupied.first()], within);
      while (count < wanted) {
        const start = stack.top;
        overlap.x = x;
        overlap.y = y;
        overlap.z = z;
        overlap.radius.length = radius;
        overlap.pushMatches(BALL);
        const { wasScan } = overlap;
        this.measure(start);
        // Each round takes at least as many candidates as all the earlier ones together, so a
        // filter that rejects nearly everything costs few rounds.
        const isExhausted = sorter.keepNearest(base, start, Math.max(wanted, start - base));
        for (let i = start; i < stack.top && count < wanted; i++) {
          const e = stack.items[i];
          if (container.hasStayed(walk, e) && (filter === undefined || filter(e))) out[count++] = e;
          if (count === wanted) count = this.dropErased(walk, out, count);
        }
        if (!isExhausted) continue;
        if (radius === within) break;
        // Once every member is being scanned, the largest ball costs no more than a smaller one.
        radius = wasScan ? within : Math.min(2 * radius, within);
      }
      return this.dropErased(walk, out, count);
    } finally {
      // eslint-disable-next-line no-restricted-syntax -- The walk needs this `finally` anyway.
      stack.top = base;
      container.walks.close(walk);
    }
  }

  /** Gives the sorter the distance to the edge of each candidate on the stack from `start`. */
  private measure(start: number): void {
    const { overlap, body, offset } = this;
    const { structure, core } = this.container;
    const { items, top } = core.stack;
    for (let i = start; i < top; i++) {
      structure.read(items[i], body);
      offset.x = body.x - overlap.x;
      offset.y = body.y - overlap.y;
      offset.z = body.z - overlap.z;
      offset.measure();
      this.sorter.heapKeys[2 * items[i]] = Math.max(offset.length - body.radius, 0);
    }
  }

  /** Drops the results that the filter has since erased, and returns how many remain. */
  private dropErased(walk: Walk, out: Entity[], count: number): number {
    let kept = 0;
    for (let i = 0; i < count; i++)
      if (this.container.hasStayed(walk, out[i])) out[kept++] = out[i];
    return kept;
  }
}
