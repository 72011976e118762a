import { List } from "hookwork";
import { expect, test } from "vitest";
import { boom, expectBoom, expectError } from "../../support/errors.js";
import { checkedWorld, spawnSome } from "../../support/worlds.js";

test("a step advances tick and time, and then calls the systems in order", () => {
  const world = checkedWorld();
  const calls = [];
  for (const name of ["b", "a"]) {
    world.system(name, (dt) => calls.push([name, dt, world.tick, world.time].join()));
  }
  expect([world.tick, world.time]).toEqual([0, 0]);
  world.step(0.5);
  world.step(0);
  expect(calls).toEqual(["b,0.5,1,0.5", "a,0.5,1,0.5", "b,0,2,0.5", "a,0,2,0.5"]);
});

test("a system that is added during a step first runs in the next", () => {
  const world = checkedWorld();
  const ticks = [];
  world.system("add", () => world.tick === 1 && world.system("late", () => ticks.push(world.tick)));
  world.step(1);
  world.step(1);
  expect(ticks).toEqual([2]);
});

test("a system that throws ends the step, and the next one runs as usual", () => {
  const world = checkedWorld();
  world.system("faulty", () => world.tick === 1 && boom());
  world.system("spawn", () => world.spawn());
  expectBoom(() => world.step(1));
  world.step(1);
  expect([world.tick, world.size]).toEqual([2, 1]);
});

test("a step inside a step is refused", () => {
  const world = checkedWorld();
  world.system("nested", (dt) => world.step(dt));
  expectError(() => world.step(1), "REENTRANT_CALL", "during a step");
  expect(world.tick).toBe(1);
});

test.each([undefined, NaN, Infinity, -1, "1"])("a dt of %o is refused", (dt) => {
  const world = checkedWorld();
  expectError(() => world.step(dt), "INVALID_ARGUMENT", "dt");
  expect([world.tick, world.time]).toEqual([0, 0]);
});

test("a system needs a function, and a name that no other system has", () => {
  const world = checkedWorld();
  world.component("move");
  expectError(() => world.system("move"), "INVALID_ARGUMENT", '"move"');
  world.system("move", boom);
  expectError(() => world.system("move", boom), "DUPLICATE_NAME", '"move"');
});

test.each([
  ["a query", (world) => world.query()],
  ["a container", (world) => new List(world, "all", { where: [] })],
])(
  "an iterator of %s that is left open is closed by the step, and throws if resumed",
  (_, define) => {
    const world = checkedWorld();
    spawnSome(world, 3);
    const entities = define(world);
    const [open, finished] = [entities[Symbol.iterator](), entities[Symbol.iterator]()];
    expect([open.next().value, ...finished]).toEqual([1, 1, 2, 3]);
    world.destroy(1);
    expect(world.spawn()).toBe(4);
    world.step(1);
    expect([world.spawn(), finished.next().done]).toEqual([1, true]);
    expectError(() => open.next(), "ITERATOR_CLOSED", "end of a step");
  },
);
