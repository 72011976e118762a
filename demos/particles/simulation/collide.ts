import type { Entity } from "hookwork";
import type { KernelView } from "hookwork/threads";
import { AIRBORNE, MAX_RADIUS, PUSH_UNIT, STRIPS, type Scene } from "./scene.js";

/** How much of two grains' sliding past each other is lost in a step. */
const FRICTION = 0.04;
const BOUNCE = 0.95;
/** An arena has one lane for each this much of its size. */
const LANE_SIZE = 70;

export type Bindings = Pick<
  Scene,
  "Position" | "Velocity" | "Grain" | "Push" | "Strip" | "activeGrid"
> & {
  /**
   * The air has depth: grains in different lanes fly past each other. In a single plane, the thick
   * streams of a large scene would choke on their own falling grains.
   */
  readonly lanes: number;
};

/** What the collisions need of the scene, on any thread. */
export function bindCollisions(scene: Scene): Bindings {
  const { arena, Position, Velocity, Grain, Push, Strip, activeGrid } = scene;
  return {
    Position,
    Velocity,
    Grain,
    Push,
    Strip,
    activeGrid,
    lanes: Math.ceil(arena.size / LANE_SIZE),
  };
}

/** It takes the bindings themselves too, so that it can run without a pool. */
type View = KernelView<Bindings> | Bindings;

/** The grains from `left` up to `right`, which one thread is to push. */
interface Territory {
  left: number;
  right: number;
}

/**
 * Collisions between moving grains. A call for one strip takes `span` of them together, so that
 * each thread makes one search. It pushes only the grains of its own strips, and the next system
 * applies the pushes. So threads can share the strips in any way.
 */
export function collideKernel(view: View): (start: Entity, end: Entity, span: number) => void {
  const { Strip, activeGrid } = view;
  const collide = createCollider(view);
  const reach = 2 * MAX_RADIUS;
  const own: Territory = { left: 0, right: 0 };

  return (start, end, span) => {
    for (let strip = start; strip < end; strip++) {
      const index = Strip.index[strip];
      if (index % span !== 0) continue;
      own.left = Strip.left[strip];
      own.right = Strip.right[strip + Math.min(span, STRIPS - index) - 1];
      const { left, right } = own;
      activeGrid.eachPairInBox(
        left - reach,
        -Infinity,
        right + reach,
        Infinity,
        reach,
        collide,
        own,
      );
    }
  };
}

export function createCollider(view: View): (a: Entity, b: Entity, own: Territory) => void {
  const { Position, Velocity, Grain, Push, lanes } = view;
  const { x, y } = Position;
  const { x: vx, y: vy } = Velocity;
  const { radius, footing } = Grain;

  return (a, b, own) => {
    const upper = y[a] > y[b] || (y[a] === y[b] && a > b) ? a : b;
    const lower = a + b - upper;
    const isCarrying = footing[lower] !== AIRBORNE;
    if (!isCarrying && upper % lanes !== lower % lanes) return;

    const dx = x[upper] - x[lower];
    const dy = y[upper] - y[lower];
    const distance = Math.sqrt(dx * dx + dy * dy);
    const overlap = radius[upper] + radius[lower] - distance;
    if (overlap <= 0) return;
    const nx = distance > 0 ? dx / distance : 1;
    const ny = distance > 0 ? dy / distance : 0;

    // Grains bounce in the air, and not on a heap. Overlap moves them apart but gives them no
    // speed, which is why a heap cannot explode however hard it is pressed.
    const dvx = vx[lower] - vx[upper];
    const dvy = vy[lower] - vy[upper];
    const approach = dvx * nx + dvy * ny;
    const kick = Math.max(approach, 0) * (isCarrying ? 1 : 1 + BOUNCE);
    const friction = isCarrying ? FRICTION : 0;

    // A grain with the ground behind it does not give way. So a deep heap is not squashed, and its
    // lowest grain is always free to roll into a hollow and sleep.
    for (let side = 0; side < (isCarrying ? 1 : 2); side++) {
      const grain = side === 0 ? upper : lower;
      if (x[grain] < own.left || x[grain] >= own.right) continue;
      const share = (isCarrying ? 1 : 0.5 - side) / PUSH_UNIT;
      Push.x[grain] += (nx * overlap * share) | 0;
      Push.y[grain] += (ny * overlap * share) | 0;
      Push.vx[grain] += ((kick * nx + friction * (dvx - approach * nx)) * share) | 0;
      Push.vy[grain] += ((kick * ny + friction * (dvy - approach * ny)) * share) | 0;
      Push.hits[grain]++;
      if (isCarrying) Push.footing[grain] = Math.max(Push.footing[grain], footing[lower] - 1);
    }
  };
}
