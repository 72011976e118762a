import { hypot, type Entity, type System } from "hookwork";
import { RATE, rivalOf, type Scene } from "./scene.js";
import { bearing, hurt, isDashing, launch } from "./ships.js";
import { burst, GOLD, STONE } from "./sparks.js";

/** How far from its centre a dashing ship turns bolts back. */
export const PARRY_RADIUS = 24;
const PARRIED_SPEED = 400;
const TRIPLE_TICKS = 5 * RATE;

/**
 * Who is hit first depends on the order in which the grid reports. That order is part of the
 * world's state, so it is the same on a peer that has rewound as on one that has not.
 */
export function collideSystem(scene: Scene): System {
  const { world, Body, Ship, Bolt, Rock, Prize, Life, grid, ships } = scene;

  function parry(bolt: Entity, ship: Entity): void {
    const player = Ship.player[ship];
    if (!world.has(bolt, Bolt) || Bolt.owner[bolt] === player) return;
    Bolt.owner[bolt] = player;
    launch(scene, bolt, bearing(scene, bolt, ships[rivalOf(player)]), PARRIED_SPEED);
    world.set(bolt, Life, { lastTick: world.tick + 2 * RATE }); // moves it in the expiry queue
    burst(scene, bolt, GOLD, 5);
  }

  function separate(a: Entity, b: Entity): void {
    const dx = Body.x[a] - Body.x[b];
    const dy = Body.y[a] - Body.y[b];
    const distance = hypot(dx, dy);
    if (distance === 0) return;
    const share = (Body.radius[a] + Body.radius[b] - distance) / distance / 2;
    Body.x[a] += share * dx;
    Body.y[a] += share * dy;
  }

  function chip(rock: Entity): void {
    Rock.hull[rock]--;
    if (Rock.hull[rock] > 0) return;
    burst(scene, rock, STONE, 16);
    world.spawn(
      [Body, { x: Body.x[rock], y: Body.y[rock], radius: 10 }],
      [Life, { lastTick: world.tick + 8 * RATE }],
      Prize,
      grid,
    );
    world.destroy(rock);
  }

  function strike(bolt: Entity, target: Entity): void {
    const owner = Bolt.owner[bolt];
    if (world.has(target, Rock)) chip(target);
    else if (target === ships[rivalOf(owner)]) hurt(scene, target);
    else return;
    burst(scene, bolt, owner, 3);
    world.destroy(bolt); // it leaves the grid and the expiry queue by itself
  }

  /** What `a` does on touching `b`. */
  function touch(a: Entity, b: Entity): void {
    if (world.has(a, Bolt)) {
      strike(a, b);
    } else if (world.has(a, Prize)) {
      if (!world.has(b, Ship)) return;
      Ship.tripleUntil[b] = world.tick + TRIPLE_TICKS;
      burst(scene, a, GOLD, 10);
      world.destroy(a);
    } else if (world.has(b, Rock) || world.has(b, Ship)) {
      const isRam = world.has(a, Ship) && world.has(b, Ship) && isDashing(scene, a);
      if (isRam && !isDashing(scene, b)) hurt(scene, b);
      separate(a, b);
    }
  }

  function meet(a: Entity, b: Entity): void {
    touch(a, b);
    if (world.isAlive(a) && world.isAlive(b)) touch(b, a);
  }

  return () => {
    for (const ship of ships) {
      if (isDashing(scene, ship))
        grid.eachInRadius(Body.x[ship], Body.y[ship], PARRY_RADIUS, parry, ship);
    }
    grid.eachPair(0, meet);
  };
}
