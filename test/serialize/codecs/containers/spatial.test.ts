import { checksum, f32, restore, snapshot, SpatialHash, SpatialHash3D, World } from "hookwork";
import { describe, expect, test } from "vitest";
import { columnOf, sheetOf } from "../../../../src/serialize/model/sheet.js";
import { expectError } from "../../../support/errors.js";
import { pick } from "../../../support/property.js";
import { loadEdited, rolesOf, testContinuation, visited, type Game } from "../../continuation.js";
import { transfer } from "../../replicas.js";

const RADII = [0, 0.5, 1, 1.9, 2, 3, 7.5, 8, 30, -1];
const coordinate = (roll: number) => (roll % 41 === 0 ? NaN : (roll % 120) / 8);
const valuesOf = (a: number, b: number) => ({
  x: coordinate(a),
  y: coordinate(b),
  z: (a + b) % 6,
  r: pick(RADII, a + 3 * b),
});

function defineGrids(world: World): Game {
  const Body = world.component("Body", { x: f32, y: f32, z: f32, r: f32 });
  const { x, y, z, r } = Body;
  const points = new SpatialHash(world, "points", { position: [x, y], cellSize: 4 });
  const options = { radius: r, cellSize: 4, where: [] };
  const discs = new SpatialHash(world, "discs", { position: [x, y], ...options });
  const balls = new SpatialHash3D(world, "balls", { position: [x, y, z], ...options });
  const grids = [points, discs, balls];
  const bodies = world.query(Body);
  return {
    play([name, a, b, c]) {
      if (name === "spawn") return void world.spawn([Body, valuesOf(a, b)], points);
      if (name === "sync") return pick(grids, a).sync();
      const e = pick([...bodies], c);
      if (e === undefined) return;
      if (name === "set") world.set(e, Body, valuesOf(a, b));
      else if (name === "write") [x[e], r[e]] = [coordinate(a), pick(RADII, b)];
      else if (name === "erase") pick(grids, a).erase(e);
      else if (name === "insert") pick(grids, a).insert(e);
      else world.destroy(e);
    },
    look: () => [
      grids.map((grid) => [[...grid], visited((visit) => grid.eachPair(0.5, visit))]),
      [0, 1, 3, 100].map((reach) => [
        visited((visit) => balls.eachInRadius(6, 6, 2, reach, visit)),
        [points, discs].map((grid) => [
          visited((visit) => grid.eachInRadius(6, 6, reach, visit)),
          visited((visit) => grid.eachInCell(reach * 4, 2, visit)),
          visited((visit) => grid.eachOnRay(-5, reach, 1, 0.4, { thickness: 1 }, visit)),
          grid.nearest(reach, 3, 4),
        ]),
      ]),
    ],
  };
}

function createPlane(cellSize = 4) {
  const world = new World({ capacity: 100 });
  const Body = world.component("Body", { x: f32, y: f32, r: f32 });
  const { x, y, r: radius } = Body;
  const grid = new SpatialHash(world, "grid", { position: [x, y], radius, cellSize });
  const spawn = (x: number, r = 0) => world.spawn([Body, { x, r }], grid);
  const near = (x: number, reach = 0) => visited((visit) => grid.eachInRadius(x, 0, reach, visit));
  return { world, Body, grid, spawn, near };
}

