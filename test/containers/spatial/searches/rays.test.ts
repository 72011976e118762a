import { NONE } from "hookwork";
import { expect, test, vi } from "vitest";
import { range } from "../../../support/collections.js";
import { boom, expectBoom, expectError } from "../../../support/errors.js";
import { disc, setUpBodies } from "../bodies.js";

/** Discs of radius 1 at x = 10, 20, 30 and so on. */
const posts = (count: number) => setUpBodies(range(1, count).map((e) => disc(10 * e, 0, 1)));

test("gives the first hit and its distance, whatever the length of the direction", () => {
  const { grid } = posts(3);
  for (const dx of [Number.MIN_VALUE, 0.3, 1, 7, Number.MAX_VALUE]) {
    const hit = { distance: 0 };
    expect([grid.raycast(12, 0, dx, 0, { hit }), hit.distance]).toEqual([2, expect.closeTo(7, 12)]);
  }
});

test("a miss gives NONE, and leaves the hit as it was", () => {
  const hit = { distance: 123 };
  expect([posts(3).grid.raycast(0, 0, -1, 0, { hit }), hit.distance]).toEqual([NONE, 123]);
});

test("includes a graze, the end of the ray, and a point exactly on it", () => {
  const { grid, trace } = setUpBodies([disc(10, 1, 1), disc(6, 8)]);
  expect([trace([0, 0], [1, 0]), trace([0, 0], [3, 4], { within: 10 })]).toEqual([
    [[1, 10]],
    [[2, 10]],
  ]);
  expect(grid.raycast(0, 0, 3, 4, { within: 9.999 })).toBe(NONE);
});

test("thickness sweeps a disc, and the distance is how far its centre gets", () => {
  const { trace } = setUpBodies([disc(10, 3, 1), disc(10, 5.1, 1)]);
  expect(trace([0, 0], [1, 0], { thickness: 4 })).toEqual([[1, 6]]);
});

test("hits at 0 what it starts in, and with no direction nothing else", () => {
  const { trace } = setUpBodies([disc(5, 0, 1), disc(-1, 0, 2), disc(0, 900, 900)]);
  expect(trace([0, 0], [1, 0]).flat()).toEqual([2, 0, 3, 0, 1, 4]);
  expect(trace([0, 0], [0, 0]).flat()).toEqual([2, 0, 3, 0]);
});

test("a ray that is not finite, or has a negative length or thickness, hits nothing", () => {
  const { trace } = posts(3);
  expect([
    ...trace([NaN, 0], [1, 0]),
    ...trace([0, 0], [Infinity, 0]),
    ...trace([10, 0], [1, 0], { within: -1 }),
    ...trace([10, 0], [1, 0], { thickness: -0.5 }),
  ]).toEqual([]);
});

test("ends from far away, and across a world of more cells than could be counted", () => {
  const { grid, place } = posts(50);
  expect([grid.raycast(200, -1e300, 0, 1), grid.raycast(205, -1e300, 0, 1)]).toEqual([20, NONE]);
  const far = place(disc(1e15, 1e15, 1));
  expect([grid.raycast(0, 0, 1, 1), grid.raycast(0, 5, 1, 0.5)]).toEqual([far, NONE]);
});

test("hits a member that has moved outside all the others since the last ray", () => {
  const { world, Shape, grid } = posts(50);
  for (const y of [300, 300 + 2 ** 34, -70]) {
    for (let i = 0; i < 30; i++) grid.raycast(0, 2, 1, 0);
    world.set(7, Shape, { y });
    expect(grid.raycast(0, y, 1, 0)).toBe(7);
  }
});

test("filter sees each hit once, nearest first, though it pushes them on down the ray", () => {
  const { world, Shape, grid } = posts(30);
  const filter = vi.fn((e) => void world.set(e, Shape, { x: 1000 + e }));
  expect(grid.raycast(0, 0, 1, 0, { filter })).toBe(NONE);
  expect(filter.mock.calls.flat()).toEqual(range(1, 30));
});

test("gives no member that the filter destroyed or spawned, and the filter may cast rays", () => {
  const { world, grid, place } = posts(30);
  const hit = { distance: 0 };
  const filter = (e) => {
    if (e === 1) place(disc(15, 0, 1));
    if (e < 3) world.destroy(e);
    return grid.raycast(0, 9, 1, 0, { thickness: 8, hit });
  };
  expect([grid.raycast(0, 0, 1, 0, { filter, hit }), hit.distance]).toEqual([3, 29]);
});

test("eachOnRay skips what its filter rejects", () => {
  const filter = (e) => e !== 2;
  expect(posts(3).trace([0, 0], [1, 0], { filter }).flat()).toEqual([1, 9, 3, 29]);
});

test("a filter that throws ends the ray", () => {
  const { world, grid } = posts(3);
  expectBoom(() => grid.raycast(0, 0, 1, 0, { filter: (e) => world.destroy(e) && boom() }));
  expect([grid.raycast(0, 0, 1, 0), world.spawn()]).toEqual([2, 1]);
});

test.each([
  [{ within: NaN }, "within"],
  [{ thickness: "1" }, "thickness"],
  [{ radius: 3 }, '"radius"'],
  [{ filter: true }, "filter"],
  [{ hit: 0 }, "hit"],
  [500, "options"],
])("the options %o are refused", (options, mention) => {
  expectError(() => posts(1).grid.raycast(0, 0, 1, 0, options), "INVALID_ARGUMENT", mention);
});

test("a missing coordinate or callback is refused", () => {
  const { grid } = posts(1);
  expectError(() => grid.raycast(0, 0, 1), "INVALID_ARGUMENT", "coordinate");
  expectError(() => grid.eachOnRay(0, 0, 1, 0, {}), "INVALID_ARGUMENT", "callback");
});
