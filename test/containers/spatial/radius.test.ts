import { f32, SpatialHash, SpatialHash3D, str } from "hookwork";
import { describe, expect, test } from "vitest";
import { internalsOf } from "../../../src/base/internals.js";
import { visited } from "../../support/collections.js";
import { boom, expectError } from "../../support/errors.js";
import { testSafeWalk } from "../../support/walk-suite.js";
import { disc, setUpBodies } from "./bodies.js";

test("distances are to the edge of a disc, which is included", () => {
  const { grid, find, pairs } = setUpBodies([disc(0, 0, 5), disc(8, 0, 3), disc(0, 7, 1)]);
  expect([find("eachInRadius", 3, 4, 0), find("eachInRadius", 0, 9, 4)]).toEqual([[1], [1, 3]]);
  expect([pairs(0), pairs(1)]).toEqual([["1-2"], ["1-2", "1-3"]]);
  expect(grid.nearest(0, 5.25, 3)).toEqual([1, 3, 2]);
});

test("a box finds the discs that overlap it, and not those that only face its corner", () => {
  const { find } = setUpBodies([disc(-3, -4, 5), disc(-4, -4, 5), disc(1, 1, 900), disc(5, 1, 3)]);
  expect(find("eachInBox", 0, 0, 2, 2)).toEqual([1, 3, 4]);
});

test("of the discs over a point, the nearest is the lowest number", () => {
  const { grid } = setUpBodies([disc(90, 0, 100), disc(0, 0, 1), disc(2, 0, 1)]);
  expect(grid.nearest(0, 0, 3)).toEqual([1, 2, 3]);
});

test.each([NaN, Infinity, -1])("a radius of %d matches nothing, and can be mended", (radius) => {
  const { world, Shape, grid, find, pairs, trace } = setUpBodies([0, 1, 2].map((x) => disc(x, 0)));
  world.set(2, Shape, { radius });
  world.check();
  const hits = trace([0, 0], [1, 0]).map(([e]) => e);
  const others = [find("eachInRadius", 1, 0, Infinity), find("eachInCell", 1, 0), hits];
  for (const found of [...others, grid.nearest(0, 0, 3)]) expect(found).toEqual([1, 3]);
  expect([pairs(Infinity), grid.has(2)]).toEqual([["1-3"], true]);
  world.set(2, Shape, { radius: 1 });
  expect(pairs(0)).toEqual(["1-2", "2-3"]);
});

test("the largest and the smallest radius are exact", () => {
  const { MAX_VALUE, MIN_VALUE } = Number;
  const { world, find, pairs } = setUpBodies([
    disc(MAX_VALUE, 0, MAX_VALUE),
    disc(-MIN_VALUE, 0, MIN_VALUE),
    disc(-3 * MIN_VALUE, 0, MIN_VALUE),
    disc(-1e300, 0, 1),
  ]);
  world.check();
  expect([find("eachInRadius", 0, 0, 0), find("eachInRadius", -1e300, 0, 0)]).toEqual([
    [1, 2],
    [4],
  ]);
  expect(pairs(0).filter((pair) => pair !== "1-3")).toEqual(["1-2", "2-3"]);
});

test.each([2, 3])("a growing body pairs once with each point it covers, in %i axes", (axes) => {
  const side = axes === 2 ? 20 : 8;
  const digits = (i: number) => [0, 1, 2].map((axis) => Math.floor(i / side ** axis) % side);
  const points = Array.from({ length: side ** axes }, (_, i) => ({ at: digits(i), radius: 0 }));
  const { world, Shape, grid, place } = setUpBodies(points, { axes, cellSize: 1 });
  const boss = place({ at: [4, 4, 4], radius: 0 });
  for (let radius = 0.25; radius < side; radius += 0.5) {
    world.set(boss, Shape, { radius });
    const isCovered = ({ at }) => Math.hypot(...at.slice(0, axes).map((n) => n - 4)) <= radius;
    expect(grid.collectPairs(0, new Int32Array(0))).toBe(points.filter(isCovered).length);
  }
});

test("a radius in a component of its own is needed to join, and re-keys when set", () => {
  const { world, Shape } = setUpBodies([]);
  const Size = world.component("Size", { radius: f32 });
  const options = { position: [Shape.x, Shape.y], radius: Size.radius, cellSize: 1, where: [] };
  const grid = new SpatialHash(world, "sized", options);
  const [, e] = [world.spawn(Shape), world.spawn(Shape, Size)];
  world.set(e, Size, { radius: 50 });
  expect([[...grid], grid.nearest(50, 0, 1, { within: 0 })]).toEqual([[e], [e]]);
});

test("a radius must be a column of numbers, and a position in space three", () => {
  const { world, Shape } = setUpBodies([]);
  const { name } = world.component("Label", { name: str });
  const options = { position: [Shape.x, Shape.y], cellSize: 1 };
  for (const radius of [5, null, name, new Float32Array(9)]) {
    const define = () => new SpatialHash(world, "bad", { ...options, radius });
    expectError(define, "INVALID_ARGUMENT", "radius", '"bad"');
  }
  expectError(() => new SpatialHash3D(world, "bad", options), "INVALID_ARGUMENT", "three columns");
});

test("a cell holds the centres from its low edge up to its high edge, whatever their radii", () => {
  const bodies = [
    disc(4, 0),
    disc(7.9, 3, 500),
    disc(8, 0, 9),
    disc(5, -0.1),
    disc(4 + 2 ** 34, 0),
  ];
  const { grid, find } = setUpBodies(bodies);
  expect([find("eachInCell", 6, 2), find("eachInCell", NaN, 2)]).toEqual([[1, 2], []]);
  expectError(() => grid.eachInCell(0, "0", boom), "INVALID_ARGUMENT", "coordinate");
  expectError(() => grid.eachInCell(0, 0), "INVALID_ARGUMENT", "callback");
});

test("check reports a size class that has lost track of its widest body", () => {
  const { grid } = setUpBodies([disc(0, 0, 50)]);
  internalsOf(grid).structure.levels.maxRadii.fill(1);
  expectError(() => grid.check(), "BROKEN_INVARIANT", "size classes");
});

describe.each([
  ["eachInCell", 2, [0, 0]],
  ["eachOnRay", 2, [-9, 0, 1, 0, {}]],
  ["eachInRadius", 3, [0, 0, 0, 9]],
  ["eachInBox", 3, [0, 0, 0, 9, 9, 9]],
])("%s among bodies in %i dimensions", (method, axes, area) => {
  testSafeWalk(() => {
    const bodies = [0, 1, 2, 3, 4, 5].map((i) => disc(i / 2, 0, 3 ** i));
    const { world, grid, place } = setUpBodies(bodies, { axes });
    const walk = (visit, arg?) => grid[method](...area, visit, arg);
    return {
      world,
      members: visited(walk),
      walk,
      spawnMember: () => place(disc(1, 0, 1)),
      leave: (e) => grid.erase(e),
      join: (e) => grid.insert(e),
    };
  });
});
