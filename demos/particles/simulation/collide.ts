import type { Entity, System } from "hookwork";
import { AIRBORNE, MAX_RADIUS, type Scene } from "./scene.js";

/** How much of two grains' sliding past each other is lost in a step. */
const FRICTION = 0.04;
const BOUNCE = 0.95;
/** An arena has one lane for each this much of its size. */
const LANE_SIZE = 70;

/**
 * Collisions between moving grains. It only reads positions and velocities, and sums its answers
 * in `Push` for the next system to apply, so no pair sees the outcome of another.
 */
export function collideSystem(scene: Scene): System {
  const { arena, Position, Velocity, Grain, Push, activeGrid } = scene;
  const { x, y } = Position;
  const { x: vx, y: vy } = Velocity;
  const { radius, footing } = Grain;
  // The air has depth: grains in different lanes fly past each other. In a single plane, the
  // thick streams of a large scene would choke on their own falling grains.
  const lanes = Math.ceil(arena.size / LANE_SIZE);

  function collide(a: Entity, b: Entity): void {
    const lower = y[a] < y[b] ? a : b;
    const upper = lower === a ? b : a;
    const isCarrying = footing[lower] !== AIRBORNE;
    if (!isCarrying && a % lanes !== b % lanes) return;

    const dx = x[upper] - x[lower];
    const dy = y[upper] - y[lower];
    const distance = Math.sqrt(dx * dx + dy * dy);
    const overlap = radius[a] + radius[b] - distance;
    if (overlap <= 0) return;
    const nx = distance > 0 ? dx / distance : 1;
    const ny = distance > 0 ? dy / distance : 0;

    // A grain with the ground behind it does not give way. So a deep heap is not squashed, and its
    // lowest grain is always free to roll into a hollow and sleep.
    const lowerShare = isCarrying ? 0 : 0.5;
    const upperShare = 1 - lowerShare;
    if (isCarrying) Push.footing[upper] = Math.max(Push.footing[upper], footing[lower] - 1);

    // Grains bounce in the air, and not on a heap. Overlap moves them apart but gives them no
    // speed, which is why a heap cannot explode however hard it is pressed.
    const approach = (vx[lower] - vx[upper]) * nx + (vy[lower] - vy[upper]) * ny;
    const kick = Math.max(approach, 0) * (isCarrying ? 1 : 1 + BOUNCE);
    const friction = isCarrying ? FRICTION : 0;
    const kickX = kick * nx + friction * (vx[lower] - vx[upper] - approach * nx);
    const kickY = kick * ny + friction * (vy[lower] - vy[upper] - approach * ny);

    Push.x[upper] += nx * overlap * upperShare;
    Push.y[upper] += ny * overlap * upperShare;
    Push.vx[upper] += kickX * upperShare;
    Push.vy[upper] += kickY * upperShare;
    Push.hits[upper]++;
    Push.x[lower] -= nx * overlap * lowerShare;
    Push.y[lower] -= ny * overlap * lowerShare;
    Push.vx[lower] -= kickX * lowerShare;
    Push.vy[lower] -= kickY * lowerShare;
    if (!isCarrying) Push.hits[lower]++;
  }

  return () => activeGrid.eachPair(2 * MAX_RADIUS, collide);
}
