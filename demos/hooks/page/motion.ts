import type { Entity, Handle, World } from "hookwork";
import type { Layout } from "./layouts.js";

/** In seconds: how long a gap stays open, so that the link across it can be seen. */
const PAUSE = 0.45;
/** How fast what is left of a distance shrinks, per second. */
const RATE = 8;
const LIT_SIZE = 1.1;

export const prefersStillness = matchMedia("(prefers-reduced-motion: reduce)");

/**
 * Where one panel's tokens are on their way to a layout. These columns are outside the world, so
 * an undo does not rewind them, and the tokens glide back.
 */
export class Motion {
  readonly x: Float32Array;
  readonly y: Float32Array;
  readonly radius: Float32Array;
  private known = new Set<Handle>();
  private pause = 0;

  constructor(private readonly world: World) {
    this.x = new Float32Array(world.capacity + 1);
    this.y = new Float32Array(world.capacity + 1);
    this.radius = new Float32Array(world.capacity + 1);
  }

  /** A newcomer grows in its place. If any token has gone, the rest wait before they close up. */
  begin({ places }: Layout): void {
    const { world, known } = this;
    this.known = new Set([...places.keys()].map((e) => world.handle(e)));
    if (this.known.size < known.size) this.pause = PAUSE;
    for (const [e, { x, y }] of places) {
      if (!known.has(world.handle(e))) [this.x[e], this.y[e], this.radius[e]] = [x, y, 0];
    }
  }

  /** Returns whether anything has still to move. */
  advance({ places, radius }: Layout, lit: Entity, dt: number): boolean {
    const share = prefersStillness.matches ? 1 : 1 - Math.exp(-RATE * dt);
    this.pause -= dt;
    const stride = this.pause > 0 ? 0 : share;
    let left = 0;
    for (const [e, { x, y }] of places) {
      left += approach(this.x, e, x, stride) + approach(this.y, e, y, stride);
      left += approach(this.radius, e, e === lit ? LIT_SIZE * radius : radius, share);
    }
    return left > 0;
  }
}

/** Moves a value by a share of the way to `goal`, and returns how far it was. */
function approach(column: Float32Array, e: Entity, goal: number, share: number): number {
  const distance = Math.fround(goal) - column[e];
  column[e] = Math.abs(distance) < 0.05 ? goal : column[e] + share * distance;
  return Math.abs(distance);
}
