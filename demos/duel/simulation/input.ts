import { atan2 } from "hookwork";

/**
 * One player's controls for one tick, in a byte. The low five bits are a direction from 1 to 16, or
 * 0 for none. So coarse a stick stays the same for many ticks, and most guesses come true.
 */
export type Input = number;

export const IDLE: Input = 0;
export const DASH: Input = 32;
export const REMATCH: Input = 64;

const DIRECTIONS = 16;
const DIRECTION_BITS = 31;
const TURN = (2 * Math.PI) / DIRECTIONS;
const DEAD_ZONE = 0.2;

/** The input for a stick whose axes run from -1 to 1. Add buttons to it with `|`. */
export function steer(x: number, y: number): Input {
  if (x * x + y * y < DEAD_ZONE * DEAD_ZONE) return IDLE;
  return 1 + ((Math.round(atan2(y, x) / TURN) + DIRECTIONS) % DIRECTIONS);
}

export const isSteering = (input: Input): boolean => (input & DIRECTION_BITS) !== 0;

/** In radians. It means something only if `isSteering`. */
export const headingOf = (input: Input): number => ((input & DIRECTION_BITS) - 1) * TURN;
