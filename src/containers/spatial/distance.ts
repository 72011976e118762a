/** Widens a radius by more than a distance can be rounded, so that no edge is missed. */
export const SLACK = 1 + 2 ** -20;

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
