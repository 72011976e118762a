import type { Entity } from "hookwork";
import { addEmitter } from "./emitters.js";
import { Mover } from "./mover.js";
import { flightTime, LASTING_FLIGHTS, Nozzle, totalFlow } from "./nozzle.js";
import { Probe } from "./probe.js";
import { LANDED, type Scene } from "./scene.js";
import { canRest } from "./support.js";

/** The share of the grains that start in the dunes. */
const DUNE_SHARE = 0.74;
/** How many steps of history the dunes' colours span. */
const DUNE_AGE = 3600;

/** Fills an empty scene as if its fountains had been running for a while. */
export function buildLandscape(scene: Scene): void {
  const { world, arena } = scene;
  const count = arena.width > 1.2 * arena.height ? 4 : 3;
  // From sky blue through violet to amber: neighbours on the wheel stay clean when they mix.
  const firstHue = 14 + 26 * world.random();
  const emitters = Array.from({ length: count }, (_, i) => {
    const x = (arena.width * (i + 0.35 + 0.3 * world.random())) / count;
    const y = arena.height * (0.36 + 0.08 * world.random());
    return addEmitter(scene, x, y, Math.floor(firstHue + (156 * i) / (count - 1)));
  });
  const skyline = new Float32Array(Math.ceil(arena.width) + 2);
  layDunes(scene, emitters, skyline);
  fillStreams(scene, emitters, skyline);
}

/** Lowers grains one by one onto the skyline, and lets each roll into the nearest hollow. */
function layDunes(scene: Scene, emitters: Entity[], skyline: Float32Array): void {
  const { world, arena, Position, Velocity, Life } = scene;
  const nozzle = new Nozzle(scene);
  const mover = new Mover(scene);
  const probe = new Probe(scene);
  const total = Math.round(DUNE_SHARE * arena.count);
  const spread = arena.width / emitters.length;

  function rollToRest(grain: Entity): boolean {
    for (let i = 0; i < 24; i++) {
      mover.dx = 0;
      mover.dy = -0.45;
      if (mover.move(grain) === LANDED && canRest(scene, grain, probe)) return true;
    }
    return false;
  }

  for (let i = 0; i < total; i++) {
    const emitter = emitters[i % emitters.length];
    const grain = nozzle.create(emitter, Math.floor(DUNE_AGE * (i / total - 1)));
    const wanted = Position.x[emitter] + 0.72 * spread * (world.random() - world.random());
    const x = arena.width - Math.abs(arena.width - Math.abs(wanted)); // Mirrored in the walls.
    const column = Math.floor(x) + 1;
    Position.x[grain] = x;
    Position.y[grain] = Math.max(skyline[column - 1], skyline[column], skyline[column + 1]) + 1;
    if (!rollToRest(grain)) {
      world.destroy(grain);
      continue;
    }
    Velocity.x[grain] = Velocity.y[grain] = 0;
    const rest = Math.floor(Position.x[grain]) + 1;
    skyline[rest] = Math.max(skyline[rest], Position.y[grain]);

    // What is left of a life that began at some time in the past.
    const left = 1 - Math.sqrt(world.random());
    Life.lastTick[grain] = 1 + 2 * left * LASTING_FLIGHTS * flightTime(scene);
    scene.expiry.insert(grain);
    scene.sleeping.pushBack(grain);
  }
}

/** Shoots the remaining grains in the past, and puts each where it has flown to by now. */
function fillStreams(scene: Scene, emitters: Entity[], skyline: Float32Array): void {
  const { arena, Position, Velocity, grains } = scene;
  const nozzle = new Nozzle(scene);
  const flow = totalFlow(scene);
  for (let i = 0; grains.size < arena.count; i++) {
    const age = (i / flow) % (1.15 * flightTime(scene));
    const grain = nozzle.shoot(emitters[i % emitters.length], -Math.floor(age));
    const x = Position.x[grain] + Velocity.x[grain] * age;
    const y = Position.y[grain] + (Velocity.y[grain] - 0.5 * arena.gravity * age) * age;
    if (x < 1 || x > arena.width - 1 || y < skyline[Math.floor(x) + 1] + 2) {
      scene.world.destroy(grain);
      continue;
    }
    Position.x[grain] = x;
    Position.y[grain] = y;
    Velocity.y[grain] -= arena.gravity * age;
    nozzle.release(grain, grains.size, Math.floor(age));
  }
}
