import type { Entity, System } from "hookwork";
import { AIRBORNE, MAX_RADIUS, type Scene } from "./scene.js";

/** How much of two grains' sliding past each other is lost in a step. */
const FRICTION = 0.06;

/**
 * Collisions between moving grains. It only reads positions and velocities, and sums its answers
 * in `Push` for the next system to apply, so no pair sees the outcome of another.
 */
export function collideSystem({ Position, Velocity, Grain, Push, activeGrid }: Scene): System {
  const { x, y } = Position;
  const { x: vx, y: vy } = Velocity;
  const { radius, footing } = Grain;

  function collide(a: Entity, b: Entity): void {
    const lower = y[a] < y[b] ? a : b;
    const upper = lower === a ? b : a;
    const dx = x[upper] - x[lower];
    const dy = y[upper] - y[lower];
    const distance = Math.sqrt(dx * dx + dy * dy);
    const overlap = radius[a] + radius[b] - distance;
    if (overlap <= 0) return;
    const nx = distance > 0 ? dx / distance : 1;
    const ny = distance > 0 ? dy / distance : 0;

    // Stop the approach, without a bounce. Overlap moves the grains apart, but gives them no speed:
    // so a collision never adds energy, and a heap cannot explode.
    const slipX = vx[lower] - vx[upper];
    const slipY = vy[lower] - vy[upper];
    const approach = Math.max(slipX * nx + slipY * ny, 0) * (1 - FRICTION);
    const kickX = approach * nx + slipX * FRICTION;
    const kickY = approach * ny + slipY * FRICTION;

    // A grain with the ground behind it does not give way. So a deep heap is not squashed, and its
    // lowest grain is always free to roll into a hollow and sleep.
    const isCarrying = footing[lower] !== AIRBORNE;
    const lowerShare = isCarrying ? 0 : 0.5;
    const upperShare = 1 - lowerShare;
    if (isCarrying) Push.carried[upper] = 1;

    Push.x[upper] += nx * overlap * upperShare;
    Push.y[upper] += ny * overlap * upperShare;
    Push.vx[upper] += kickX * upperShare;
    Push.vy[upper] += kickY * upperShare;
    Push.hits[upper] += upperShare;
    Push.x[lower] -= nx * overlap * lowerShare;
    Push.y[lower] -= ny * overlap * lowerShare;
    Push.vx[lower] -= kickX * lowerShare;
    Push.vy[lower] -= kickY * lowerShare;
    Push.hits[lower] += lowerShare;
  }

  return () => activeGrid.eachPair(2 * MAX_RADIUS, collide);
}
