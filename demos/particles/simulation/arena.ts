/** The share of the arena's area that there is one grain for. */
const GRAINS_PER_AREA = 0.26;

/**
 * The size of the scene and the strength of its forces. Lengths are in grain diameters and times in
 * steps. The floor is at y = 0 and y points up. There are two walls, and no ceiling.
 */
export interface Arena {
  /** How many grains the emitters keep alive. */
  readonly count: number;
  /** `width` over `height`. */
  readonly aspect: number;
  readonly width: number;
  readonly height: number;
  /** The side of a square of the same area: the yardstick for everything but a grain. */
  readonly size: number;
  readonly gravity: number;
  /** The speed after falling through `height`: the yardstick for speeds. */
  readonly fallSpeed: number;
}

/** More grains get a larger arena, so the scene looks alike at every count, but finer. */
export function planArena(count: number, aspect: number): Arena {
  const size = Math.sqrt(Math.max(count, 100) / GRAINS_PER_AREA);
  const height = size / Math.sqrt(aspect);
  const gravity = Math.min(size / 5000, 0.04);
  return {
    count,
    aspect,
    width: size * Math.sqrt(aspect),
    height,
    size,
    gravity,
    fallSpeed: Math.sqrt(2 * gravity * height),
  };
}
