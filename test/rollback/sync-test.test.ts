import { checksum, f64, object, syncTest } from "hookwork";
import { expect, test } from "vitest";
import { expectError } from "../support/errors.js";
import { checkedWorld } from "../support/worlds.js";

function setUp(think: (tick: number) => number) {
  const world = checkedWorld();
  const Mind = world.component("Mind", { idea: f64 });
  const e = world.spawn(Mind);
  world.system("dream", () => (Mind.idea[e] += world.random()));
  world.system("think", () => (Mind.idea[e] += think(world.tick)));
  world.system("double", () => (Mind.idea[e] *= 2));
  return world;
}

test("a deterministic world passes, and ends where plain steps would have taken it", () => {
  const [tested, plain] = [setUp((tick) => tick), setUp((tick) => tick)];
  const ticks: number[] = [];
  syncTest(tested, { steps: 3, dt: 0.5, beforeStep: (tick) => ticks.push(tick) });
  for (let i = 0; i < 3; i++) plain.step(0.5);
  expect([ticks, checksum(tested)]).toEqual([[1, 2, 3], checksum(plain)]);
});

test("the system that reads state outside the world is named, with the tick, entity and field", () => {
  let calls = 0;
  const world = setUp((tick) => (tick < 3 ? 0 : ++calls));
  const run = () => syncTest(world, { steps: 9, dt: 1 });
  expectError(run, "NOT_DETERMINISTIC", 'System "think"', "tick 3", '"Mind"', "idea", "entity 1");
});

test("a system that runs in only one of the two runs is named", () => {
  const world = setUp(() => 0);
  const once = world.system("once", () => once.remove());
  expectError(() => syncTest(world, { steps: 1, dt: 1 }), "NOT_DETERMINISTIC", 'System "once"');
});

test("a copy that shares its object is blamed on the restore, not on a system", () => {
  const world = checkedWorld();
  const Bag = world.component("Bag", { items: object(() => [0], { copy: (items) => items }) });
  const e = world.spawn(Bag);
  world.system("loot", () => Bag.items[e].push(1));
  expectError(
    () => syncTest(world, { steps: 1, dt: 1 }),
    "NOT_DETERMINISTIC",
    "The restore",
    "items",
  );
});

test.each([{ steps: -1, dt: 1 }, { steps: 1 }, { steps: 1, dt: 1, beforeStep: 1 }, undefined])(
  "the options %o are refused",
  (options) => expectError(() => syncTest(checkedWorld(), options), "INVALID_ARGUMENT"),
);
