import { NONE, type Entity, type System } from "hookwork";
import { Mover } from "./mover.js";
import { AIRBORNE, PUSH_UNIT, type Scene } from "./scene.js";

/** Both as multiples of the arena's `fallSpeed`. */
export const TOP_SPEED = 1.6;
const WAKING_BLOW = 0.87;
/** The share of its speed that a grain gives to a sleeper that it wakes. */
const TRANSFER = 0.25;
/** What is left of a grain's speed, across and down, after a step on top of other moving grains. */
const HEAP_DRAG = 0.96;
const HEAP_BRAKE = 0.7;
/** How much of a sideways push it keeps as speed. This makes a heap spread, and not tower. */
const HEAP_SPREAD = 0.25;

/** Moves every active grain. */
export function moveSystem(scene: Scene): System {
  const { activeGrains, activeGrid } = scene;
  const move = createMove(scene);
  return () => {
    // The query goes in ascending numbers, which is far kinder to the cache than the list's order.
    for (let i = 0, n = activeGrains.collect(); i < n; i++) move(activeGrains.ids[i]);
    activeGrid.sync();
  };
}

/** Makes the function that applies gravity and the collisions' pushes to a grain, and moves it. */
export function createMove(scene: Scene): (grain: Entity) => void {
  const { arena, Velocity, Grain, Push, active } = scene;
  const mover = new Mover(scene);

  return (grain) => {
    // Averaging keeps a grain with many contacts from overshooting.
    const hits = Math.max(Push.hits[grain], 1);
    const weight = PUSH_UNIT / hits;
    const shove = PUSH_UNIT / Math.sqrt(hits);
    let vx = Velocity.x[grain] + Push.vx[grain] * weight;
    let vy = Velocity.y[grain] + Push.vy[grain] * weight - arena.gravity;
    if (Push.footing[grain] !== AIRBORNE) {
      vx = vx * HEAP_DRAG + Push.x[grain] * weight * HEAP_SPREAD;
      if (vy < 0) vy *= HEAP_BRAKE;
    }
    const speed = Math.sqrt(vx * vx + vy * vy) / arena.fallSpeed;
    if (speed > TOP_SPEED) {
      vx *= TOP_SPEED / speed;
      vy *= TOP_SPEED / speed;
    }
    Velocity.x[grain] = vx;
    Velocity.y[grain] = vy;
    mover.dx = vx + Push.x[grain] * shove;
    mover.dy = vy + Push.y[grain] * shove;

    const footing = mover.move(grain);
    Grain.footing[grain] = Math.max(footing, Push.footing[grain]);
    Push.x[grain] = Push.y[grain] = Push.vx[grain] = Push.vy[grain] = 0;
    Push.hits[grain] = Push.footing[grain] = 0;

    const { struck } = mover;
    const blowX = vx - Velocity.x[grain];
    const blowY = vy - Velocity.y[grain];
    if (
      struck !== NONE &&
      Math.sqrt(blowX * blowX + blowY * blowY) > WAKING_BLOW * arena.fallSpeed
    ) {
      // The pile under a sleeper turns a blow from above into a splash.
      Velocity.x[struck] = blowX * TRANSFER;
      Velocity.y[struck] = Math.abs(blowY) * TRANSFER;
      active.pushBack(struck);
    }
  };
}
