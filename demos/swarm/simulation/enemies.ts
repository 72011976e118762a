import { atan2, type Entity, type System } from "hookwork";
import { BESTIARY, BOMBER, DART } from "./bestiary.js";
import { bearing, distance, launch, schedule, spawnAt } from "./bodies.js";
import { BOMBER_REACH, kill } from "./combat.js";
import { DANGER_LANE, DANGER_ZONE, show, stretch } from "./effects.js";
import { hurtPlayer } from "./player.js";
import { HORIZON, type Scene } from "./scene.js";

//            a blow           in range            a dart
//   reeling <------> chasing ---------> aiming ---------> charging
//                       ^------------------'------------------'

const AIM_SECONDS = 0.75;
const CHARGE = { speed: 620, seconds: 0.8 };
/** An enemy that is left this far behind comes back from the other side. */
const LEASH = HORIZON + 350;

export function chaseSystem(scene: Scene): System {
  const { world, Body, Velocity, Enemy, Crowding, Run } = scene;
  // A list is a query term too, which gives its members in memory order: the fastest loop.
  const chasers = world.query(scene.chasing);
  const swirls = Float32Array.from(BESTIARY, ({ swirl }) => swirl);
  return () => {
    const playerX = Body.x[Run.player];
    const playerY = Body.y[Run.player];
    // Each enemy thinks in every other step.
    for (let i = 0, n = chasers.collect(); i < n; i++) {
      const e = chasers.ids[i];
      if ((e + world.tick) & 1) continue;
      const dx = playerX - Body.x[e];
      const dy = playerY - Body.y[e];
      const gap = Math.sqrt(dx * dx + dy * dy) || 1;
      if (gap > LEASH) {
        Body.x[e] = playerX + (dx * HORIZON) / gap;
        Body.y[e] = playerY + (dy * HORIZON) / gap;
      }
      const swirl = swirls[Enemy.kind[e]];
      // As in traffic, a crowd slows down. Otherwise those behind would crush it to a point.
      const pace = (Enemy.pace[e] * (1 - 0.25 * swirl)) / (gap * (1 + Crowding.pressure[e]));
      Velocity.x[e] += 0.2 * ((dx - swirl * dy) * pace + Crowding.x[e] - Velocity.x[e]);
      Velocity.y[e] += 0.2 * ((dy + swirl * dx) * pace + Crowding.y[e] - Velocity.y[e]);
      Body.angle[e] = atan2(Velocity.y[e], Velocity.x[e]);
    }
  };
}

export function reelSystem({ Velocity, reeling, chasing }: Scene): System {
  function slow(e: Entity): void {
    Velocity.x[e] *= 0.88;
    Velocity.y[e] *= 0.88;
    if (Math.abs(Velocity.x[e]) + Math.abs(Velocity.y[e]) < 40) chasing.insert(e);
  }
  return () => reeling.each(slow);
}

export function spit(scene: Scene, from: Entity, angle: number, speed: number): void {
  const venom = spawnAt(scene, scene.prefabs.venom, scene.Body.x[from], scene.Body.y[from]);
  launch(scene, venom, angle, speed);
  schedule(scene, scene.expiry, venom, 4);
}

/** Takes an enemy whose cooldown has ended to its next state. */
export function act(scene: Scene, e: Entity): void {
  const { Enemy, Run, cooldowns } = scene;
  const state = scene.state.containerOf(e);
  if (state === scene.aiming) attack(scene, e);
  else if (state === scene.charging) rest(scene, e);
  else if (distance(scene, e, Run.player) < BESTIARY[Enemy.kind[e]].range) aim(scene, e);
  else schedule(scene, cooldowns, e, 0.25);
}

function aim(scene: Scene, e: Entity): void {
  const kind = scene.Enemy.kind[e];
  const { radius, tint } = BESTIARY[kind];
  const angle = bearing(scene, e, scene.Run.player);
  scene.aiming.insert(e);
  launch(scene, e, angle, 0);
  schedule(scene, scene.cooldowns, e, AIM_SECONDS);
  if (kind === BOMBER) warn(scene, e, show(scene, DANGER_ZONE, e, BOMBER_REACH, tint, AIM_SECONDS));
  if (kind === DART) {
    const lane = warn(scene, e, show(scene, DANGER_LANE, e, radius, tint, AIM_SECONDS));
    stretch(scene, lane, angle, CHARGE.speed * CHARGE.seconds);
  }
}

/** Ties a warning to its enemy, so that killing the enemy takes the warning away. */
export function warn({ warnsOf }: Scene, enemy: Entity, warning: Entity): Entity {
  warnsOf.link(warning, enemy);
  return warning;
}

function attack(scene: Scene, e: Entity): void {
  const { Body, Enemy, Run } = scene;
  if (Enemy.kind[e] === DART) {
    scene.charging.insert(e);
    launch(scene, e, Body.angle[e], CHARGE.speed);
    schedule(scene, scene.cooldowns, e, CHARGE.seconds);
  } else if (Enemy.kind[e] === BOMBER) {
    if (distance(scene, e, Run.player) < BOMBER_REACH) hurtPlayer(scene, 18);
    kill(scene, e);
  } else {
    spit(scene, e, bearing(scene, e, Run.player), 210);
    rest(scene, e);
  }
}

function rest(scene: Scene, e: Entity): void {
  scene.chasing.insert(e);
  schedule(scene, scene.cooldowns, e, 2);
}
