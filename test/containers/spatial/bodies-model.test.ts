import { deepStrictEqual, ok } from "node:assert";
import { NONE, World } from "hookwork";
import fc from "fast-check";
import { test } from "vitest";
import { ascending, sortedBy } from "../../support/collections.js";
import { die, forAll, PATIENT, pick, upTo, weighted } from "../../support/property.js";
import { createMirror } from "./mirror.js";
import { setUpBodies, type Body } from "./bodies.js";

// Bodies lie on a lattice of whole numbers, moved by `origin` and scaled by a power of two. So every
// coordinate is exact, edges are hit all the time, and brute force can work in small integers.
const triple = <Item>(item: fc.Arbitrary<Item>) => fc.tuple(item, item, item);
const often = (weight: number, arbitrary: fc.Arbitrary<number>) => ({ weight, arbitrary });
const step = fc.integer({ min: -12, max: 12 });
const coordinate = fc.oneof(
  often(300, step),
  often(1, fc.constantFrom(2 ** 16, -(2 ** 18))),
  often(2, fc.constantFrom(NaN, Infinity, -Infinity)),
);
const size = fc.oneof(
  often(30, fc.constantFrom(0, 0, 0.125, 0.5, 1, 1)),
  often(8, fc.constantFrom(2, 3, 5, 13)),
  often(1, fc.constantFrom(40, 2 ** 16, NaN, Infinity, -1)),
);
const body = fc.record({ at: triple(coordinate), radius: size });
const space = fc.record({
  axes: fc.constantFrom(2, 3),
  hasRadii: fc.constantFrom(true, true, false),
  origin: triple(fc.constantFrom(0, 0, 0, 2 ** 26, -(2 ** 31), 2 ** 32, -(2 ** 45), 2 ** 52)),
  scale: fc.constantFrom(1, 1, 1 / 8, 2 ** -520, 2 ** -1000, 2 ** 500, 2 ** 960),
  cell: fc.constantFrom(0.1, 1, 2, 3, 4, 7.3, 1e-9, 1e9),
});
const probe = fc.record({
  action: weighted({ set: 3, write: 3, sync: 1, spawn: 2, destroy: 2 }),
  roll: die,
  body,
  centre: triple(fc.oneof(often(9, step), often(1, fc.constant(-4000)))),
  direction: triple(fc.integer({ min: -4, max: 4 })),
  reach: fc.constantFrom(0, 0, 0, 0.5, 1, 2, 5, 13, Infinity),
  within: fc.constantFrom(0, 3.21, 14.87, Infinity, Infinity),
  k: fc.nat(9),
});
const game = fc.tuple(space, upTo(120, body), upTo(8, probe));

const minus = (a: readonly number[], b: readonly number[]) => a.map((n, axis) => n - b[axis]);
const dot = (a: readonly number[], b: readonly number[]) =>
  a.reduce((sum, n, axis) => sum + n * b[axis], 0);
const squared = (a: readonly number[]) => dot(a, a);

function createGame({ axes, hasRadii, origin, scale, cell }, bodies: Body[], capacity = 200) {
  const toWorld = (at) => at.slice(0, axes).map((n, axis) => (origin[axis] + n) * scale);
  const inWorld = ({ at, radius }: Body) => ({ at: toWorld(at), radius: radius * scale });
  const cellSize = cell * scale;
  const scene = setUpBodies(bodies.map(inWorld), { axes, hasRadii, cellSize, capacity });
  const { world, Shape, grid } = scene;
  const place = (body: Body) => scene.place(inWorld(body));
  const valuesOf = (body: Body) => scene.valuesOf(inWorld(body));
  const mirror = createMirror({ world, grid, component: Shape, place, valuesOf }, bodies);
  const apply = ({ action, roll, body }) => mirror.apply(action, roll, body);

  /** The members that can match, in ascending order. */
  const members = () =>
    sortedBy(mirror.indexed, ([e]) => e)
      .map(([e, { at, radius }]) => ({ e, at: at.slice(0, axes), radius: hasRadii ? radius : 0 }))
      .filter(({ at, radius }) => [...at, radius].every(Number.isFinite) && radius >= 0);
  const scan = (test: (body: Body) => boolean) => members().flatMap((b) => (test(b) ? b.e : []));

  return { ...scene, cellSize, toWorld, apply, members, scan };
}

/** Where a ray enters a body, from the roots of a quadratic; NaN for a miss. */
function entryOf({ at, radius }: Body, from: number[], direction: number[], thickness: number) {
  const offset = minus(at, from);
  const [a, b] = [squared(direction), dot(offset, direction)];
  const c = squared(offset) - (radius + thickness) ** 2;
  if (c <= 0) return 0;
  return b > 0 ? (b - Math.sqrt(b * b - a * c)) / Math.sqrt(a) : NaN;
}

