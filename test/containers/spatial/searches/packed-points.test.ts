import { f32, f64, restore, snapshot } from "hookwork";
import { afterEach, expect, test, vi } from "vitest";
import { PackedPoints } from "../../../../src/containers/spatial/searches/packed-points.js";
import { ascending, visited } from "../../../support/collections.js";
import { setUp, type Point } from "../scene.js";

afterEach(() => vi.restoreAllMocks());

/** 300 points around `middle`, which have arrived in their cells out of order. */
function crowd(middle: Point = [0, 0], type = f64) {
  const scene = setUp([], { capacity: 400, type });
  const { world, Position, grid, place } = scene;
  const { x, y } = Position;
  const near = (axis: number, reach: number) => middle[axis] + reach * (2 * world.random() - 1);
  for (let i = 0; i < 300; i++) place([near(0, 30), near(1, 20)]);
  for (let e = 300; e > 0; e -= 3) world.set(e, Position, { x: near(0, 30) });
  world.set(7, Position, { y: NaN });
  // Some reach over the edge of the crowd or miss it, and the rest have a member on their edge.
  const centres = Array.from({ length: 80 }, (_, i) =>
    i % 2 === 0 ? [near(0, 50), near(1, 40)] : [x[i + 8], y[i + 8]],
  );
  const search = () =>
    centres.flatMap(([cx, cy]) => [
      visited((visit) => grid.eachInRadius(cx, cy, 6, visit)),
      visited((visit) => grid.eachInBox(cx, cy, cx + 9, cy + 5, visit)),
    ]);
  const scan = () =>
    centres.flatMap(([cx, cy]) => [
      [...grid].filter((e) => (x[e] - cx) ** 2 + (y[e] - cy) ** 2 <= 36),
      [...grid].filter((e) => x[e] >= cx && x[e] <= cx + 9 && y[e] >= cy && y[e] <= cy + 5),
    ]);
  return { ...scene, search, scan };
}

test.each([
  ["f32", [0, 0], f32, true],
  ["f64", [0, 0], f64, true],
  ["far out", [-4e8, 1e7], f64, true],
  ["in cells whose numbers have wrapped", [2 ** 34, -(2 ** 35)], f64, true],
  ["where the numbers wrap", [2 ** 33, 0], f64, false],
] as const)("many searches give the same results in the same order: %s", (_, at, type, packs) => {
  const { search, scan } = crowd(at, type);
  const prepare = vi.spyOn(PackedPoints.prototype, "prepare").mockReturnValue(false);
  const fromChains = search();
  prepare.mockRestore();
  expect(fromChains.map(ascending)).toEqual(scan());
  expect(search()).toEqual(fromChains);
  const list = vi.spyOn(PackedPoints.prototype, "list");
  expect(search()).toEqual(fromChains);
  expect(list).toHaveBeenCalledTimes(packs ? fromChains.length : 0);
});

test("many searches see each kind of change", () => {
  const { world, Position, grid, place, search, scan } = crowd();
  const start = snapshot(world);
  const changes = [
    () => world.set(9, Position, { x: Position.x[9] - 1e-3 }),
    () => ((Position.x[11] += 9), grid.update(11)),
    () => (Position.y.reverse().copyWithin(0, 100), grid.sync()),
    () => restore(world, start),
    () => grid.erase(13),
    () => world.destroy(15),
    () => place([Position.x[17], Position.y[17]]),
    () => (grid.erase(19), place([1e6, 1e6])),
    () => (Position.x.fill(NaN), grid.sync()),
    () => restore(world, start),
    () => (grid.clear(), place([0, 0])),
  ];
  let before = search().map(ascending);
  for (const change of changes) {
    change();
    const after = scan();
    expect(after).not.toEqual(before);
    expect(search().map(ascending)).toEqual(after);
    before = after;
  }
});

test("a callback may change the grid and search it many times", () => {
  const { world, grid, search, scan } = crowd();
  search();
  const expected = visited((visit) => grid.eachInRadius(0, 0, 5, visit));
  const seen: number[] = [];
  grid.eachInRadius(0, 0, 5, (e) => {
    seen.push(e);
    world.destroy(expected.at(-1)!);
    expect(search().map(ascending)).toEqual(scan());
  });
  expect(seen.length).toBeGreaterThan(2);
  expect(seen).toEqual(expected.slice(0, -1));
});

test("a few searches between changes do not pack", () => {
  const { grid, inRadius } = crowd();
  const list = vi.spyOn(PackedPoints.prototype, "list");
  for (let i = 0; i < 500; i++) {
    grid.sync();
    inRadius(0, 0, 6);
  }
  expect(list).not.toHaveBeenCalled();
});
