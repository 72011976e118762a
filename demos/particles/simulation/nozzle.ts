import type { Entity } from "hookwork";
import { MAX_RADIUS, MIN_RADIUS, type Scene } from "./scene.js";

/** Most grains are sparks, which die soon after they land. The others last, and build the dunes. */
export const SPARK_FLIGHTS = 1.25;
export const LASTING_FLIGHTS = 30;
export const LASTING_SHARE = 0.1;
const SWAY_STEPS = 840;
const HUE_STEPS = 1500;

/** The time, in steps, that a grain from a fountain spends in the air. */
export const flightTime = ({ arena }: Scene): number => (1.4 * arena.fallSpeed) / arena.gravity;

/** How many grains must be born in a step to make up for those that die. */
export function totalFlow(scene: Scene): number {
  const flights = LASTING_SHARE * LASTING_FLIGHTS + (1 - LASTING_SHARE) * SPARK_FLIGHTS;
  return scene.arena.count / (flights * flightTime(scene));
}

/** Much like a sine of `turns`, in arithmetic that every engine rounds alike. */
export function wave(turns: number): number {
  const t = 2 * (turns - Math.floor(turns)) - 1;
  return 4 * t * (Math.abs(t) - 1);
}

/** Makes grains. They start in no container but their owner's list. */
export class Nozzle {
  /** Random numbers in [-1, 1), drawn together so that V8 need not box each. */
  private readonly dice = new Float64Array(8);
  private readonly flightTime: number = 0.5;

  constructor(private readonly scene: Scene) {
    this.flightTime = flightTime(scene);
  }

  /** A grain at the mouth of an emitter, as that points at `tick`. */
  shoot(emitter: Entity, tick: number): Entity {
    const { dice } = this;
    const { Position, Velocity, Emitter, arena } = this.scene;
    const grain = this.create(emitter, tick + Emitter.phase[emitter]);
    const sway = wave((tick + Emitter.phase[emitter]) / SWAY_STEPS);
    const lean = Emitter.lean[emitter] + 0.16 * sway + 0.1 * dice[2] + 0.03 * dice[3];
    const speed = Emitter.speed[emitter] * (1 + 0.05 * dice[4]);
    const vy = speed / Math.sqrt(1 + lean * lean);
    Velocity.x[grain] = vy * lean;
    Velocity.y[grain] = vy;
    // Grains of one step are spread over that step's travel, or they would leave in bands.
    Position.x[grain] =
      Position.x[emitter] + 0.016 * arena.size * dice[2] + vy * lean * dice[5] * 0.5;
    Position.y[grain] = Position.y[emitter] + vy * dice[5] * 0.5;
    return grain;
  }

  /** A grain that falls from the hand. */
  sprinkle(): Entity {
    const { dice } = this;
    const { world, Position, Velocity, Colour, arena, hand } = this.scene;
    Colour.hue[hand] = world.tick >> 2;
    const grain = this.create(hand, world.tick);
    const spread = 0.03 * arena.size;
    Position.x[grain] = Position.x[hand] + spread * dice[2] - Velocity.x[hand] * Math.abs(dice[4]);
    Position.y[grain] = Position.y[hand] + spread * dice[3] * Math.sqrt(1 - dice[2] * dice[2]);
    Velocity.x[grain] = 0.3 * Velocity.x[hand] + 0.02 * arena.fallSpeed * dice[5];
    Velocity.y[grain] = 0.3 * Velocity.y[hand] - 0.3 * arena.fallSpeed;
    return grain;
  }

  /**
   * Gives a grain its lifetime and sets it going. The further the number of grains is below
   * `target`, the likelier it is to last: this holds the count while the streams stay steady.
   */
  release(grain: Entity, target: number, age = 0): void {
    const { dice } = this;
    const { world, Life, grains, active, expiry } = this.scene;
    const share = LASTING_SHARE + (3 * (target - grains.size)) / target;
    const flights =
      Math.abs(dice[6]) < share
        ? LASTING_FLIGHTS * (1 + 0.9 * dice[7])
        : SPARK_FLIGHTS * (1 + 0.45 * dice[7]);
    Life.lastTick[grain] = world.tick + Math.max(flights * this.flightTime - age, 1);
    expiry.insert(grain);
    active.pushBack(grain);
  }

  /** A grain at rest, with no place yet. Its colour drifts with `tick`, which lays down strata. */
  create(owner: Entity, tick: number): Entity {
    const { dice } = this;
    const { world, Colour, Grain, grainPrefab, emittedBy } = this.scene;
    this.roll();
    const grain = world.spawn(grainPrefab);
    Grain.radius[grain] = MIN_RADIUS + (MAX_RADIUS - MIN_RADIUS) * Math.abs(dice[0]);
    Colour.hue[grain] = Colour.hue[owner] + 19 * wave(tick / HUE_STEPS) + 3 * dice[1];
    emittedBy.link(grain, owner);
    return grain;
  }

  private roll(): void {
    const { dice } = this;
    for (let i = 0; i < dice.length; i++) dice[i] = 2 * this.scene.world.random() - 1;
  }
}
