// The particle demo as a user of bitECS would write it. The pointer's tools are left out: the
// benchmark never uses them.
import { addComponent, addEntity, removeEntity } from "bitecs";
import { planArena } from "../../demos/particles/simulation/arena.ts";
import { buildLandscape } from "../../demos/particles/simulation/landscape.ts";
import { PUFF_STEPS } from "../../demos/particles/simulation/lifetimes.ts";
import { Nozzle, totalFlow } from "../../demos/particles/simulation/nozzle.ts";
import { Probe } from "../../demos/particles/simulation/probe.ts";
import { grainLimit, LANDED, puffLimit } from "../../demos/particles/simulation/scene.ts";
import { restingSpeedIn } from "../../demos/particles/simulation/sleep.ts";
import {
  canRest,
  HELD,
  LOOSE,
  supportOf,
  UNSUPPORTED,
} from "../../demos/particles/simulation/support.ts";
import { World } from "../../dist/index.js";
import { collideSystem, moveSystem } from "./motion.js";
import { createScene } from "./scene.js";

function emitSystem(scene) {
  const { world, arena, Emitter, emitters, grains } = scene;
  const nozzle = new Nozzle(scene);
  const flow = totalFlow(scene);
  const limit = grainLimit(arena);
  return () => {
    const rate = flow / Math.max(emitters.size, 3);
    for (const emitter of emitters.list) {
      const tick = world.tick + Emitter.phase[emitter];
      const due = Math.floor(rate * (tick + 1)) - Math.floor(rate * tick);
      for (let i = 0; i < due && grains.size < limit; i++) {
        nozzle.release(nozzle.shoot(emitter, world.tick), arena.count);
      }
    }
  };
}

function settleSystem(scene) {
  const { arena, Velocity, Grain, active, sleeping } = scene;
  const probe = new Probe(scene);
  const restingSpeed = restingSpeedIn(arena);
  return () => {
    // bitECS leaves the array as it is until the next query.
    const grains = active.list();
    for (let i = 0; i < grains.length; i++) {
      const grain = grains[i];
      if (Grain.footing[grain] !== LANDED) continue;
      const vx = Velocity.x[grain];
      const vy = Velocity.y[grain];
      if (Math.sqrt(vx * vx + vy * vy) > restingSpeed || !canRest(scene, grain, probe)) continue;
      Velocity.x[grain] = Velocity.y[grain] = 0;
      sleeping.pushBack(grain);
    }
  };
}

// Here a grain dies only of age, so the queue never holds a dead one.
function expireSystem({ ecs, world, arena, Position, Colour, Puff, puffs, expiry: { queue } }) {
  const limit = puffLimit(arena);
  return () => {
    while (queue.length > 0 && queue.peekValue() <= world.tick) {
      const grain = queue.pop();
      if (puffs.length < limit) {
        const puff = addEntity(ecs);
        addComponent(ecs, puff, Position);
        addComponent(ecs, puff, Colour);
        addComponent(ecs, puff, Puff);
        Position.x[puff] = Position.x[grain];
        Position.y[puff] = Position.y[grain];
        Colour.hue[puff] = Colour.hue[grain];
        Puff.firstTick[puff] = world.tick;
        puffs.push(puff, world.tick + PUFF_STEPS);
      }
      world.destroy(grain);
    }
  };
}

function toppleSystem(scene) {
  const { active, activeGrid, unsteady } = scene;
  const probe = new Probe(scene);
  return () => {
    // A copy, so that one layer wakes in a step.
    for (const grain of [...unsteady]) {
      probe.findSleepers(grain);
      const support = supportOf(scene, grain, probe, LOOSE);
      if (support === HELD) {
        unsteady.delete(grain);
        continue;
      }
      if (support !== UNSUPPORTED) probe.include(activeGrid);
      if (support === UNSUPPORTED || supportOf(scene, grain, probe, LOOSE) !== HELD) {
        active.pushBack(grain);
      }
    }
  };
}

const fadeSystem =
  ({ ecs, world, puffs }) =>
  () => {
    while (puffs.length > 0 && puffs.peekValue() <= world.tick) removeEntity(ecs, puffs.pop());
  };

export function createSimulation({ count, seed }) {
  // The demo's generator, and nothing else of that world, so that the fountains stand where its do.
  const dice = new World({ capacity: 1, seed });
  const scene = createScene(planArena(count, 16 / 9), () => dice.random());
  const systems = [
    emitSystem,
    collideSystem,
    moveSystem,
    settleSystem,
    expireSystem,
    toppleSystem,
    fadeSystem,
  ].map((create) => create(scene));
  buildLandscape(scene);
  function step() {
    scene.world.tick++;
    for (const system of systems) system();
  }
  return { ...scene, step };
}
