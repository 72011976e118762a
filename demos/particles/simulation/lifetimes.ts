import { NONE, type Entity, type EntityCallback, type System } from "hookwork";
import { puffLimit, type Scene } from "./scene.js";

export const PUFF_STEPS = 28;

/** Makes the disposer of grains: it leaves a puff, and destroying does all the rest. */
export function grainDisposer(scene: Scene): EntityCallback {
  const { world, arena, Position, Colour, Puff, puffs, puffPrefab } = scene;
  const limit = puffLimit(arena);
  return (grain: Entity) => {
    if (puffs.size < limit) {
      const puff = world.spawn(puffPrefab);
      Position.x[puff] = Position.x[grain];
      Position.y[puff] = Position.y[grain];
      Colour.hue[puff] = Colour.hue[grain];
      Puff.firstTick[puff] = world.tick;
    }
    world.destroy(grain);
  };
}

/** Disposes of the grains whose time is up, without looking at any other. */
export function expireSystem(scene: Scene): System {
  const dispose = grainDisposer(scene);
  return () => scene.expiry.drain(scene.world.tick, dispose);
}

/** Puffs all last equally long, so a list in order of birth is all the queue that they need. */
export function fadeSystem({ world, Puff, puffs }: Scene): System {
  return () => {
    for (let puff = puffs.first(); puff !== NONE; puff = puffs.first()) {
      if (world.tick - Puff.firstTick[puff] < PUFF_STEPS) return;
      world.destroy(puff);
    }
  };
}
