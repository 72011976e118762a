import { EventQueue, Hook, List, RedBlackTree, Relation, SpatialHash, Tasks } from "hookwork";
import { Treap, World, entity, enumeration, f32, f64, object, resource, u8, u32 } from "hookwork";
import type { Entity } from "hookwork";

export const STEPS_PER_SECOND = 60;
export const TAU = 2 * Math.PI;
/** Enemies arrive this far from the player, so the camera must show less. */
export const HORIZON = 1000;

const Phase = enumeration(["playing", "choosing", "over"]);
/** What a page may want to sound, or to shake the screen for. */
const Cue = enumeration(["shot", "zap", "beam", "boom", "gem", "gift", "level", "hurt", "alarm"]);
export type CueName = (typeof Cue.names)[number];

/** The numbers of a run as it starts. */
export const NEW_RUN = {
  phase: "playing",
  steps: 0,
  wave: 0,
  score: 0,
  kills: 0,
  mostEnemies: 0,
  level: 1,
  experience: 0,
  health: 100,
  maxHealth: 100,
  safeUntil: 0,
  hurtTick: 0,
} as const;

/** The hit that is being dealt. One object serves for all, so that a search needs no closure. */
class Blow {
  weapon: Entity = 0;
  damage = 0;
  /** It throws survivors away from `x` and `y` at this speed. */
  force = 0;
  x = 0;
  y = 0;
  /** It spares what is nearer than this. */
  hollow = 0;
}

/** Every component and container of the game. The other files are functions over these. */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- inferred, as `Scene`
export function createScene(seed: number) {
  const world = new World({ capacity: 40_000, seed });

  const Body = world.component("Body", { x: f32, y: f32, radius: f32, angle: f32 });
  const Velocity = world.component("Velocity", { x: f32, y: f32 });
  const Timer = world.component("Timer", { from: u32, due: u32 });
  const Player = world.component("Player");
  const Enemy = world.component("Enemy", { kind: u8, health: f32, pace: f32, hitTick: u32 });
  const Crowding = world.component("Crowding", { x: f32, y: f32, pressure: f32 });
  const Elite = world.component("Elite");
  const Boss = world.component("Boss", { maxHealth: f32 });
  const Weapon = world.component("Weapon", { kind: u8, level: u8, dealt: f64 });
  const Orbit = world.component("Orbit", { distance: f32, phase: f32, speed: f32 });
  // A weapon lasts for the whole run, so its plain number is safe to keep.
  const Attack = world.component("Attack", { weapon: u32, damage: f32, force: f32 });
  const Shot = world.component("Shot", { pierce: u8, splash: f32 });
  const Blast = world.component("Blast", { reach: f32 });
  const Venom = world.component("Venom");
  const Pickup = world.component("Pickup", { kind: u8, pull: f32 });
  const Effect = world.component("Effect", { shape: u8, tint: u32, length: f32 });

  const Run = resource(world, "Run", {
    phase: Phase,
    player: entity,
    boss: entity,
    steps: u32,
    wave: u32,
    score: f64,
    kills: u32,
    mostEnemies: u32,
    level: u32,
    experience: u32,
    health: f32,
    maxHealth: f32,
    safeUntil: u32,
    hurtTick: u32,
    /** The upgrades to choose from. */
    offer: object((): readonly number[] => []),
  });
  const Perks = resource(world, "Perks", { power: u8, haste: u8, reach: u8, boost: u8, hull: u8 });
  const cues = new EventQueue(world, "cues", { fields: { name: Cue }, overflow: "drop-oldest" });

  // All targeting, all hits and the camera's culling ask this one index.
  const grid = new SpatialHash(world, "grid", {
    position: [Body.x, Body.y],
    radius: Body.radius,
    cellSize: 48,
  });

  // Lists on one hook are a state machine: joining one is leaving the others.
  const state = new Hook(world, "state");
  const chasing = new List(world, "chasing", { hook: state });
  const aiming = new List(world, "aiming", { hook: state });
  const charging = new List(world, "charging", { hook: state });
  const reeling = new List(world, "reeling", { hook: state });

  // Nothing counts down. What waits is queued by the tick that it is due, and costs nothing till then.
  const cooldowns = new Treap(world, "cooldowns", { priority: Timer.due });
  const expiry = new Treap(world, "expiry", { priority: Timer.due });

  const orbits = new Relation(world, "orbits", { onTargetDestroyed: "destroy" });
  const warnsOf = new Relation(world, "warnsOf", { onTargetDestroyed: "destroy" });
  const ranking = new RedBlackTree(world, "ranking", { key: Weapon.dealt, where: [] });
  const tasks = new Tasks(world, "scripts", { when: () => Run.phase !== "over" });

  const prefabs = {
    enemy: world.prefab(Body, Velocity, Enemy, Crowding, Timer, chasing),
    shot: world.prefab(Body, Velocity, Attack, Shot, Timer),
    blast: world.prefab(Body, Attack, Blast),
    venom: world.prefab([Body, { radius: 8 }], Velocity, Venom, Timer),
    pickup: world.prefab(Body, Pickup, Timer),
    effect: world.prefab(Body, Velocity, Effect, Timer),
  };

  return {
    world,
    ...{ Body, Velocity, Timer, Player, Enemy, Crowding, Elite, Boss, Weapon, Orbit, Attack, Shot },
    ...{ Blast, Venom, Pickup, Effect, Run, Perks, cues, prefabs, tasks },
    ...{ grid, state, chasing, aiming, charging, reeling, cooldowns, expiry, ranking },
    ...{ orbits, warnsOf },
    effects: world.query(Effect),
    /** Where the player wants to go: at most 1 long. */
    input: { x: 0, y: 0 },
    blow: new Blow(),
  };
}

export type Scene = ReturnType<typeof createScene>;
export type Script = Generator<unknown, void>;
