import type { Entity, SpatialHash } from "hookwork";
import { MAX_RADIUS, type Scene } from "./scene.js";

/** A probe finds every grain that is within this gap of touching. */
export const MARGIN = 0.3;
const REACH = 2 * MAX_RADIUS + MARGIN;
/** More than can be packed around the path of the fastest grain. */
const MAX_FOUND = 1024;

/** Gathers the grains around a grain, or along its path, into a fixed array. */
export class Probe {
  /** The path, from the grain's position. Without one, the probe looks just around the grain. */
  dx = 0;
  dy = 0;
  count = 0;
  readonly found = new Int32Array(MAX_FOUND);
  // The box is in whole numbers: V8 allocates for each fraction passed to a call it does not inline.
  private left = 0;
  private right = 0;
  private bottom = 0;
  private top = 0;

  constructor(private readonly scene: Scene) {}

  /** Starts again, and finds the sleepers. */
  findSleepers(grain: Entity): void {
    const { Position, Skyline, ground, sleepingGrid } = this.scene;
    const x = Position.x[grain];
    const y = Position.y[grain];
    this.left = Math.floor(x + Math.min(this.dx, 0) - REACH) | 0;
    this.right = Math.ceil(x + Math.max(this.dx, 0) + REACH) | 0;
    this.bottom = Math.floor(y + Math.min(this.dy, 0) - REACH) | 0;
    this.top = Math.ceil(y + Math.max(this.dy, 0) + REACH) | 0;
    this.count = 0;
    if (this.bottom <= Skyline.y[ground]) this.include(sleepingGrid);
  }

  /** Adds the members of another grid that are in the same box. */
  include(grid: SpatialHash): void {
    grid.eachInBox(this.left, this.bottom, this.right, this.top, keep, this);
  }
}

function keep(grain: Entity, probe: Probe): void {
  if (probe.count < MAX_FOUND) probe.found[probe.count++] = grain;
}
