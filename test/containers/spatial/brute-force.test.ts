import { deepStrictEqual } from "node:assert";
import fc from "fast-check";
import { test } from "vitest";
import { sortedBy, visited } from "../../support/collections.js";
import { die, forAll, PATIENT, upTo, weighted } from "../../support/property.js";
import { createMirror } from "./mirror.js";
import { setUp, type Point } from "./scene.js";

// Points lie on a lattice of whole numbers, moved by `origin` and scaled by a power of two. So every
// coordinate is exact, edges are hit all the time, and brute force can work in small integers.
const step = fc.integer({ min: -12, max: 12 });
const coordinate = fc.oneof(
  { weight: 40, arbitrary: step },
  { weight: 2, arbitrary: step.map((n) => n * 2 ** 16) },
  { weight: 1, arbitrary: fc.constantFrom(NaN, Infinity, -Infinity) },
);
const spot = fc.tuple(coordinate, coordinate);
const radius = fc.oneof(fc.nat(6), fc.constantFrom(0, 0.5, 2.5, 5, 10, 13, 2 ** 17, Infinity));
const far = fc.constantFrom(0, 0, 2 ** 26, -(2 ** 31), 2 ** 32, 3 * 2 ** 40, -(2 ** 50), 2 ** 52);
const plane = fc.record({
  origin: fc.tuple(far, far),
  scale: fc.constantFrom(1, 1, 1 / 8, 2 ** -520, 2 ** -1000, 2 ** 500, 2 ** 960),
  cell: fc.constantFrom(0.1, 1, 1, 3, 4, 7.3, 1e-9, 1e9),
});
const change = fc.record({
  action: weighted({ set: 3, write: 3, sync: 1, spawn: 2, destroy: 2 }),
  roll: die,
  spot,
});
const probe = fc.record({ change, centre: fc.tuple(step, step), radius, k: fc.nat(9) });

const squared = ([ax, ay]: Point, [bx, by]: Point) => (ax - bx) ** 2 + (ay - by) ** 2;

function createGame({ origin, scale, cell }, spots: Point[], capacity = 200) {
  const toWorld = (spot: Point) => spot.map((n, axis) => (origin[axis] + n) * scale);
  const scene = setUp(spots.map(toWorld), { cellSize: cell * scale, capacity });
  const { world, Position, grid } = scene;
  const place = (spot: Point) => scene.place(toWorld(spot));
  const valuesOf = (spot: Point) => ({ x: toWorld(spot)[0], y: toWorld(spot)[1] });
  const mirror = createMirror({ world, grid, component: Position, place, valuesOf }, spots);
  const apply = ({ action, roll, spot }) => mirror.apply(action, roll, spot);

  /** The members with a finite position that pass `test`, in ascending order. */
  const scan = (test: (spot: Point) => boolean) =>
    sortedBy(mirror.indexed, ([e]) => e)
      .filter(([, spot]) => spot.every(Number.isFinite) && test(spot))
      .map(([e]) => e);

  return { ...scene, toWorld, apply, scan, spotOf: (e) => mirror.indexed.get(e) };
}

const game = fc.tuple(plane, upTo(70, spot), upTo(10, probe));

test("every search finds what brute force finds, at any scale and distance", PATIENT, () => {
  forAll(game, 250, ([plane, spots, probes]) => {
    const { grid, inRadius, inBox, pairs, toWorld, apply, scan, spotOf } = createGame(plane, spots);
    for (const { change, centre, radius, k } of probes) {
      apply(change);
      const [[x, y], r] = [toWorld(centre), radius * plane.scale];
      const around = (middle) => scan((spot) => squared(spot, middle) <= radius ** 2);
      deepStrictEqual(inRadius(x, y, r), around(centre));

      const [low, high] = [centre.map((n) => n - Math.floor(radius)), centre.map((n) => n + k)];
      const isInBox = (spot) => spot.every((n, axis) => n >= low[axis] && n <= high[axis]);
      deepStrictEqual(inBox(...toWorld(low), ...toWorld(high)), scan(isInBox));

      const byDistance = sortedBy(around(centre), (e) => squared(spotOf(e), centre));
      const filter = (e) => e % 3 === 0;
      deepStrictEqual(grid.nearest(x, y, k, { within: r }), byDistance.slice(0, k));
      deepStrictEqual(
        grid.nearest(x, y, k, { within: r, filter }),
        byDistance.filter(filter).slice(0, k),
      );

      if (k > 2) continue;
      const partners = (a) => around(spotOf(a)).flatMap((b) => (a < b ? `${a}-${b}` : []));
      deepStrictEqual(
        pairs(r),
        scan(() => true)
          .flatMap(partners)
          .sort(),
      );
    }
  });
});

test("the order of results does not depend on capacity", PATIENT, () => {
  forAll(game, 40, ([plane, spots, probes]) => {
    const [tight, roomy] = [80, 5000].map((capacity) => {
      const { grid, toWorld, apply } = createGame(plane, spots, capacity);
      return probes.map(({ change, centre, radius }) => {
        apply(change);
        const r = radius * plane.scale;
        const found = visited((visit) => grid.eachInRadius(...toWorld(centre), r, visit));
        grid.eachPair(r, (a, b) => found.push(a, b));
        return found;
      });
    });
    deepStrictEqual(tight, roomy);
  });
});

test(
  "with any doubles at all, only points within rounding of the edge are in doubt",
  PATIENT,
  () => {
    const double = fc.oneof(
      fc.double({ noNaN: true, noDefaultInfinity: true }),
      fc.constantFrom(0, -0, Number.MIN_VALUE, Number.MAX_VALUE, -Number.MAX_VALUE, 1e154, 1e-162),
    );
    const positive = double.map((value) => Math.abs(value) || 1);
    forAll(
      fc.tuple(upTo(12, fc.tuple(double, double)), positive, positive),
      300,
      ([points, cellSize, r]) => {
        const { world, inRadius, pairs } = setUp(points, { cellSize });
        const paired = pairs(r);
        world.check();
        points.forEach(([x, y], i) => {
          const found = inRadius(x, y, r);
          points.forEach(([px, py], j) => {
            const distance = Math.hypot(px - x, py - y);
            if (Math.abs(distance - r) <= r * 1e-14 + Number.MIN_VALUE) return;
            deepStrictEqual(found.includes(j + 1), distance < r);
            if (i < j) deepStrictEqual(paired.includes(`${i + 1}-${j + 1}`), distance < r);
          });
        });
      },
    );
  },
);
