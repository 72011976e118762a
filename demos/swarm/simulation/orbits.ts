import { cos, sin, type Entity, type System } from "hookwork";
import { strike, wield } from "./combat.js";
import { TAU, type Scene } from "./scene.js";

// Blades are members of the player in the `orbits` relation, and moons are members of their blade.

/** Replaces the player's blades with those of a level. */
export function forgeBlades(scene: Scene, level: number): void {
  const { world, orbits, Body, Orbit, Run, Perks } = scene;
  const size = 1 + 0.15 * Perks.reach;

  function ring(
    centre: Entity,
    count: number,
    distance: number,
    radius: number,
    speed: number,
  ): Entity[] {
    return Array.from({ length: count }, (_, i) =>
      world.spawn(
        [Body, { x: Body.x[centre], y: Body.y[centre], radius: radius * size }],
        [Orbit, { distance: distance * size, phase: (TAU * i) / count, speed }],
        orbits.to(centre),
      ),
    );
  }

  orbits.clearAndDispose(Run.player, world.destroy); // their moons go with them
  for (const blade of ring(Run.player, 2 + level, 72 + 7 * level, 16, 3.2)) {
    ring(blade, Math.max(level - 3, 0), 40, 9, -7);
  }
}

export function orbitSystem({ orbits, Body, Orbit }: Scene): System {
  return (dt) => {
    const { ids, targets } = orbits;
    // Parents come first, so each centre has moved by the time that its members do.
    for (let i = 0, n = orbits.collect(); i < n; i++) {
      const e = ids[i];
      const phase = (Orbit.phase[e] += Orbit.speed[e] * dt);
      Body.x[e] = Body.x[targets[e]] + Orbit.distance[e] * cos(phase);
      Body.y[e] = Body.y[targets[e]] + Orbit.distance[e] * sin(phase);
      Body.angle[e] = 4 * phase;
    }
  };
}

function cut(blade: Entity, scene: Scene): void {
  const { grid, Body } = scene;
  grid.eachInRadius(Body.x[blade], Body.y[blade], Body.radius[blade], strike, scene);
}

export function slash(scene: Scene, weapon: Entity): void {
  wield(scene, weapon, scene.Run.player);
  scene.blow.force = 260;
  scene.orbits.eachDescendant(scene.Run.player, cut, scene);
}
