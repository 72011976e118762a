import type { Entity, System } from "hookwork";
import type { Arena } from "./arena.js";
import { Probe } from "./probe.js";
import { LANDED, type Scene } from "./scene.js";
import { canRest, HELD, LOOSE, supportOf, UNSUPPORTED } from "./support.js";

/** Faster than this many steps' worth of gravity, a grain rolls on over a hollow. */
const RESTING_SPEED = 3;
/**
 * A grain in a narrow hollow goes nowhere, yet keeps up to this speed, in diameters a step. Under
 * the weak gravity of a small arena, that alone would keep it awake, and all that lie on it.
 */
const WEDGED_SPEED = 0.07;

export const restingSpeedIn = (arena: Arena): number =>
  Math.max(RESTING_SPEED * arena.gravity, WEDGED_SPEED);

/**
 * Puts slow grains to sleep, but only those that the floor or other sleepers hold. So a heap sets
 * from the bottom up, and what has set bears any weight without being computed.
 */
export function settleSystem(scene: Scene): System {
  const { world, arena, Position, Velocity, Grain, Skyline, ground, activeGrains, sleeping } =
    scene;
  const probe = new Probe(scene);
  const restingSpeed = restingSpeedIn(arena);

  world.onAdd(sleeping, (grain) => {
    Skyline.y[ground] = Math.max(Skyline.y[ground], Position.y[grain]);
  });

  function settle(grain: Entity): void {
    if (Grain.footing[grain] !== LANDED) return;
    const vx = Velocity.x[grain];
    const vy = Velocity.y[grain];
    if (Math.sqrt(vx * vx + vy * vy) > restingSpeed) return;
    if (!canRest(scene, grain, probe)) return;
    Velocity.x[grain] = Velocity.y[grain] = 0;
    sleeping.pushBack(grain);
  }

  return () => {
    for (let i = 0, n = activeGrains.collect(); i < n; i++) settle(activeGrains.ids[i]);
  };
}

/** Wakes the sleepers that have lost their support, one layer in a step. */
export function toppleSystem(scene: Scene): System {
  const { world, active, sleeping, activeGrid, unsteady } = scene;
  const probe = new Probe(scene);
  const around = new Probe(scene);

  // Woken, expired or destroyed with its emitter: however a sleeper goes, this sees it.
  world.onRemove(sleeping, (grain) => {
    around.findSleepers(grain);
    for (let i = 0; i < around.count; i++) unsteady.insert(around.found[i]);
    unsteady.erase(grain);
  });

  function topple(grain: Entity): void {
    probe.findSleepers(grain);
    const support = supportOf(scene, grain, probe, LOOSE);
    if (support === HELD) {
      unsteady.erase(grain);
      return;
    }
    // A neighbour that is awake but still in place may yet settle again. Waiting to see keeps one
    // missing grain from waking the whole cone above it.
    probe.include(activeGrid);
    if (support === UNSUPPORTED || supportOf(scene, grain, probe, LOOSE) !== HELD) {
      active.pushBack(grain);
    }
  }

  return () => unsteady.each(topple);
}
