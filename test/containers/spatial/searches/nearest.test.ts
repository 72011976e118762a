import { expect, test, vi } from "vitest";
import { range } from "../../../support/collections.js";
import { boom, expectBoom, expectError } from "../../../support/errors.js";
import { row, setUp } from "../scene.js";

test("gives up to k members, nearest first, and the lower number of two as near", () => {
  const { grid } = setUp(row(5));
  expect(grid.nearest(2, 0, 4)).toEqual([3, 2, 4, 1]);
  expect(grid.nearest(1e9, 0, Infinity)).toEqual([5, 4, 3, 2, 1]);
  expect([grid.nearest(0, 0, 0), setUp([]).grid.nearest(0, 0, 3)]).toEqual([[], []]);
});

test("within includes its edge", () => {
  expect(setUp(row(9)).grid.nearest(0, 3, 9, { within: 5 })).toEqual([1, 2, 3, 4, 5]);
});

test("filter sees each candidate once, nearest first, and its rejects do not count", () => {
  const filter = vi.fn((e) => e % 20 === 0);
  expect(setUp(row(70)).grid.nearest(0, 0, 2, { filter })).toEqual([20, 40]);
  expect(filter.mock.calls.flat()).toEqual(range(1, 40));
});

test("out is filled, cut to length and returned", () => {
  const out = [9, 9, 9];
  expect(setUp(row(3)).grid.nearest(2, 0, 2, { out })).toBe(out);
  expect(out).toEqual([3, 2]);
});

test("gives no member that the filter destroyed or spawned", () => {
  const { world, grid, place } = setUp(row(6));
  const filter = (e) => e !== 2 || (world.destroy(1) && world.destroy(3) && place([0, 0]));
  expect(grid.nearest(0, 0, 3, { filter })).toEqual([2, 4, 5]);
});

test("the filter may search too", () => {
  const { grid } = setUp(row(30));
  const filter = (e) => grid.nearest(29, 0, 25).includes(e);
  expect(grid.nearest(0, 0, 3, { filter })).toEqual([6, 7, 8]);
});

test("a filter that throws ends the search", () => {
  const { world, grid } = setUp(row(3));
  expectBoom(() => grid.nearest(0, 0, 1, { filter: (e) => world.destroy(e) && boom() }));
  expect([grid.nearest(0, 0, 1), world.spawn()]).toEqual([[2], 1]);
});

test.each([
  [-1, {}, "k"],
  [1.5, {}, "1.5"],
  [1, { within: NaN }, "NaN"],
  [1, { radius: 3 }, '"radius"'],
  [1, { filter: true }, "filter"],
  [1, { out: new Int32Array(1) }, "out"],
])("a k of %d with %o is refused", (k, options, mention) => {
  expectError(() => setUp([]).grid.nearest(0, 0, k, options), "INVALID_ARGUMENT", mention);
});
