import { not, type Entity } from "hookwork";
import { DisplayLayer, ParticleLayer } from "hookwork/pixi";
import { Sprite, type Particle, type Rectangle } from "pixi.js";
import { BESTIARY, QUEEN } from "../simulation/bestiary.js";
import { BEAM, DANGER_LANE, DANGER_ZONE, RING, SPARK } from "../simulation/effects.js";
import type { Scene } from "../simulation/scene.js";
import { ARSENAL, BLADES } from "../simulation/weapons.js";
import { CELL, effectArt, enemyArt, gearArt, pickupArt } from "./art.js";

const FLASH_STEPS = 5;

export interface Layers {
  readonly ship: DisplayLayer<Sprite>;
  readonly enemies: ParticleLayer;
  /** From the back to the front. */
  readonly all: readonly (ParticleLayer | DisplayLayer<Sprite>)[];
}

/** How each kind of entity is drawn. No other code adds, moves or removes anything for one. */
export function createLayers(scene: Scene, viewport: Rectangle): Layers {
  const { world, grid, Body, Timer, Enemy, Pickup, Effect, Shot, Attack, Weapon, Run } = scene;
  const body = { position: [Body.x, Body.y], rotation: Body.angle, scale: Body.radius } as const;
  const gear = gearArt();

  function paintEnemy(particle: Particle, e: Entity): void {
    const isHit = world.tick - Enemy.hitTick[e] < FLASH_STEPS;
    // The Queen is large and always under fire, so a white flash would be a strobe.
    const flash = Enemy.kind[e] === QUEEN ? 0xff7096 : 0xffffff;
    particle.tint = isHit ? flash : BESTIARY[Enemy.kind[e]].tint;
    if (isHit) particle.scaleX = particle.scaleY = Body.radius[e] + 2;
    else particle.scaleY *= 1 + 0.1 * Math.sin(0.25 * world.tick + e);
  }

  function paintEffect(particle: Particle, e: Entity): void {
    const age = (world.tick - Timer.from[e]) / (Timer.due[e] - Timer.from[e]);
    const shape = Effect.shape[e];
    const left = 1 - age;
    particle.alpha = shape >= DANGER_ZONE ? 0.3 + 0.7 * age * age : 1 - age * age;
    if (shape === SPARK) particle.scaleY *= left;
    if (shape === RING) particle.scaleX = particle.scaleY *= 1 - left * left * left;
    if (shape === BEAM) particle.scaleY *= left;
    if (shape === BEAM || shape === DANGER_LANE) {
      particle.anchorX = 0;
      particle.scaleX = Effect.length[e] / CELL;
    }
  }

  const pickups = new ParticleLayer(world, Pickup, {
    ...body,
    textures: pickupArt(),
    frame: Pickup.kind,
    paint(particle, e) {
      const left = Timer.due[e] - world.tick;
      if (left < 180 && left % 30 < 12) particle.alpha = 0.3;
    },
  });
  const enemy = {
    ...body,
    textures: enemyArt(),
    frame: Enemy.kind,
    cull: { grid, viewport, margin: 40 },
    snapDistance: 100,
    paint: paintEnemy,
  };
  const enemies = new ParticleLayer(world, world.query(Enemy, not(scene.Elite)), enemy);
  const elites = new ParticleLayer(world, scene.Elite, enemy);
  const effects = new ParticleLayer(world, Effect, {
    ...body,
    textures: effectArt(),
    frame: Effect.shape,
    tint: Effect.tint,
    blendMode: "add",
    paint: paintEffect,
  });
  const shots = new ParticleLayer(world, Shot, {
    ...body,
    texture: gear.bolt,
    blendMode: "add",
    paint: (particle, e) => (particle.tint = ARSENAL[Weapon.kind[Attack.weapon[e]]].tint),
  });
  const blades = new ParticleLayer(world, scene.Orbit, {
    ...body,
    texture: gear.blade,
    tint: ARSENAL[BLADES].tint,
    blendMode: "add",
  });
  const venom = new ParticleLayer(world, scene.Venom, { ...body, texture: gear.venom, scale: 11 });
  const ship = new DisplayLayer(world, scene.Player, {
    ...body,
    scale: 18,
    create: () => new Sprite({ texture: gear.ship, anchor: 0.5 }),
    filter: () => Run.phase !== "over",
    paint: (sprite) => (sprite.alpha = world.tick < Run.safeUntil && world.tick % 12 < 6 ? 0.5 : 1),
  });

  return { ship, enemies, all: [enemies, pickups, elites, effects, shots, blades, venom, ship] };
}
