import { List } from "hookwork";
import { expect, test } from "vitest";
import { ascending, range } from "../../support/collections.js";
import { boom, expectBoom, expectError } from "../../support/errors.js";
import { checkedWorld } from "../../support/worlds.js";

const COUNT = 20_000;

/** A row of barrels, each of which destroys the next as it goes. */
function setUp() {
  const world = checkedWorld({ capacity: COUNT });
  const gone: number[] = [];
  const Barrel = world.component("Barrel", undefined, { dispose: (e) => gone.push(e) });
  const row = new List(world, "row");
  world.spawnMany(COUNT, world.prefab(Barrel, row));
  world.onRemove(Barrel, (e) => world.destroy(e + 1));
  return { world, Barrel, row, gone };
}

test.each([
  ["destroy", ({ world }) => world.destroy(1)],
  ["remove", ({ world, Barrel }) => world.remove(1, Barrel)],
  ["destroyAll", ({ world, Barrel }) => world.query(Barrel).destroyAll()],
  ["clear", ({ world }) => world.clear()],
  ["a walk", ({ world, row }) => row.each(world.destroy)],
])("a chain of destroys that %s starts is over when it returns, however long", (_, start) => {
  const scene = setUp();
  start(scene);
  expect(scene.world.query(scene.Barrel).size).toBe(0);
  expect(ascending(scene.gone)).toEqual(range(1, COUNT));
});

test("an error deep in the chain comes out once the chain is over", () => {
  const { world, Barrel } = setUp();
  world.onRemove(Barrel, (e) => e === COUNT / 2 && boom());
  expectBoom(() => world.destroy(1));
  expect(world.size).toBe(0);
});

test("observers that set each other off without end are stopped before the stack overflows", () => {
  const world = checkedWorld({ capacity: COUNT });
  const Cell = world.component("Cell");
  const stop = world.onAdd(Cell, () => world.spawn(Cell));
  expectError(() => world.spawn(Cell), "REENTRANT_CALL", "Observers", "system");
  stop();
  expect(world.isAlive(world.spawn(Cell))).toBe(true);
});