test("overlaps, neighbours and pairs of bodies are those of brute force", PATIENT, () => {
  forAll(game, 120, ([space, bodies, probes]) => {
    const { grid, find, pairs, cellSize, toWorld, apply, members, scan } = createGame(
      space,
      bodies,
    );
    for (const probe of probes) {
      apply(probe);
      const { centre, reach, k } = probe;
      const [point, r] = [toWorld(centre), reach * space.scale];
      const isNear = ({ at, radius }) => squared(minus(at, centre)) <= (reach + radius) ** 2;
      deepStrictEqual(find("eachInRadius", point, r), scan(isNear));

      const high = centre.map((n) => n + k);
      const outside = (at) => at.map((n, i) => n - Math.min(Math.max(n, centre[i]), high[i]));
      const overlaps = ({ at, radius }) => squared(outside(at)) <= radius ** 2;
      deepStrictEqual(find("eachInBox", point, toWorld(high)), scan(overlaps));

      const spot = pick(members(), probe.roll)?.at ?? centre;
      const cellOf = (at) => toWorld(at).map((n) => Math.floor(n / cellSize));
      const isBeside = (at) => minus(at, spot).every((n) => Math.abs(n) <= 2 * space.cell);
      const sharesCell = ({ at }) => isBeside(at) && cellOf(at).join() === cellOf(spot).join();
      deepStrictEqual(find("eachInCell", toWorld(spot)), scan(sharesCell));

      const toEdge = ({ at, radius }) => Math.sqrt(squared(minus(at, centre))) - radius;
      const nearest = sortedBy(members().filter(isNear), (body) => Math.max(toEdge(body), 0));
      deepStrictEqual(
        grid.nearest(...point, k, { within: r }),
        nearest.slice(0, k).map(({ e }) => e),
      );

      if (k > 3) continue;
      const expected = members().flatMap((a, i, all) =>
        all
          .slice(i + 1)
          .filter((b) => squared(minus(a.at, b.at)) <= (a.radius + b.radius + reach) ** 2)
          .map((b) => `${a.e}-${b.e}`),
      );
      deepStrictEqual(pairs(r), expected.sort());
      deepStrictEqual(grid.collectPairs(r, new Int32Array(6)), expected.length);

      const corners = [-4 * k, 3 * k].map((shift) => toWorld(centre.map((n) => n + shift)));
      const inBox = find("eachInBox", ...corners).map(String);
      deepStrictEqual(
        pairs(r, ...corners),
        expected.filter((pair) => pair.split("-").every((e) => inBox.includes(e))),
      );
    }
  });
});

test("rays hit what brute force hits, in order", PATIENT, () => {
  forAll(game, 150, ([space, bodies, probes]) => {
    const { grid, trace, toWorld, apply, members } = createGame(space, bodies);
    const { axes, scale } = space;
    for (const probe of probes) {
      apply(probe);
      const { centre, reach, within, k } = probe;
      const direction = probe.direction.slice(0, axes);
      const entries = new Map(members().map((b) => [b.e, entryOf(b, centre, direction, reach)]));
      const options = { within: within * scale, thickness: reach * scale };
      const hits = trace(toWorld(centre), direction, options);
      const order = hits.map(([e]) => e);
      deepStrictEqual(
        ascending(order),
        [...entries.keys()].filter((e) => entries.get(e) <= within),
      );
      for (const [e, distance] of hits) ok(Math.abs(distance / scale - entries.get(e)) < 1e-6);
      deepStrictEqual(
        hits,
        sortedBy(
          sortedBy(hits, ([e]) => e),
          ([, distance]) => distance,
        ),
      );

      const tried: number[] = [];
      const filter = (e) => tried.push(e) > k;
      const first = grid.raycast(...toWorld(centre), ...direction, { ...options, filter });
      deepStrictEqual([first, tried], [order[k] ?? NONE, order.slice(0, k + 1)]);
    }
  });
});

test("callbacks that change and search the grid see only what has stayed", PATIENT, () => {
  forAll(game, 50, ([space, bodies, probes]) => {
    const { world, grid, trace, toWorld, apply } = createGame(space, bodies);
    const [origin, direction] = [toWorld([-12, 0, 0]), [3, 1, 0].slice(0, space.axes)];
    const options = { thickness: 4 * space.scale };
    let expected = trace(origin, direction, options);
    const hit = { distance: NaN };
    grid.eachOnRay(...origin, ...direction, { ...options, hit }, (e) => {
      deepStrictEqual([e, hit.distance], expected.shift());
      const probe = probes.pop();
      if (probe === undefined) return;
      apply(probe);
      trace(toWorld(probe.centre), direction, options);
      expected = expected.filter(([e]) => world.isAlive(e));
    });
    deepStrictEqual(expected, []);
  });
});

