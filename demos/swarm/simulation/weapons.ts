import { NONE, cos, sin, type Entity } from "hookwork";
import { bearing, distance, schedule } from "./bodies.js";
import { explode, strike, wield } from "./combat.js";
import { BEAM, cue, show, stretch } from "./effects.js";
import { slash } from "./orbits.js";
import { TAU, type Scene } from "./scene.js";
import { shoot } from "./shots.js";

export const [BLASTER, BLADES, ARC, NOVA, LANCE, ROCKETS] = [0, 1, 2, 3, 4, 5];

/** `damage` is at the first level, and `cooldown` in seconds. */
export const ARSENAL = [
  { fire: blaster, damage: 6, cooldown: 0.3, tint: 0x7df3ff },
  { fire: slash, damage: 5, cooldown: 0.05, tint: 0xdfe6ff },
  { fire: arc, damage: 8, cooldown: 1.1, tint: 0x8fb8ff },
  { fire: nova, damage: 5, cooldown: 2.8, tint: 0x4fd8ff },
  { fire: lance, damage: 13, cooldown: 2.2, tint: 0xfff2a8 },
  { fire: rockets, damage: 11, cooldown: 1.8, tint: 0xffc46b },
] as const;

/** What the sizes of all attacks are multiplied by. */
const reach = ({ Perks }: Scene): number => 1 + 0.15 * Perks.reach;

/** Fires a weapon whose cooldown has ended, and queues it again. */
export function fire(scene: Scene, weapon: Entity): void {
  const { Weapon, Attack, Perks } = scene;
  const { fire, damage, cooldown } = ARSENAL[Weapon.kind[weapon]];
  const level = Weapon.level[weapon];
  Attack.damage[weapon] = damage * (0.8 + 0.2 * level) * (1 + 0.25 * Perks.power);
  fire(scene, weapon, level);
  schedule(scene, scene.cooldowns, weapon, cooldown / (1 + 0.18 * Perks.haste));
}

/** A fan of bolts at the nearest enemy. */
function blaster(scene: Scene, weapon: Entity, level: number): void {
  const { grid, Body, Shot, Run } = scene;
  const target = grid.nearest(Body.x[Run.player], Body.y[Run.player], 1, { within: 520 }).at(0);
  if (target === undefined) return;
  const angle = bearing(scene, Run.player, target);
  for (let i = -level; i <= level; i++) {
    Shot.pierce[shoot(scene, weapon, angle + 0.11 * i, 760)] = level;
  }
  cue(scene, "shot");
}

/** Lightning that leaps from each enemy to the nearest that it has not hit. */
function arc(scene: Scene, weapon: Entity, level: number): void {
  const { world, grid, Body, Enemy, Run } = scene;
  const filter = (e: Entity): boolean => Enemy.hitTick[e] !== world.tick;
  const leap = { within: 260 * reach(scene), filter };
  for (let fork = 0; fork < level; fork++) {
    let from = Run.player;
    for (let hops = 0; hops < 9; hops++) {
      // It looks a little way on, at random, which makes it jagged and long.
      const x = Body.x[from] + 130 * (world.random() - 0.5);
      const y = Body.y[from] + 130 * (world.random() - 0.5);
      const to = grid.nearest(x, y, 1, leap).at(0) ?? NONE;
      if (to === NONE) break;
      if (fork + hops === 0) cue(scene, "zap");
      const bolt = show(scene, BEAM, to, 7, ARSENAL[ARC].tint, 0.25);
      stretch(scene, bolt, bearing(scene, to, from), distance(scene, to, from));
      wield(scene, weapon, from);
      grid.eachInRadius(Body.x[to], Body.y[to], 8 * reach(scene), strike, scene);
      from = bolt; // the enemy may be gone, but the bolt starts where it was
    }
  }
}

/** A ring that throws back all that it does not kill. */
function nova(scene: Scene, weapon: Entity, level: number): void {
  const radius = (140 + 22 * level) * reach(scene);
  explode(scene, scene.Run.player, radius, scene.Attack.damage[weapon], ARSENAL[NOVA].tint, weapon);
}

/** Beams through everything. The first points where the ship does, and so clears a road. */
function lance(scene: Scene, weapon: Entity, level: number): void {
  const { grid, blow, Body, Run } = scene;
  const ray = { within: 680, thickness: (14 + level) * reach(scene) };
  wield(scene, weapon, Run.player);
  for (let i = 0; i < level; i++) {
    const angle = Body.angle[Run.player] + (TAU * i) / level;
    grid.eachOnRay(blow.x, blow.y, cos(angle), sin(angle), ray, strike, scene);
    const beam = show(scene, BEAM, Run.player, 1.4 * ray.thickness, ARSENAL[LANCE].tint, 0.35);
    stretch(scene, beam, angle, ray.within);
  }
  cue(scene, "beam");
}

/** Explosives for the nearest of the larger enemies, and for the crowd if there are too few. */
function rockets(scene: Scene, weapon: Entity, level: number): void {
  const { world, grid, Body, Elite, Shot, Run } = scene;
  const large = { within: 600, filter: (e: Entity) => world.has(e, Elite) };
  const targets = grid.nearest(Body.x[Run.player], Body.y[Run.player], level + 1, large);
  for (let i = 0; i <= level; i++) {
    const angle =
      i < targets.length ? bearing(scene, Run.player, targets[i]) : TAU * world.random();
    Shot.splash[shoot(scene, weapon, angle, 480)] = (55 + 6 * level) * reach(scene);
  }
}
