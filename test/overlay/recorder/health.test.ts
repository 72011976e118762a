import { AvlTree, f64, Graph, HashSet, Heap, Relation, SortedList } from "hookwork";
import { SpatialHash, SpatialHash3D, SplayTree } from "hookwork";
import { describe, expect, test } from "vitest";
import { recorded } from "./recorded.js";

/** `count` entities whose `x` counts from 0. */
function keyed(count: number) {
  const scene = recorded();
  const Key = scene.world.component("Key", { x: f64 });
  const entities = Array.from({ length: count }, (_, x) => scene.world.spawn([Key, { x }]));
  return { ...scene, x: Key.x, entities };
}

test("a tree tells its depth, and is warned of when that is far above the need", () => {
  const { world, x, report } = keyed(255);
  new AvlTree(world, "even", { key: x, where: [] });
  new SplayTree(world, "chain", { key: x, where: [] });
  expect(report("even")).toMatchObject({ health: { label: "depth", value: 8 }, hint: undefined });
  expect(report("chain").health).toEqual({ label: "depth", value: 255 });
  expect(report("chain").hint).toContain("255 deep where 8 would do");
});

test.each([
  [0, 0],
  [1, 1],
  [5, 2],
  [6, 3],
  [21, 3],
  [22, 4],
])("a heap of %i is %i deep", (count, value) => {
  const { world, x, report } = keyed(count);
  new Heap(world, "heap", { priority: x, where: [] });
  expect(report("heap").health).toEqual({ label: "depth", value });
});

test("a long sorted list is warned of only while it takes in many", () => {
  const { world, x, recorder, step, report } = keyed(1000);
  new SortedList(world, "sorted", { key: x, where: [] });
  step();
  expect(report("sorted").hint).toContain("RedBlackTree");
  recorder.clear();
  step();
  expect(report("sorted").hint).toBeUndefined();
});

test("a poor hash is warned of, and many equal keys are not", () => {
  const { world, x, report } = keyed(100);
  new HashSet(world, "poor", { key: x, hash: () => 1, where: [] });
  new HashSet(world, "equal", { key: () => 1, where: [] });
  expect(report("poor").health).toEqual({ label: "longest chain", value: 100 });
  expect(report("poor").hint).toContain("100 different keys");
  expect(report("equal")).toMatchObject({ health: { value: 1 }, hint: undefined });
});

test("a relation tells its longest list, and a graph its busiest entity and when it is nearly full", () => {
  const { world, entities, report } = keyed(12);
  const [hub, other, ...rest] = entities;
  const relation = new Relation(world, "parent");
  const graph = new Graph(world, "likes", { capacity: 11 });
  rest.forEach((e, i) => relation.link(e, i < 7 ? hub : other));
  rest.slice(1).forEach((e) => graph.link(hub, e));
  expect(report("parent").health).toEqual({ label: "longest list", value: 7 });
  expect(report("likes")).toMatchObject({ size: 9, health: { value: 9 }, hint: undefined });
  graph.link(other, hub);
  expect(report("likes").hint).toContain("Raise its capacity");
});

describe.each([2, 3])("a spatial hash with %i axes", (axes) => {
  /** 2,000 points that are about 10 apart, unless `spread` says otherwise. */
  function scatter(cellSize: number, spread = 1) {
    const scene = recorded({ capacity: 10 });
    const { world } = scene;
    const At = world.component("At", { x: f64, y: f64, z: f64 });
    const { x, y, z } = At;
    const grid =
      axes === 2
        ? new SpatialHash(world, "grid", { position: [x, y], cellSize })
        : new SpatialHash3D(world, "grid", { position: [x, y, z], cellSize });
    const side = spread * 10 * 2000 ** (1 / axes);
    const points = Array.from({ length: 2000 }, () => [0, 1, 2].map(() => side * world.random()));
    for (const [x, y, z] of points) world.spawn([At, { x, y, z }], grid);
    world.spawn([At, { x: NaN }], grid);
    scene.step();
    function search(radius: number, count = 5) {
      for (let i = 0; i < count; i++) {
        if (grid instanceof SpatialHash) grid.eachInRadius(50, 50, radius, () => {});
        else grid.eachInRadius(50, 50, 50, radius, () => {});
      }
    }
    return { ...scene, grid, points, search, hint: () => scene.report("grid").hint };
  }
  const advice = (hint: string | undefined) => Number(/try (.+)\.$/i.exec(hint ?? "")?.[1]);

  test("tells its fullest cell", () => {
    const { points, report } = scatter(25);
    const cells = new Map<string, number>();
    for (const point of points) {
      const cell = String(point.slice(0, axes).map((at) => Math.floor(at / 25)));
      cells.set(cell, (cells.get(cell) ?? 0) + 1);
    }
    expect(report("grid").health).toEqual({
      label: "fullest cell",
      value: Math.max(...cells.values()),
    });
  });

  test.each([
    [200, undefined, "too large"],
    [1e6, undefined, "too large"],
    [200, 10, "too large"],
    [1, 20, "too small"],
    [0.01, undefined, "too small"],
  ])(
    "with cells of %d and a radius of %s is %s, and its advice cures that",
    (cellSize, radius, verdict) => {
      const hintFor = (size: number) => {
        const { search, hint } = scatter(size);
        if (radius !== undefined) search(radius);
        return hint();
      };
      const hint = hintFor(cellSize);
      expect(hint).toContain(verdict);
      expect(hintFor(advice(hint))).toBeUndefined();
    },
  );

  test.each([
    [15, 10],
    [200, 150],
    [0.01, 0.01],
  ])("with cells of %d is right for a radius of %d", (cellSize, radius) => {
    const { search, hint } = scatter(cellSize);
    search(radius);
    expect(hint()).toBeUndefined();
  });

  test("is judged by its usual search, not by a few wide ones", () => {
    const { search, hint } = scatter(5);
    search(4, 20);
    search(400, 3);
    search(Infinity, 50);
    expect(hint()).toBeUndefined();
  });

  test("is judged by its recent searches, and by none during a pause", () => {
    const { recorder, search, step, hint } = scatter(5);
    search(100, 50);
    expect(hint()).toContain("too small");
    step(100);
    search(4);
    recorder.pause();
    search(100, 50);
    expect(hint()).toBeUndefined();
  });

  test("is not judged by the radii that nearest tries", () => {
    const { grid, hint } = scatter(200);
    if (grid instanceof SpatialHash) grid.nearest(5, 5, 1);
    else grid.nearest(5, 5, 5, 1);
    expect(hint()).toContain("too large");
  });

  test("does not blame the cell size for members that are all at one place", () => {
    expect(scatter(10, 0).hint()).toContain("at one position");
  });
});
