import { NONE, type Entity, type System } from "hookwork";
import { Mover } from "./mover.js";
import { AIRBORNE, CARRIED, type Scene } from "./scene.js";

/** Both as multiples of the arena's `fallSpeed`. */
export const TOP_SPEED = 1.5;
const WAKING_SPEED = 0.6;
/** The share of its speed that a grain gives to a sleeper that it wakes. */
const TRANSFER = 0.35;

/** Applies gravity and the collisions' pushes, and moves every active grain. */
export function moveSystem(scene: Scene): System {
  const { arena, Velocity, Grain, Push, active, activeGrid } = scene;
  const mover = new Mover(scene);

  function move(grain: Entity): void {
    // Averaging keeps a grain with many contacts from overshooting.
    const weight = 1 / Math.max(Push.hits[grain], 1);
    let vx = Velocity.x[grain] + Push.vx[grain] * weight;
    let vy = Velocity.y[grain] + Push.vy[grain] * weight - arena.gravity;
    const speed = Math.sqrt(vx * vx + vy * vy) / arena.fallSpeed;
    if (speed > TOP_SPEED) {
      vx *= TOP_SPEED / speed;
      vy *= TOP_SPEED / speed;
    }
    Velocity.x[grain] = vx;
    Velocity.y[grain] = vy;
    mover.dx = vx + Push.x[grain] * weight;
    mover.dy = vy + Push.y[grain] * weight;

    const footing = mover.move(grain);
    Grain.footing[grain] = footing === AIRBORNE && Push.carried[grain] === 1 ? CARRIED : footing;
    Push.x[grain] = Push.y[grain] = Push.vx[grain] = Push.vy[grain] = 0;
    Push.hits[grain] = Push.carried[grain] = 0;

    const { struck } = mover;
    if (struck !== NONE && speed > WAKING_SPEED) {
      // The pile under a sleeper turns a blow from above into a splash.
      Velocity.x[struck] = vx * TRANSFER;
      Velocity.y[struck] = Math.abs(vy) * TRANSFER;
      active.pushBack(struck);
    }
  }

  return () => {
    active.each(move);
    activeGrid.sync();
  };
}
