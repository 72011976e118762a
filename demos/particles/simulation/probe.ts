import type { Entity, SpatialHash } from "hookwork";
import type { Scene } from "./scene.js";

/** More than can be packed around a grain; further ones along a fast grain's path are left out. */
const MAX_FOUND = 256;

/**
 * Gathers the grains around a point into a fixed array. The circle is set through fields, because
 * V8 allocates a box for each fraction that is passed to a call it does not inline.
 */
export class Probe {
  x = 0.5;
  y = 0.5;
  radius = 0.5;
  count = 0;
  readonly found = new Int32Array(MAX_FOUND);

  constructor(private readonly scene: Scene) {}

  /** Starts again, around a grain, far enough to find any other within a third of a diameter. */
  centreOn(grain: Entity): void {
    this.x = this.scene.Position.x[grain];
    this.y = this.scene.Position.y[grain];
    this.radius = 4 / 3;
    this.count = 0;
  }

  /** Adds the members of `grid` that are in the circle to `found`. */
  gather(grid: SpatialHash): void {
    grid.eachInRadius(this.x, this.y, this.radius, keep, this);
  }
}

function keep(grain: Entity, probe: Probe): void {
  if (probe.count < MAX_FOUND) probe.found[probe.count++] = grain;
}
