import { Offset } from "./distance.js";
import type { Body } from "../storage/entry.js";

/** A ray, or the path of a swept ball, and the test of one body against it. */
export class Ray {
  readonly origin = new Float64Array(3);
  readonly direction = new Float64Array(3);
  thickness = NaN;
  /** The axis along which it runs fastest. */
  major = 0;
  /** The length of `direction`. */
  norm = NaN;
  /** How far along the ray the latest body that it hit begins. */
  distance = NaN;
  private normSquared = NaN;
  private readonly offset = new Offset();

  /**
   * Scales the direction, which must be finite and not zero, so that no product with it overflows.
   * It uses powers of two: a unit vector would be rounded, and miss what lies exactly on the ray.
   */
  aim(): void {
    const { direction } = this;
    let major = Math.abs(direction[1]) > Math.abs(direction[0]) ? 1 : 0;
    if (Math.abs(direction[2]) > Math.abs(direction[major])) major = 2;
    for (;;) {
      const size = Math.abs(direction[major]);
      if (size > 1 / 32 && size <= 1 / 2) break;
      for (let axis = 0; axis < 3; axis++) direction[axis] *= size > 1 / 2 ? 1 / 16 : 16;
    }
    const x = direction[0];
    const y = direction[1];
    const z = direction[2];
    this.major = major;
    this.normSquared = x * x + y * y + z * z;
    this.norm = Math.sqrt(this.normSquared);
  }

  /** Whether it hits a body. If so, it sets `distance`, which is 0 if it starts inside. */
  hits(body: Body): boolean {
    const { origin, direction, offset } = this;
    const x = (offset.x = body.x - origin[0]);
    const y = (offset.y = body.y - origin[1]);
    const z = (offset.z = body.z - origin[2]);
    offset.length = body.radius + this.thickness;
    this.distance = 0;
    if (offset.isWithin()) return true;

    const dx = direction[0];
    const dy = direction[1];
    const dz = direction[2];
    const { scale, squared } = offset;
    // The cross product gives the distance from the line without taking one large square from another.
    const u = (y * dz - z * dy) * scale;
    const v = (z * dx - x * dz) * scale;
    const w = (x * dy - y * dx) * scale;
    const depth = squared * this.normSquared - (u * u + v * v + w * w);
    if (!(depth >= 0)) return false;
    const along = x * dx + y * dy + z * dz;
    this.distance = Math.max((along - Math.sqrt(depth) / scale) / this.norm, 0);
    return along > 0;
  }
}
