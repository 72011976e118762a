import { f32, load, restore, save, snapshot, SpatialHash, SpatialHash3D, World } from "hookwork";
import { defineKernels, WorkerPool } from "hookwork/threads";
import { expect, onTestFinished, test, vi } from "vitest";
import { PackedPoints } from "../../../../src/containers/spatial/searches/packed-points.js";
import { Bindings } from "../../../../src/threads/pool/bindings/bindings.js";
import { ScalarStream } from "../../../../src/threads/pool/bindings/plans.js";
import { BindingViews } from "../../../../src/threads/pool/bindings/views.js";
import { coreOf } from "../../../../src/world/world.js";
import { range, visited } from "../../../support/collections.js";
import { attempt, expectError } from "../../../support/errors.js";

/** Ten rows of ten members, and what the calling thread and a worker see of them, all on this thread. */
function createScene(options = {}, axes = 2) {
  const world = new World({ capacity: 128, shared: true });
  const Body = world.component("Body", { x: f32, y: f32, z: f32 });
  const Kind = axes === 2 ? SpatialHash : SpatialHash3D;
  const position = [Body.x, Body.y, Body.z].slice(0, axes);
  const grid = new Kind(world, "tag", { position, cellSize: 1, ...options });
  for (let i = 0; i < 100; i++) world.spawn([Body, { x: i % 10, y: Math.floor(i / 10) }], grid);
  const { plans, hashes, transfers } = new Bindings(coreOf(world), { grid });
  const [own, other] = [new BindingViews(plans, hashes), new BindingViews(structuredClone(plans))];
  for (const views of [own, other]) views.openHashes();
  function beginRun() {
    const numbers = new Float64Array(16);
    transfers[0](new ScalarStream(numbers, false));
    for (const { transfers } of [own, other]) transfers.at(0)?.(new ScalarStream(numbers, true));
  }
  beginRun();
  return { world, Body, grid, beginRun, caller: own.bound.grid, worker: other.bound.grid };
}

/** Enough searches to have the points packed, and the boxes of rays fitted. */
const survey = (grid, x = 0) =>
  range(0, 99).map((i) => [
    visited((visit) => grid.eachInRadius(x + (i % 10), i / 10, 1.5, visit)),
    grid.raycast(x + (i % 10), -1, 0, 1),
    visited((visit) => grid.eachOnRay(x - 1, i % 10, 1, 0, {}, visit)),
  ]);

test("a worker's searches and rays follow every kind of change", () => {
  const { world, Body, grid, beginRun, worker } = createScene();
  const [past, bytes] = [snapshot(world), save(world)];
  const shift = () => {
    for (const e of grid) Body.x[e] += 20;
    grid.sync();
  };
  const changes = [
    shift,
    () => restore(world, past),
    () => world.set(5, Body, { x: 25 }),
    () => world.destroy(6),
    () => world.spawn([Body, { x: 29, y: 2 }], grid),
    shift,
    () => load(world, bytes),
  ];
  for (const change of changes) {
    for (let i = 0; i < 2; i++) survey(worker);
    change();
    // The caller's own searches must not use up the news.
    const expected = [survey(grid), survey(grid, 20)];
    beginRun();
    expect([survey(worker), survey(worker, 20)]).toEqual(expected);
  }
});

test("points that have not changed are packed once on each thread, however many runs search them", () => {
  const pack = vi.spyOn(PackedPoints.prototype, "pack");
  onTestFinished(() => pack.mockRestore());
  const { beginRun, caller, worker } = createScene();
  for (let run = 0; run < 3; run++) {
    beginRun();
    for (const view of [caller, worker]) survey(view);
  }
  expect(pack).toHaveBeenCalledTimes(2);
});

test.each([
  [2, "safe"],
  [3, "unchecked"],
])("whatever a hash has answers or fails alike on every thread: %i axes, %s", (axes, mode) => {
  const { world, grid, beginRun, caller, worker } = createScene({ mode }, axes);
  world.spawn();
  beginRun();
  coreOf(world).lock.depth++;
  const names = [];
  for (let at = grid; at !== Object.prototype; at = Object.getPrototypeOf(at)) {
    names.push(...Reflect.ownKeys(at).filter((name) => name !== "constructor"));
  }
  const outcomeOf = (view, name, args) => {
    let value;
    const { error } = attempt(() => {
      value = typeof view[name] === "function" ? view[name](...args) : view[name];
    });
    return { name, value, error: String(error) };
  };
  for (const args of [[], [1], [101], [1.5], [1, 2, 3], [0, -1, 0, 1], [0, -1, 0, 0, 1, 0]]) {
    for (const name of names) {
      expect(outcomeOf(worker, name, args)).toEqual(outcomeOf(caller, name, args));
    }
  }
  expectError(() => worker.check(), "INVALID_ARGUMENT", "check", "eachInRadius");
});

test("a hash cannot be searched while the kernels are being made, when it may be changing", async () => {
  const { world, grid } = createScene();
  const kernels = defineKernels((view) => ({ [view.grid.size]() {} }));
  const created = WorkerPool.create(world, kernels, { url: "", bindings: { grid }, threads: 1 });
  await expect(created).rejects.toThrow("inside a kernel");
});
