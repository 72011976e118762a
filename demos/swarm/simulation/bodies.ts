import { atan2, cos, hypot, sin, type Entity, type Prefab, type System } from "hookwork";
import { STEPS_PER_SECOND, type Scene } from "./scene.js";

export function spawnAt({ world, Body }: Scene, prefab: Prefab, x: number, y: number): Entity {
  const e = world.spawn(prefab);
  Body.x[e] = x;
  Body.y[e] = y;
  return e;
}

export function launch({ Body, Velocity }: Scene, e: Entity, angle: number, speed: number): void {
  Body.angle[e] = angle;
  Velocity.x[e] = speed * cos(angle);
  Velocity.y[e] = speed * sin(angle);
}

export const bearing = ({ Body }: Scene, from: Entity, to: Entity): number =>
  atan2(Body.y[to] - Body.y[from], Body.x[to] - Body.x[from]);

export const distance = ({ Body }: Scene, a: Entity, b: Entity): number =>
  hypot(Body.x[a] - Body.x[b], Body.y[a] - Body.y[b]);

/** Queues `e` to come out of `cooldowns` or `expiry` some seconds from now. */
export function schedule(scene: Scene, queue: Scene["expiry"], e: Entity, seconds: number): void {
  const { world, Timer } = scene;
  Timer.from[e] = world.tick;
  Timer.due[e] = world.tick + Math.ceil(seconds * STEPS_PER_SECOND);
  if (!queue.update(e)) queue.insert(e);
}

export function moveSystem({ world, Body, Velocity, grid }: Scene): System {
  const moving = world.query(Body, Velocity);
  function move(start: Entity, end: Entity, dt: number): void {
    for (let e = start; e < end; e++) {
      Body.x[e] += Velocity.x[e] * dt;
      Body.y[e] += Velocity.y[e] * dt;
    }
  }
  return (dt) => {
    moving.runs(move, dt);
    grid.sync();
  };
}