describe("a spatial hash", () => {
  const weights = { spawn: 8, set: 5, write: 2, sync: 1, erase: 1, insert: 1, destroy: 1 };
  testContinuation(weights, 16, defineGrids);

  test("saves only its members, when they have never moved", () => {
    const { world, spawn } = createPlane();
    [1, 2, 9, NaN].forEach((x) => spawn(x, 1));
    expect(rolesOf(world, "grid")).toEqual(["members"]);
  });

  test("has the same checksum whatever number of buckets it has grown to", () => {
    const [small, grown] = [createPlane(), createPlane()];
    for (let i = 0; i < 90; i++) grown.spawn(i);
    grown.world.clear();
    for (const { world, Body, spawn } of [small, grown]) {
      for (let i = 0; i < 8; i++) spawn(1000);
      for (let e = 8; e > 0; e--) world.set(e, Body, { x: 100 * (e % 4) });
    }
    expect(checksum(grown.world)).toBe(checksum(small.world));
  });

  test("keeps the order of results that a departed large body has left behind", () => {
    const [from, to] = [createPlane(), createPlane()];
    [1, 5, 1, 5].forEach((x) => from.spawn(x));
    expect(from.near(3, 2)).toEqual([3, 1, 4, 2]);
    from.world.destroy(from.spawn(50, 2));
    expect(from.near(3, 2)).toEqual([4, 3, 2, 1]);
    transfer(from.world, to.world);
    expect(to.near(3, 2)).toEqual([4, 3, 2, 1]);
  });

  test("loads with another cell size, and keeps the positions that are not synced", () => {
    const [from, to] = [createPlane(4), createPlane(0.25)];
    const [a, b] = [from.spawn(1), from.spawn(NaN)];
    from.world.destroy(from.spawn(50, 2));
    [from.Body.x[a], from.Body.x[b]] = [NaN, 20];
    transfer(from.world, to.world);
    to.world.check();
    expect([to.near(1), to.near(20)]).toEqual([[a], []]);
    to.grid.sync();
    expect([to.near(1), to.near(20)]).toEqual([[], [b]]);
  });

  test("finds a member where an edit of the save has put it", () => {
    const [from, to] = [createPlane(), createPlane()];
    const e = from.spawn(1);
    loadEdited(from.world, to.world, "Body", (sheets) =>
      sheets.get("values")!.columns.set("x", columnOf("f32", [40])),
    );
    expect(to.near(40)).toEqual([e]);
  });

  test("meets each member once on a ray, after a restore from before its first", () => {
    for (let seed = 1; seed <= 60; seed++) {
      const world = new World({ capacity: 250, seed });
      const Spot = world.component("Spot", { x: f32, y: f32 });
      const position = [Spot.x, Spot.y] as const;
      const grid = new SpatialHash(world, "grid", { position, cellSize: 4, where: [] });
      // Whether two cells share a bucket depends on where they are.
      const place = () => ({ x: world.random() * 100, y: (seed + world.random()) * 100 });
      for (let i = 0; i < 250; i++) world.spawn([Spot, place()]);
      const saved = snapshot(world);
      const cast = () =>
        Array.from({ length: 30 }, () => {
          const { x, y } = place();
          const [dx, dy] = [world.random() - 0.5, world.random() - 0.5];
          return visited((visit) => grid.eachOnRay(x, y, dx, dy, { thickness: 1 }, visit)).join();
        });
      const expected = cast();
      restore(world, saved);
      expect(cast()).toEqual(expected);
    }
  });

  test("casts right after a restore from before its first ray", () => {
    const { world, Body, grid, spawn } = createPlane();
    for (let i = 0; i < 30; i++) spawn(500 + i, 0.25);
    const saved = snapshot(world);
    grid.each((e) => world.set(e, Body, { x: -e }));
    expect(grid.raycast(0, 0, -1, 0)).toBe(1);
    restore(world, saved);
    world.check();
    expect([grid.raycast(0, 0, 1, 0), grid.raycast(900, 0, -1, 0)]).toEqual([1, 30]);
  });

  test("is emptied by a restore from before its definition, or refilled by its where", () => {
    const { world, Body, spawn } = createPlane();
    const e = spawn(1);
    const saved = snapshot(world);
    const options = { position: [Body.x, Body.y], cellSize: 2 } as const;
    const late = new SpatialHash(world, "late", options);
    const refilled = new SpatialHash(world, "refilled", { ...options, where: [] });
    late.insert(spawn(2));
    world.set(e, Body, { x: 30 });
    restore(world, saved);
    world.check();
    expect([late.size, refilled.nearest(1, 0, 5, { within: 0 })]).toEqual([0, [e]]);
  });

  test("ignores history that names non-members, and refuses a reach that is no size", () => {
    const [from, to] = [createPlane(), createPlane()];
    from.spawn(1);
    const others = sheetOf([from.world.spawn(), from.spawn(NaN)]);
    loadEdited(from.world, to.world, "grid", (sheets) =>
      sheets.set("cells", others).set("classes", others).set("positions", others),
    );
    const reaches = sheetOf(1, { radius: columnOf("f64", [NaN]) });
    const load = () => loadEdited(from.world, to.world, "grid", (s) => s.set("reaches", reaches));
    expectError(load, "CORRUPT_SAVE", "grid");
    to.world.check();
  });
});
