import fc from "fast-check";
import { expect, test } from "vitest";
import { createPathfinder, type Point } from "../../demos/pathfinding/pathfinder.js";
import { forAll, PATIENT, weighted } from "../support/property.js";

const costAt = (map: string[], [x, y]: Point) => Number(map[y]?.[x]) || Infinity;

/** Dijkstra's search, with a plain array for a queue. Infinity if there is no way. */
function cheapest(map: string[], from: Point, to: Point) {
  const done = new Set<string>();
  const queue = [{ at: from, cost: 0 }];
  while (queue.length > 0) {
    const { at, cost } = queue.sort((a, b) => b.cost - a.cost).pop();
    if (done.has(String(at)) || costAt(map, at) === Infinity) continue;
    if (String(at) === String(to)) return cost;
    done.add(String(at));
    for (const step of [-1, 1]) {
      const [x, y] = at;
      const neighbours: Point[] = [
        [x + step, y],
        [x, y + step],
      ];
      for (const next of neighbours) queue.push({ at: next, cost: cost + costAt(map, next) });
    }
  }
  return Infinity;
}

const exactly = <Item>(length: number, item: fc.Arbitrary<Item>) =>
  fc.array(item, { minLength: length, maxLength: length });

test("paths are walkable, and cost what Dijkstra's do, search after search", PATIENT, () => {
  const row = exactly(16, weighted({ "#": 3, 1: 5, 2: 1, 5: 1, 9: 1 })).map((r) => r.join(""));
  const point = fc.tuple(fc.nat(15), fc.nat(11));
  const samples = fc.tuple(exactly(12, row), exactly(8, fc.tuple(point, point)));
  forAll(samples, 60, ([map, trips]) => {
    const findPath = createPathfinder(map);
    for (const [from, to] of trips) {
      const path = findPath(from, to);
      expect(path?.cost ?? Infinity).toBe(cheapest(map, from, to));
      if (path === undefined) continue;
      const { points, cost } = path;
      const steps = points.slice(1);
      const lengths = steps.map(([x, y], i) => Math.hypot(x - points[i][0], y - points[i][1]));
      expect([points[0], points.at(-1)]).toEqual([from, to]);
      expect(lengths).toEqual(steps.map(() => 1));
      expect(steps.reduce((sum, at) => sum + costAt(map, at), 0)).toBe(cost);
    }
  });
});

test("a path goes round a swamp when that is cheaper", () => {
  const path = createPathfinder(["191", "1#1", "111"])([0, 0], [2, 0]);
  expect(path.cost).toBe(6);
  expect(path.points.join(" ")).toBe("0,0 0,1 0,2 1,2 2,2 2,1 2,0");
});

test("a path to where it starts is free", () => {
  expect(createPathfinder(["5"])([0, 0], [0, 0])).toEqual({ cost: 0, points: [[0, 0]] });
});

test("there is no path through a wall, round the edge, or off the map", () => {
  const findPath = createPathfinder(["1#1", "1#"]);
  for (const to of ["2,0", "1,0", "2,1", "3,0", "-1,1", "0,-1", "0,2", "0.5,0.5"]) {
    const [x, y] = to.split(",").map(Number);
    expect([findPath([0, 0], [x, y]), findPath([x, y], [0, 0])]).toEqual([undefined, undefined]);
  }
  expect(createPathfinder([])([0, 0], [0, 0])).toBeUndefined();
});