test("the order of results among bodies does not depend on capacity", PATIENT, () => {
  forAll(game, 20, ([space, bodies, probes]) => {
    const [tight, roomy] = [128, 5000].map((capacity) => {
      const { grid, toWorld, apply } = createGame(space, bodies, capacity);
      return probes.map((probe) => {
        apply(probe);
        const out = new Int32Array(400);
        const found = [grid.collectPairs(0, out), ...out];
        grid.eachInRadius(...toWorld(probe.centre), 3 * space.scale, (e) => found.push(e));
        return found;
      });
    });
    deepStrictEqual(tight, roomy);
  });
});

test.each([2, 3])(
  "among many bodies in %i dimensions, no result follows cell size",
  (axes) => {
    const crowd = fc.record({
      seed: fc.nat(),
      spread: fc.constantFrom(1e-290, 0.3, 77, 1e280),
      shift: fc.constantFrom(0, 0, 1e7, -1e13),
      octaves: fc.constantFrom(1, 6, 14),
      away: fc.constantFrom(1, 1, 1e6, 1e15),
    });
    forAll(crowd, 8, ({ seed, spread, shift, octaves, away }) => {
      const world = new World({ seed });
      const point = () => Array.from({ length: axes }, () => (world.random() + shift) * spread);
      const radius = () => (spread / 20) * 2 ** (-octaves * Math.sqrt(world.random()));
      const bodies = Array.from({ length: 700 }, () => ({ at: point(), radius: radius() }));
      const rays = bodies.slice(0, 20).map(({ at }) => {
        const direction = minus(point(), point());
        return [at.map((n, axis) => n - direction[axis] * away), direction];
      });
      // One cell that holds everything leaves nothing to the index.
      const [scanned, ...others] = [1e4, 1e-12, 0.011, 0.1].map((cell) => {
        const { find, pairs, trace } = setUpBodies(bodies, { axes, cellSize: cell * spread });
        const around = bodies.slice(0, 9).map(({ at }) => find("eachInRadius", at, spread / 30));
        return [pairs(0), around, rays.map(([origin, direction]) => trace(origin, direction))];
      });
      const touch = (a: Body, b: Body) => Math.hypot(...minus(a.at, b.at)) <= a.radius + b.radius;
      const partners = (i: number) => bodies.filter((b, j) => j > i && touch(bodies[i], b)).length;
      for (let i = 0; i < 30; i++) {
        deepStrictEqual(scanned[0].filter((p) => p.startsWith(`${i + 1}-`)).length, partners(i));
      }
      for (const other of others) deepStrictEqual(other, scanned);
    });
  },
  PATIENT.timeout,
);

test(
  "with any doubles at all, only bodies within rounding of an edge are in doubt",
  PATIENT,
  () => {
    const double = fc.oneof(
      fc.double({ min: -1e307, max: 1e307, noNaN: true }),
      fc.double({ min: -9, max: 9, noNaN: true }),
      fc.constantFrom(0, -0, 1, 3, Number.MIN_VALUE, 1e154, 1e-162),
    );
    const wild = fc.record({ at: triple(double), radius: double.map(Math.abs) });
    const cell = double.map((value) => Math.abs(value) || 1);
    forAll(fc.tuple(upTo(40, wild), cell, triple(double)), 60, ([bodies, cellSize, direction]) => {
      const { world, find, pairs, trace } = setUpBodies(bodies, { axes: 3, cellSize });
      const alone = bodies.map((body) => setUpBodies([body], { axes: 3, capacity: 1 }));
      const paired = pairs(0);
      bodies.slice(0, 6).forEach((a, i) => {
        const found = find("eachInRadius", a.at, a.radius);
        const hits = new Map(trace(a.at, direction));
        bodies.forEach((b, j) => {
          deepStrictEqual(hits.get(j + 1), alone[j].trace(a.at, direction)[0]?.[1]);
          const [distance, reach] = [Math.hypot(...minus(a.at, b.at)), a.radius + b.radius];
          if (Math.abs(distance - reach) <= reach * 1e-14 + Number.MIN_VALUE) return;
          deepStrictEqual(found.includes(j + 1), distance < reach);
          if (i < j) deepStrictEqual(paired.includes(`${i + 1}-${j + 1}`), distance < reach);
        });
      });
      world.check();
    });
  },
);
