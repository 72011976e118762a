import { bool, entity, enumeration, f32, f64, i32, i64, SpatialHash, str, u8 } from "hookwork";
import { describe, expect, test } from "vitest";
import { visited } from "../../../support/collections.js";
import { boom, expectError } from "../../../support/errors.js";
import { testSafeWalk } from "../../../support/walk-suite.js";
import { row, setUp } from "../scene.js";

test("a circle and a box include their edges", () => {
  const { inRadius, inBox } = setUp([
    [3, 4],
    [-5, 0],
    [4, 4],
    [0, 0],
    [0, 5.000001],
  ]);
  expect(inRadius(0, 0, 5)).toEqual([1, 2, 4]);
  expect(inRadius(4, 4, 0)).toEqual([3]);
  expect(inBox(-5, 0, 3, 4)).toEqual([1, 2, 4]);
});

test("a NaN centre, a negative radius and a reversed box match nothing", () => {
  const { grid, inRadius, inBox, pairs } = setUp([
    [0, 0],
    [0, 0],
  ]);
  expect([inRadius(NaN, 0, 9), inRadius(0, Infinity, Infinity), inRadius(0, 0, -1)].flat()).toEqual(
    [],
  );
  expect([inBox(1, 1, -1, -1), inBox(NaN, 0, 1, 1), pairs(-1)].flat()).toEqual([]);
  expect([grid.nearest(NaN, 0, 1), grid.nearest(0, 0, 1, { within: -1 })].flat()).toEqual([]);
});

test("the centre is not rounded to f32", () => {
  const { inRadius } = setUp([[0.1, 0]], { type: f32 });
  expect([inRadius(0.1, 0, 0), inRadius(Math.fround(0.1), 0, 0)]).toEqual([[], [1]]);
});

test.each([NaN, Infinity, -Infinity])(
  "a member at %d matches nothing, harms nothing, and can return",
  (x) => {
    const { world, Position, grid, inRadius, inBox, pairs } = setUp(row(3));
    world.set(2, Position, { x });
    world.check();
    expect(inRadius(0, 0, Infinity)).toEqual([1, 3]);
    expect(inBox(-Infinity, -Infinity, Infinity, Infinity)).toEqual([1, 3]);
    expect([pairs(Infinity), grid.nearest(9, 0, 3), [...grid]]).toEqual([
      ["1-3"],
      [3, 1],
      [1, 2, 3],
    ]);
    world.set(2, Position, { x: 1 });
    expect(inRadius(1, 0, 0)).toEqual([2]);
  },
);

test("searches see the copies until update moves one member, or sync all", () => {
  const { Position, grid, inRadius } = setUp(row(3));
  Position.x.fill(50);
  expect([inRadius(0, 0, 2), inRadius(50, 0, 0)]).toEqual([[1, 2, 3], []]);
  grid.update(2);
  expect(inRadius(50, 0, 0)).toEqual([2]);
  grid.sync();
  expect(inRadius(50, 0, 0)).toEqual([1, 2, 3]);
});

describe.each([
  ["eachInRadius", [2, 0, 3]],
  ["eachInRadius", [2, 0, 1000]],
  ["eachInBox", [0, 0, 5, 0]],
])("%s%j", (method, area) => {
  function setUpWalk() {
    const scene = setUp(row(6));
    const { grid, place } = scene;
    const walk = (visit, arg?) => grid[method](...area, visit, arg);
    return {
      ...scene,
      members: visited(walk),
      walk,
      spawnMember: () => place([2, 0]),
      leave: (e) => grid.erase(e),
      join: (e) => grid.insert(e),
    };
  }

  testSafeWalk(setUpWalk);

  test("visits each member once while they move to other cells, and passes its argument on", () => {
    const { world, Position, walk } = setUpWalk();
    const seen = [];
    walk((e, out) => {
      out.push(e);
      for (const other of world.query()) world.set(other, Position, { x: 5 - Position.x[other] });
    }, seen);
    expect(seen.sort()).toEqual([1, 2, 3, 4, 5, 6]);
  });
});

test("a NaN radius, a coordinate that is no number and a missing callback are refused", () => {
  const { grid } = setUp(row(2));
  expectError(() => grid.eachInRadius(0, 0, NaN, boom), "INVALID_ARGUMENT", "radius", "NaN");
  expectError(() => grid.eachPair(undefined, boom), "INVALID_ARGUMENT", "radius");
  expectError(() => grid.eachInBox(0, "0", 1, 1, boom), "INVALID_ARGUMENT", "coordinate");
  expectError(() => grid.eachInRadius(0, 0, 1), "INVALID_ARGUMENT", "callback");
  expectError(() => grid.eachPair(1), "INVALID_ARGUMENT", "callback");
});

test("it needs two columns of numbers and a finite cell size above 0", () => {
  const { world, Position } = setUp([]);
  const { x, y } = Position;
  const { name } = world.component("Label", { name: str });
  const define = (position, cellSize) => () =>
    new SpatialHash(world, "bad", { position, cellSize });
  for (const position of [undefined, Position, [x], [x, y, y], [x, name], [x, []]]) {
    expectError(define(position, 1), "INVALID_ARGUMENT", "position", '"bad"');
  }
  for (const cellSize of [undefined, 0, -1, NaN, Infinity, "8"]) {
    expectError(define([x, y], cellSize), "INVALID_ARGUMENT", "cellSize", '"bad"');
  }
});

test.each([u8, i32, f64])(
  "a position may be two columns of any number type, in two components",
  (type) => {
    const { world } = setUp([]);
    const [Across, Down] = ["Across", "Down"].map((name) => world.component(name, { at: type }));
    const grid = new SpatialHash(world, "split", {
      position: [Across.at, Down.at],
      cellSize: 2,
      where: [],
    });
    const e = world.spawn([Across, { at: 3 }], Down);
    world.set(e, Down, { at: 200 });
    expect(grid.nearest(3, 200, 1, { within: 0 })).toEqual([e]);
    world.remove(e, Down);
    expect(grid.size).toBe(0);
  },
);

test("a position may be a column of booleans, but not of entities, choices or big integers", () => {
  const { world, Position } = setUp([]);
  const fields = { flag: bool, target: entity, mood: enumeration(["calm", "wild"]), big: i64 };
  const { flag, target, mood, big } = world.component("Other", fields);
  const define = (tag, column) => () =>
    new SpatialHash(world, tag, { position: [Position.x, column], cellSize: 1 });
  expect(define("good", flag)).not.toThrow();
  for (const column of [target, mood, big]) {
    expectError(define("bad", column), "INVALID_ARGUMENT", "position", "columns of numbers");
  }
});
