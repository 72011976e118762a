import { f32, f64, Hook, i32, List, Relation, resource, SpatialHash, Treap } from "hookwork";
import { u8, u32, World } from "hookwork";
import type { Arena } from "./arena.js";

export const MAX_EMITTERS = 12;
/** It divides evenly among 1, 2, 3, 4 or 6 threads. */
export const STRIPS = 12;

/** Pouring may take the number of grains this far above the count. */
export const grainLimit = (arena: Arena): number => Math.ceil(1.6 * arena.count);
export const puffLimit = (arena: Arena): number => Math.ceil(0.25 * arena.count) + 32;

/** A number that is freed during a step is not free until its end, hence the spare room. */
export const capacityFor = (arena: Arena): number =>
  grainLimit(arena) + 2 * puffLimit(arena) + MAX_EMITTERS + STRIPS + 2;

/** What the arena was planned from, so that a save has it. */
export const defineSetup = (world: World): { count: number; aspect: number } =>
  resource(world, "Setup", { count: u32, aspect: f64 });

/** Every component and container. All of the simulation's state is in here. */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- inferred as `Scene`
export function createScene(arena: Arena, seed: number, shared: boolean) {
  const world = new World({ capacity: capacityFor(arena), seed, shared });
  Object.assign(defineSetup(world), { count: arena.count, aspect: arena.aspect });

  const Position = world.component("Position", { x: f32, y: f32 });
  const Velocity = world.component("Velocity", { x: f32, y: f32 });
  const Life = world.component("Life", { lastTick: u32 });
  /** A place on a colour wheel of 256. */
  const Colour = world.component("Colour", { hue: u8 });
  const Grain = world.component("Grain", { radius: f32, footing: u8 });
  /** What this step's collisions add to a grain's position and velocity, in units of `PUSH_UNIT`. */
  const Push = world.component("Push", {
    x: i32,
    y: i32,
    vx: i32,
    vy: i32,
    hits: i32,
    footing: u8,
  });
  /** An upright slice of the arena. Each has about as many moving grains as the next. */
  const Strip = world.component("Strip", { index: u8, left: i32, right: i32 });
  const Emitter = world.component("Emitter", { speed: f32, lean: f32, phase: u32 });
  const Puff = world.component("Puff", { firstTick: u32, radius: f32 });
  /** The pointer. Its `Position` follows `x` and `y`, and its `Velocity` is how fast. */
  const Hand = world.component("Hand", { grip: u8, x: f32, y: f32 });

  /** No grain has slept higher than this, so most of those in the air need no search. */
  const Skyline = world.component("Skyline", { y: f32 });

  // Two lists on one hook: a grain is in exactly one, and joining either leaves the other.
  const state = new Hook(world, "state");
  const active = new List(world, "active", { hook: state });
  const sleeping = new List(world, "sleeping", { hook: state });

  // Each list has a grid that follows it, so a search for moving pairs never meets a sleeper.
  const space = { position: [Position.x, Position.y], cellSize: 2 } as const;
  const activeGrid = new SpatialHash(world, "activeGrid", { ...space, where: [active] });
  const sleepingGrid = new SpatialHash(world, "sleepingGrid", { ...space, where: [sleeping] });

  const expiry = new Treap(world, "expiry", { priority: Life.lastTick, key: Life.lastTick });
  const emittedBy = new Relation(world, "emittedBy", { onTargetDestroyed: "destroy" });

  /** Sleepers that have lost a neighbour, and may have to fall. */
  const unsteady = new List(world, "unsteady");
  /** Oldest first. */
  const puffs = new List(world, "puffs");

  return {
    arena,
    world,
    ...{ Position, Velocity, Life, Colour, Grain, Push, Strip, Emitter, Puff, Hand, Skyline },
    ...{ state, active, sleeping, activeGrid, sleepingGrid, expiry, emittedBy, unsteady, puffs },
    activeGrains: world.query(active),
    grains: world.query(Grain),
    strips: world.query(Strip),
    emitters: world.query(Emitter),
    grainPrefab: world.prefab(Position, Velocity, Life, Colour, Grain, Push),
    puffPrefab: world.prefab(Position, Colour, Puff, puffs),
    /** The owner of poured grains. */
    hand: world.spawn(Position, Velocity, Colour, Hand),
    ground: world.spawn(Skyline),
  };
}

export type Scene = Readonly<ReturnType<typeof createScene>>;

/** Pushes are whole numbers of this, since a sum of those is the same in any order. */
export const PUSH_UNIT = 2 ** -18;

export const MIN_RADIUS = 0.38;
export const MAX_RADIUS = 0.5;

/**
 * `Grain.footing` is `LANDED` on the floor or a sleeper, and one less for each moving grain in
 * between, down to `AIRBORNE`. Counting down keeps a dense cloud from carrying itself.
 */
export const LANDED = 12;
export const AIRBORNE = 0;
