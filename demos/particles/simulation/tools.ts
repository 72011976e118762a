import type { Entity, System } from "hookwork";
import { Nozzle, totalFlow } from "./nozzle.js";
import { grainLimit, puffLimit, type Scene } from "./scene.js";

/** What the hand is doing: the values of `Hand.grip`. */
export const Grip = { open: 0, pour: 1, stir: 2 } as const;
export type Grip = (typeof Grip)[keyof typeof Grip];

/** The reach of each tool, as a share of the arena's `size`. */
export const STIR_REACH = 0.09;
export const BLAST_REACH = 0.13;

/** Puts the hand somewhere. It acts in every step until it is opened. */
export function moveHand(scene: Scene, x: number, y: number, grip: Grip): void {
  const { world, Position, Hand, hand } = scene;
  // A new stroke starts here, instead of sweeping over from where the last one ended.
  if (Hand.grip[hand] === Grip.open) world.set(hand, Position, { x, y });
  world.set(hand, Hand, { x, y, grip });
}

/** Throws every grain within reach outward and up. */
export function blast(scene: Scene, x: number, y: number): void {
  const { world, arena, Position, Velocity, Puff, active, puffs } = scene;
  const reach = BLAST_REACH * arena.size;
  scene.sleepingGrid.eachInRadius(x, y, reach, (grain) => active.pushBack(grain));
  scene.activeGrid.eachInRadius(x, y, reach, (grain) => {
    // As if from a charge below the circle: a grain thrown downward would only hit the pile.
    const dx = (Position.x[grain] - x) / reach;
    const dy = (Position.y[grain] - y) / reach + 1.1;
    const speed = arena.fallSpeed * (0.35 + 0.28 * dy + 0.3 * world.random());
    const scale = speed / Math.sqrt(dx * dx + dy * dy);
    Velocity.x[grain] = dx * scale;
    Velocity.y[grain] = dy * scale;
  });
  if (puffs.size >= puffLimit(arena)) world.destroy(puffs.first());
  world.spawn(
    scene.puffPrefab,
    [Position, { x, y }],
    [Puff, { firstTick: world.tick, radius: reach }],
  );
}

/** Pours or stirs at the hand. */
export function handSystem(scene: Scene): System {
  const { arena, Position, Velocity, Hand, hand, grains, active } = scene;
  const nozzle = new Nozzle(scene);
  const flow = Math.ceil(0.45 * totalFlow(scene));
  // Higher than the emitters' target, so that poured grains last even in a full scene.
  const target = Math.ceil(1.3 * arena.count);
  const reach = STIR_REACH * arena.size;

  function pour(): void {
    for (let i = 0; i < flow && grains.size < grainLimit(arena); i++) {
      nozzle.release(nozzle.sprinkle(), target);
    }
  }

  function wake(grain: Entity): void {
    active.pushBack(grain);
  }

  /** Draws a grain toward the hand's own velocity, plus a whirl around it. */
  function drag(grain: Entity): void {
    const dx = (Position.x[grain] - Position.x[hand]) / reach;
    const dy = (Position.y[grain] - Position.y[hand]) / reach;
    const pull = 0.35 * (1 - 0.7 * (dx * dx + dy * dy));
    const whirl = 0.5 * arena.fallSpeed;
    Velocity.x[grain] += pull * (Velocity.x[hand] - whirl * (dy + 0.3 * dx) - Velocity.x[grain]);
    Velocity.y[grain] +=
      pull * (Velocity.y[hand] + whirl * (dx - 0.3 * dy + 0.15) - Velocity.y[grain]);
  }

  function stir(): void {
    scene.sleepingGrid.eachInRadius(Position.x[hand], Position.y[hand], reach, wake);
    scene.activeGrid.eachInRadius(Position.x[hand], Position.y[hand], reach, drag);
  }

  return () => {
    if (Hand.grip[hand] === Grip.open) return;
    // Pointer events do not keep time with steps. Trailing them smooths the velocity.
    Position.x[hand] += Velocity.x[hand] = 0.4 * (Hand.x[hand] - Position.x[hand]);
    Position.y[hand] += Velocity.y[hand] = 0.4 * (Hand.y[hand] - Position.y[hand]);
    if (Hand.grip[hand] === Grip.pour) pour();
    else stir();
  };
}
