/** Widens a radius by more than a distance can be rounded, so that no edge is missed. */
export const SLACK = 1 + 2 ** -20;

/** Beyond this, counting cells one by one no longer works in doubles. */
export const FARTHEST_CELL = 2 ** 52;

/**
 * A distance to compare others with, by their squares. Squares overflow above about 1e154 and
 * vanish below 1e-162, so lengths are first multiplied by `scale`, a power of two.
 */
export class Distance {
  /** Set this, then call `square`. As an argument it would be boxed, and so allocate. */
  length = NaN;
  scale = NaN;
  /** The square of the scaled length. */
  squared = NaN;

  square(): void {
    const { length } = this;
    this.scale = length > 1e150 ? 2 ** -600 : length < 1e-150 ? 2 ** 600 : 1;
    this.squared = length * this.scale * (length * this.scale);
  }
}

/** The way from one place to another, to compare with `length` or to measure. */
export class Offset extends Distance {
  x = NaN;
  y = NaN;
  z = NaN;

  /** Whether it is no longer than `length`. */
  isWithin(): boolean {
    this.square();
    const x = this.x * this.scale;
    const y = this.y * this.scale;
    const z = this.z * this.scale;
    return x * x + y * y + z * z <= this.squared;
  }

  /** Sets `length` to how long it is. */
  measure(): void {
    const { x, y, z } = this;
    this.length = Math.abs(x) + Math.abs(y) + Math.abs(z);
    this.square();
    const { scale } = this;
    const squared = x * scale * (x * scale) + y * scale * (y * scale) + z * scale * (z * scale);
    this.length = Math.sqrt(squared) / scale;
  }
}
