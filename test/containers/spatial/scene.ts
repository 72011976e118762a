import { f64, SpatialHash, World } from "hookwork";
import { ascending, visited } from "../../support/collections.js";

export type Point = readonly [x: number, y: number];

/** A grid whose entity `i + 1` is at `points[i]`. Its helpers sort what the searches find. */
export function setUp(points: readonly Point[], { cellSize = 4, capacity = 200, type = f64 } = {}) {
  const world = new World({ capacity });
  const Position = world.component("Position", { x: type, y: type });
  const grid = new SpatialHash(world, "grid", { position: [Position.x, Position.y], cellSize });
  const place = ([x, y]: Point) => world.spawn([Position, { x, y }], grid);
  points.forEach(place);
  return {
    world,
    Position,
    grid,
    place,
    inRadius: (x, y, r) => ascending(visited((visit) => grid.eachInRadius(x, y, r, visit))),
    inBox: (...box) => ascending(visited((visit) => grid.eachInBox(...box, visit))),
    /** The pairs, as "1-2". `action` runs on each. */
    pairs(radius: number, action?: (a: number, b: number) => unknown) {
      const found: string[] = [];
      grid.eachPair(radius, (a, b) => (found.push(ascending([a, b]).join("-")), action?.(a, b)));
      return found.sort();
    },
  };
}

/** Points at 0, 1, 2 and so on along the x axis. */
export const row = (count: number) => Array.from({ length: count }, (_, x): Point => [x, 0]);
