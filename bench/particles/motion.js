// The demo's collide.ts and move.ts, as loops over a kdbush and a bitECS query.
import { TOP_SPEED } from "../../demos/particles/simulation/move.ts";
import { Mover } from "../../demos/particles/simulation/mover.ts";
import { AIRBORNE, MAX_RADIUS } from "../../demos/particles/simulation/scene.ts";

const FRICTION = 0.04;
const BOUNCE = 0.95;
const LANE_SIZE = 70;

export function collideSystem({ arena, Position, Velocity, Grain, Push, active, activeGrid }) {
  const { x, y } = Position;
  const { x: vx, y: vy } = Velocity;
  const { radius, footing } = Grain;
  const lanes = Math.ceil(arena.size / LANE_SIZE);
  const found = new Int32Array(x.length);

  function feel(grain, other) {
    const isUpper = y[grain] > y[other] || (y[grain] === y[other] && grain > other);
    const isCarrying = footing[isUpper ? other : grain] !== AIRBORNE;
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

  return () => {
    activeGrid.rebuild(active.list());
    const { tree, entities } = activeGrid.index;
    const { ids, coords } = tree;
    // In the tree's own order, which is the fastest for it.
    for (let i = 0; i < ids.length; i++) {
      const grain = entities[ids[i]];
      const reach = radius[grain] + MAX_RADIUS;
      const count = tree.withinInto(coords[2 * i], coords[2 * i + 1], reach, found);
      for (let j = 0; j < count; j++) if (found[j] !== ids[i]) feel(grain, entities[found[j]]);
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
    const weight = 1 / Math.max(Push.hits[grain], 1);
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
    mover.dx = vx + Push.x[grain] * Math.sqrt(weight);
    mover.dy = vy + Push.y[grain] * Math.sqrt(weight);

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
