// The demo's collisions and move.ts, as loops over a kdbush and a bitECS query.
import { bindCollisions, createCollider } from "../../demos/particles/simulation/collide.ts";
import { TOP_SPEED } from "../../demos/particles/simulation/move.ts";
import { Mover } from "../../demos/particles/simulation/mover.ts";
import { AIRBORNE, MAX_RADIUS, PUSH_UNIT } from "../../demos/particles/simulation/scene.ts";

export function collideSystem(scene) {
  const { Position, Grain, active, activeGrid } = scene;
  const { radius } = Grain;
  const collide = createCollider(bindCollisions(scene));
  const everywhere = { left: -Infinity, right: Infinity };
  const found = new Int32Array(Position.x.length);

  return () => {
    activeGrid.rebuild(active.list());
    const { tree, entities } = activeGrid.index;
    const { ids, coords } = tree;
    // In the tree's own order, which is the fastest for it.
    for (let i = 0; i < ids.length; i++) {
      const grain = entities[ids[i]];
      const reach = radius[grain] + MAX_RADIUS;
      const count = tree.withinInto(coords[2 * i], coords[2 * i + 1], reach, found);
      for (let j = 0; j < count; j++) {
        if (found[j] > ids[i]) collide(grain, entities[found[j]], everywhere);
      }
    }
  };
}

const WAKING_BLOW = 0.87;
const TRANSFER = 0.25;
const HEAP_DRAG = 0.96;
const HEAP_BRAKE = 0.7;
const HEAP_SPREAD = 0.25;

export function moveSystem(scene) {
  const { arena, Position, Velocity, Grain, Push, active, activeGrid, sleepingGrid } = scene;
  const mover = new Mover(scene);

  function move(grain) {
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

    Grain.footing[grain] = Math.max(mover.move(grain), Push.footing[grain]);
    Push.x[grain] = Push.y[grain] = Push.vx[grain] = Push.vy[grain] = 0;
    Push.hits[grain] = Push.footing[grain] = 0;

    const { struck } = mover;
    const blowX = vx - Velocity.x[grain];
    const blowY = vy - Velocity.y[grain];
    if (struck && Math.sqrt(blowX * blowX + blowY * blowY) > WAKING_BLOW * arena.fallSpeed) {
      Velocity.x[struck] = blowX * TRANSFER;
      Velocity.y[struck] = Math.abs(blowY) * TRANSFER;
      active.pushBack(struck);
    }
  }

  return () => {
    sleepingGrid.flush();
    // In the tree's order again, so that one search among the sleepers follows the last one's path.
    const { tree, entities } = activeGrid.index;
    const { ids, coords } = tree;
    let drift = 0;
    for (let i = 0; i < ids.length; i++) {
      const grain = entities[ids[i]];
      move(grain);
      const dx = Math.abs(Position.x[grain] - coords[2 * i]);
      const dy = Math.abs(Position.y[grain] - coords[2 * i + 1]);
      drift = Math.max(drift, dx, dy);
    }
    activeGrid.drift = Math.ceil(drift);
  };
}
