import type { Entity } from "hookwork";
import type { KernelView } from "hookwork/threads";
import { AIRBORNE, MAX_RADIUS, type Scene } from "./scene.js";

/** How much of two grains' sliding past each other is lost in a step. */
const FRICTION = 0.04;
const BOUNCE = 0.95;
/** An arena has one lane for each this much of its size. */
const LANE_SIZE = 70;

export type Bindings = Pick<Scene, "Position" | "Velocity" | "Grain" | "Push" | "activeGrid"> & {
  /**
   * The air has depth: grains in different lanes fly past each other. In a single plane, the thick
   * streams of a large scene would choke on their own falling grains.
   */
  readonly lanes: number;
};

/** What the collisions need of the scene, on any thread. */
export function bindCollisions(scene: Scene): Bindings {
  const { arena, Position, Velocity, Grain, Push, activeGrid } = scene;
  return { Position, Velocity, Grain, Push, activeGrid, lanes: Math.ceil(arena.size / LANE_SIZE) };
}

/** It takes the bindings themselves too, so that it can run without a pool. */
type View = KernelView<Bindings> | Bindings;

/**
 * Collisions between moving grains. Each grain sums what its neighbours do to it in its own `Push`,
 * for the next system to apply, and writes nothing else. So threads can share the grains in any way.
 */
export function collideKernel(view: View): (start: Entity, end: Entity) => void {
  const { Position, Velocity, Grain, Push, activeGrid, lanes } = view;
  const { x, y } = Position;
  const { x: vx, y: vy } = Velocity;
  const { radius, footing } = Grain;

  function feel(other: Entity, grain: Entity): void {
    if (other === grain) return;
    const isUpper = y[grain] > y[other] || (y[grain] === y[other] && grain > other);
    const isCarrying = footing[isUpper ? other : grain] !== AIRBORNE;
    // A grain with the ground behind it does not give way. So a deep heap is not squashed, and its
    // lowest grain is always free to roll into a hollow and sleep.
    if (isCarrying ? !isUpper : (grain - other) % lanes !== 0) return;
    const share = isCarrying ? 1 : 0.5;

    const dx = x[grain] - x[other];
    const dy = y[grain] - y[other];
    const distance = Math.sqrt(dx * dx + dy * dy);
    const overlap = radius[grain] + radius[other] - distance;
    if (overlap <= 0) return;
    const nx = distance > 0 ? dx / distance : isUpper ? 1 : -1;
    const ny = distance > 0 ? dy / distance : 0;
    if (isCarrying) Push.footing[grain] = Math.max(Push.footing[grain], footing[other] - 1);

    // Grains bounce in the air, and not on a heap. Overlap moves them apart but gives them no
    // speed, which is why a heap cannot explode however hard it is pressed.
    const dvx = vx[other] - vx[grain];
    const dvy = vy[other] - vy[grain];
    const approach = dvx * nx + dvy * ny;
    const kick = Math.max(approach, 0) * (isCarrying ? 1 : 1 + BOUNCE);
    const friction = isCarrying ? FRICTION : 0;

    Push.x[grain] += nx * overlap * share;
    Push.y[grain] += ny * overlap * share;
    Push.vx[grain] += (kick * nx + friction * (dvx - approach * nx)) * share;
    Push.vy[grain] += (kick * ny + friction * (dvy - approach * ny)) * share;
    Push.hits[grain]++;
  }

  return (start, end) => {
    for (let grain = start; grain < end; grain++) {
      activeGrid.eachInRadius(x[grain], y[grain], radius[grain] + MAX_RADIUS, feel, grain);
    }
  };
}
