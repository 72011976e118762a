import { Color, Particle, type ColorSource } from "pixi.js";

/** Turns 0xRRGGBB into 0xBBGGRR, and back. Any higher bits are dropped. */
export const swapRedAndBlue = (colour: number): number =>
  ((colour & 0xff) << 16) | (colour & 0xff00) | ((colour >> 16) & 0xff);

/**
 * A particle whose `tint` and `alpha` are views of its `color`, 0xAABBGGRR. A layer can then write
 * that alone, and pass no double to a setter, which would box it; `drawing-allocation` guards this.
 */
export class PooledParticle extends Particle {
  override get alpha(): number {
    return (this.color >>> 24) / 255;
  }

  override set alpha(value: number) {
    this.color = (this.color & 0xffffff) | ((Math.min(Math.max(value, 0), 1) * 255) << 24);
  }

  override get tint(): number {
    return swapRedAndBlue(this.color);
  }

  override set tint(value: ColorSource) {
    const colour = typeof value === "number" ? value : Color.shared.setValue(value).toNumber();
    this.color = (this.color & 0xff000000) | swapRedAndBlue(colour);
  }
}
