import { atan2, type Entity, type System } from "hookwork";
import { HEIGHT, WIDTH, type Scene } from "./scene.js";

const ROCKS = 4;
const ROCK_TICKS = 150;

/** Moves everything, and bounces it off the walls. */
export function moveSystem({ world, Body, Bolt, grid }: Scene): System {
  const bodies = world.query(Body);

  function bounce(e: Entity, place: Float32Array, speed: Float32Array, size: number): boolean {
    const inside = Math.min(Math.max(place[e], Body.radius[e]), size - Body.radius[e]);
    const push = inside - place[e];
    place[e] = inside;
    if (push * speed[e] >= 0) return false;
    speed[e] = -speed[e];
    return true;
  }

  return (dt) => {
    for (let i = 0, n = bodies.collect(); i < n; i++) {
      const e = bodies.ids[i];
      Body.x[e] += Body.vx[e] * dt;
      Body.y[e] += Body.vy[e] * dt;
      const hitSide = bounce(e, Body.x, Body.vx, WIDTH);
      const hitEnd = bounce(e, Body.y, Body.vy, HEIGHT);
      if (!(hitSide || hitEnd) || !world.has(e, Bolt)) continue;
      Body.angle[e] = atan2(Body.vy[e], Body.vx[e]);
      if (Bolt.bounces[e] > 0) Bolt.bounces[e]--;
      else world.destroy(e);
    }
    grid.sync();
  };
}

/** A rock begins as a speck on the centre line, which favours neither player. */
export function addRock({ world, Body, Rock, grid }: Scene, y: number): void {
  const [vx, vy] = [50 * (world.random() - 0.5), 50 * (world.random() - 0.5)];
  world.spawn(
    [Body, { x: WIDTH / 2, y, vx, vy, radius: 1 }],
    [Rock, { size: 18 + 12 * world.random() }],
    grid,
  );
}

/** Grows and turns the rocks, and replaces those that have been shot away. */
export function rockSystem(scene: Scene): System {
  const { world, Body, Rock, rocks } = scene;
  const grow = (rock: Entity): void => {
    Body.radius[rock] = Math.min(Body.radius[rock] + 0.5, Rock.size[rock]);
    Body.angle[rock] += Body.vx[rock] / 2000;
  };
  return () => {
    rocks.each(grow);
    if (rocks.size < ROCKS && world.tick % ROCK_TICKS === 0)
      addRock(scene, HEIGHT * world.random());
  };
}
