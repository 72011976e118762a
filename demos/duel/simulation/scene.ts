import { enumeration, f32, fixedArray, resource, u8, u32 } from "hookwork";
import { Heap, SpatialHash, World, type Entity } from "hookwork";

export const RATE = 60;
export const WIDTH = 480;
export const HEIGHT = 360;
export const PLAYERS = [0, 1] as const;
export type Player = (typeof PLAYERS)[number];

export const rivalOf = (player: number): Player => (player === 0 ? 1 : 0);

/** All the state of a game. It is all in the world, so that a rewind misses none of it. */
export class Scene {
  readonly world;
  readonly Body;
  readonly Ship;
  readonly Bolt;
  readonly Rock;
  readonly Prize;
  readonly Spark;
  readonly Life;
  readonly Match;
  readonly Pads;
  /** Whatever can touch something else. Like `expiry`, it is rewound with the world, never rebuilt. */
  readonly grid;
  /** Bolts, prizes and sparks, with the next to go on top. */
  readonly expiry;
  readonly rocks;
  /** By player. They last as long as the world, so their numbers are safe to keep. */
  readonly ships: readonly Entity[];

  constructor(seed: number) {
    const world = (this.world = new World({ capacity: 1024, seed }));
    const Body = world.component("Body", {
      x: f32,
      y: f32,
      vx: f32,
      vy: f32,
      angle: f32,
      radius: f32,
    });
    this.Body = Body;
    // A timer is the tick at which it runs out, so nothing has to count it down.
    this.Ship = world.component("Ship", {
      player: u8,
      hull: u8,
      nextShot: u32,
      nextDash: u32,
      dashUntil: u32,
      safeUntil: u32,
      tripleUntil: u32,
    });
    this.Bolt = world.component("Bolt", { owner: u8, bounces: u8(1) });
    this.Rock = world.component("Rock", { hull: u8(6), size: f32 });
    this.Prize = world.component("Prize");
    this.Spark = world.component("Spark", { colour: u8 });
    this.Life = world.component("Life", { lastTick: u32 });

    this.Match = resource(world, "Match", {
      phase: enumeration(["ready", "fight", "knockout", "over"]),
      /** The tick at which the phase began. */
      since: u32,
      scores: fixedArray(u8, PLAYERS.length),
    });
    this.Pads = resource(world, "Pads", { inputs: fixedArray(u8, PLAYERS.length) });

    this.grid = new SpatialHash(world, "grid", {
      position: [Body.x, Body.y],
      radius: Body.radius,
      cellSize: 32,
    });
    this.expiry = new Heap(world, "expiry", { priority: this.Life.lastTick, where: [] });
    this.rocks = world.query(this.Rock);
    this.ships = PLAYERS.map((player) =>
      world.spawn([Body, { radius: 10 }], [this.Ship, { player }], this.grid),
    );
  }
}
