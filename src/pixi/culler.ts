import { clearBit, createBits } from "../algorithms/bits.js";
import { checkOptions, isObject, refuse } from "../base/arguments.js";
import { containerInternalsOf } from "../containers/common/container.js";
import { BOX, type OverlapSearch } from "../containers/spatial/searches/overlap-search.js";
import { searchesOf } from "../containers/spatial/spatial-container.js";
import { SpatialHash } from "../containers/spatial/spatial-hash.js";
import type { MembershipContext } from "../world/membership/membership.js";
import { checkOwn } from "../world/membership/terms.js";

/** A rectangle in the units of the positions, such as Pixi's `Rectangle`. */
export interface Viewport {
  /** Its left edge. */
  readonly x: number;
  /** Its top edge. */
  readonly y: number;
  /** Its extent to the right. */
  readonly width: number;
  /** Its extent downwards. */
  readonly height: number;
}

/** The `cull` option of a layer. */
export interface CullOptions {
  /**
   * The grid whose members are culled, by their positions at its last sync. Other entities never
   * are.
   */
  readonly grid: SpatialHash;
  /** The area that is in sight. It is read in each `update`, so change it in place. */
  readonly viewport: Viewport;
  /**
   * Widens the viewport on every side. Allow for half a sprite and one step's move. 0 by default.
   */
  readonly margin?: number | undefined;
}

const SIDES = ["x", "y", "width", "height"] as const;

/**
 * Finds the members of a grid that are outside the viewport. The result is a bitset and not a list,
 * so that the other entities can still be shown in ascending order.
 */
export class Culler {
  /** A bit for each entity that is out of sight. */
  readonly hidden: Int32Array;
  private readonly members: Int32Array;
  private readonly overlap: OverlapSearch;
  private readonly viewport: Viewport;
  private readonly margin: number;

  constructor(
    private readonly core: MembershipContext,
    options: CullOptions,
  ) {
    checkOptions("a layer's cull", options, ["grid", "viewport", "margin"]);
    const { grid, viewport, margin = 0 } = options;
    if (!(grid instanceof SpatialHash)) refuse("The grid to cull with", "a SpatialHash", grid);
    if (!isObject(viewport) || SIDES.some((side) => typeof viewport[side] !== "number")) {
      refuse("The viewport to cull to", "a rectangle, { x, y, width, height }", viewport);
    }
    if (!Number.isFinite(margin)) refuse("The margin to cull with", "a finite number", margin);
    const { membership } = containerInternalsOf(grid);
    checkOwn(core, membership);
    this.members = membership.bits;
    this.hidden = createBits(core.capacity);
    this.overlap = searchesOf(grid).overlap;
    this.viewport = viewport;
    this.margin = margin;
  }

  /** Brings `hidden` up to date: it hides every member, and then reveals those in the viewport. */
  update(): void {
    const { hidden, members, overlap, viewport, margin } = this;
    const { entities, stack } = this.core;
    for (let i = entities.highest >>> 5; i >= 0; i--) hidden[i] = members[i];
    // Read all four first: a getter could search the same grid, which overwrites `overlap`.
    const { x, y, width, height } = viewport;
    overlap.x = x - margin;
    overlap.y = y - margin;
    overlap.x1 = x + width + margin;
    overlap.y1 = y + height + margin;
    stack.scoped(this.revealMatches);
  }

  private readonly revealMatches = (base: number): void => {
    this.overlap.pushMatches(BOX);
    const { hidden } = this;
    const { items, top } = this.core.stack;
    for (let i = base; i < top; i++) clearBit(hidden, items[i]);
  };
}
