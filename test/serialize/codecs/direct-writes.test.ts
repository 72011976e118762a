import { AvlTree, bool, checksum, entity, f32, HashSet, Heap, load, loadJSON } from "hookwork";
import { NONE, save, saveJSON, str, Treap } from "hookwork";
import { describe, expect, test } from "vitest";
import { expectError } from "../../support/errors.js";
import { checkedWorld } from "../../support/worlds.js";

const saveLevel = (world) => saveJSON(world, { state: false });

function setUp() {
  const world = checkedWorld({ capacity: 8 });
  const Unit = world.component("Unit", { foe: entity, name: str, rank: f32, isBoss: bool });
  const [a, b] = [0, 1].map((rank) => world.spawn([Unit, { rank, isBoss: rank === 0 }]));
  return { world, Unit, a, b };
}

describe.each([
  ["save", save, load],
  ["saveJSON", saveJSON, loadJSON],
  ["saveJSON without state", saveLevel, loadJSON],
])("%s", (_, write, read) => {
  test.each([
    ["dead", 4],
    ["alive", 1],
    ["out of range", -1],
    ["NONE", NONE],
  ])("refuses an entity column that was written directly: %s", (_, target) => {
    const { world, Unit, a, b } = setUp();
    world.set(b, Unit, { foe: world.spawn() });
    (Unit.foe as Int32Array)[b] = target;
    expectError(() => write(world), "INVALID_VALUE", "Unit.foe", `entity ${b}`, "world.set");
    expect(checksum(world)).toBeTypeOf("number");

    world.set(b, Unit, { foe: a });
    read(world, write(world) as never);
    expect(Unit.foe[b]).toBe(a);
  });

  test("names the entity whose str column holds something else", () => {
    const { world, Unit, b } = setUp();
    Unit.name[b] = 5 as never;
    expectError(() => write(world), "INVALID_VALUE", `Unit.name[${b}] holds a string, not 5`);
    Unit.name[b] = "";
  });
});

test.each([HashSet, AvlTree])("no scene has a key twice for a unique container (%#)", (Kind) => {
  const { world, Unit, a, b } = setUp();
  const ranks = new Kind(world, "ranks", { key: Unit.rank, unique: true, where: [] });
  Unit.rank[b] = Unit.rank[a];
  expectError(() => saveLevel(world), "NOT_SAVEABLE", '"ranks"', `entity ${b}`, "sync()");
  loadJSON(world, saveJSON(world));
  Unit.rank[b] = 7;
  ranks.sync();
  loadJSON(world, saveLevel(world));

  const bosses = new Kind(world, "bosses", { key: Unit.isBoss, unique: true, where: [] });
  Unit.isBoss[b] = 2;
  bosses.sync();
  expectError(() => saveJSON(world), "INVALID_VALUE", `Unit.isBoss[${b}] is 2`, '"bosses"');
  load(world, save(world));
});

test.each([
  [AvlTree, "key"],
  [HashSet, "key"],
  [Heap, "priority"],
  [Treap, "priority"],
])("a scene without state takes an unsynced key, unless it is NaN (%#)", (Kind, option) => {
  const { world, Unit, b } = setUp();
  const jobs = new Kind(world, "jobs", { [option]: Unit.rank, where: [] } as never);
  Unit.rank[b] = NaN;
  expectError(() => saveLevel(world), "INVALID_KEY", '"jobs"', `NaN for entity ${b}`);
  Unit.rank[b] = 7;
  loadJSON(world, saveLevel(world));
  expect([jobs.size, Unit.rank[b]]).toEqual([2, 7]);
});

test.each([HashSet, AvlTree])(
  "a key that changed to an equal one is not out of date (%#)",
  (Kind) => {
    const { world, Unit, a, b } = setUp();
    const ranks = new Kind(world, "ranks", { key: Unit.rank, unique: true, where: [] });
    world.set(a, Unit, { name: "bob", rank: -0 });
    const equals = (x, y) => x.toLowerCase() === y.toLowerCase();
    const caseless =
      Kind === HashSet
        ? { hash: (name) => name.length, equals }
        : { compare: (x, y) => (equals(x, y) ? 0 : x.length - y.length) };
    const names = new Kind(world, "names", {
      key: Unit.name,
      unique: true,
      where: [],
      ...caseless,
    });
    world.set(a, Unit, { name: "Bob" });
    loadJSON(world, saveLevel(world));
    expect([Unit.name[a], names.find("BOB"), ranks.find(0), ranks.find(1)]).toEqual([
      "Bob",
      a,
      a,
      b,
    ]);
  },
);
