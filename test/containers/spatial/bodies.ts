import { f64, SpatialHash, SpatialHash3D, World } from "hookwork";
import { ascending, visited } from "../../support/collections.js";

export interface Body {
  at: readonly number[];
  radius: number;
}

export const disc = (x: number, y: number, radius = 0): Body => ({ at: [x, y], radius });

/** A grid in two or three dimensions whose entity `i + 1` is `bodies[i]`. Points are arrays. */
export function setUpBodies(
  bodies: readonly Body[],
  { axes = 2, hasRadii = true, cellSize = 4, capacity = bodies.length + 40 } = {},
) {
  const world = new World({ capacity });
  const Shape = world.component("Shape", { x: f64, y: f64, z: f64, radius: f64 });
  const grid = new (axes === 2 ? SpatialHash : SpatialHash3D)(world, "grid", {
    position: [Shape.x, Shape.y, Shape.z].slice(0, axes),
    cellSize,
    ...(hasRadii && { radius: Shape.radius }),
  });
  const valuesOf = ({ at: [x, y, z = 0], radius }: Body) => ({ x, y, z, radius });
  const place = (body: Body) => world.spawn([Shape, valuesOf(body)], grid);
  bodies.forEach(place);
  /** What a search visits, in ascending order. */
  const find = (method: string, ...args) =>
    ascending(visited((visit) => grid[method](...args.flat(), visit)));
  return {
    world,
    Shape,
    grid,
    valuesOf,
    place,
    find,
    /** The pairs, as "1-2": all of them, or those in the box between two corners. */
    pairs(gap: number, ...corners: number[][]) {
      const found: string[] = [];
      const note = (a, b) => found.push(ascending([a, b]).join("-"));
      if (corners.length === 0) grid.eachPair(gap, note);
      else grid.eachPairInBox(...corners.flat(), gap, note);
      return found.sort();
    },
    /** The hits of a ray, each an entity and its distance. */
    trace(origin: readonly number[], direction: readonly number[], options = {}) {
      const hit = { distance: NaN };
      const hits: [number, number][] = [];
      const note = (e) => hits.push([e, hit.distance]);
      grid.eachOnRay(...origin, ...direction, { ...options, hit }, note);
      return hits;
    },
  };
}
