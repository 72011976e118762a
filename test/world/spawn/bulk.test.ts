import { deepStrictEqual } from "node:assert";
import fc from "fast-check";
import { bool, enumeration, f32, f64, i32, List, not, u32, World } from "hookwork";
import { expect, test } from "vitest";
import { ascending, range } from "../../support/collections.js";
import { expectError } from "../../support/errors.js";
import { die, forAll, PATIENT, pick, upTo } from "../../support/property.js";

const CAPACITY = 300;
const FIELDS = {
  a: f32(0.5),
  b: i32(-7),
  c: u32,
  d: f64(0.1),
  e: bool,
  f: enumeration(["x", "y"]),
};
const GIVEN = { c: 2 ** 32 - 1, e: true, f: "y" };
const EXPECTED = { a: 0.5, b: -7, d: 0.1, ...GIVEN };

/** `padding` components come between those that are used, which puts them on different pages. */
function setUp(padding) {
  const world = new World({ capacity: CAPACITY });
  const Tag = world.component("Tag");
  for (let i = 0; i < padding; i++) world.component(`Padding${i}`);
  const Data = world.component("Data", FIELDS);
  const list = new List(world, "list");
  const kinds = [[Tag], [Data], [Tag, Data], [], [Data, list]];
  const prefabs = kinds.map((parts) =>
    world.prefab(...parts.map((part) => (part === Data ? [Data, GIVEN] : part))),
  );
  const selections = [
    [world.query(Tag), (parts) => parts.includes(Tag)],
    [world.query(Data), (parts) => parts.includes(Data)],
    [world.query(not(list)), (parts) => !parts.includes(list)],
    [world.query(), () => true],
  ];
  return { world, Data, kinds, prefabs, selections };
}

const ACTIONS = ["spawnMany", "spawnMany", "spawn", "destroyAll", "destroySome"];
const action = fc.tuple(fc.constantFrom(...ACTIONS), die, die);
const batch = fc.tuple(fc.constantFrom("bare", "step", "walk"), upTo(5, action));

test.each([0, 40, 1100])("bulk spawns and destroys match a model, among %i", PATIENT, (padding) => {
  forAll(upTo(8, batch), padding > 100 ? 15 : 100, (batches) => {
    const { world, Data, kinds, prefabs, selections } = setUp(padding);
    const model = new Map();
    const gone = [];
    let held = [];
    let work;
    world.system("work", () => work());
    const matches = (isIn) => ascending([...model.keys()].filter((e) => isIn(model.get(e))));

    function forget(e, isHeld) {
      gone.push(world.handle(e));
      // The next entity on this number must not see these.
      Data.a[e] = Data.c[e] = Data.d[e] = 9;
      model.delete(e);
      if (isHeld) held.push(e);
    }

    function act([name, a, b], isHeld) {
      const free = range(1, CAPACITY).filter((e) => !model.has(e) && !held.includes(e));
      if (name === "destroyAll") {
        const [query, isIn] = pick(selections, a);
        for (const e of matches(isIn)) forget(e, isHeld);
        query.destroyAll();
      } else if (name === "destroySome") {
        for (const e of [...model.keys()].filter((e) => (e + b) % (2 + (a % 40)) === 0)) {
          forget(e, isHeld);
          world.destroy(e);
        }
      } else {
        const count = Math.min(name === "spawn" ? 1 : b % 150, free.length);
        if (name === "spawn" && count === 1) world.spawn(pick(prefabs, a));
        else world.spawnMany(count, pick(prefabs, a));
        for (const e of free.slice(0, count)) model.set(e, pick(kinds, a));
      }
      for (const [query, isIn] of selections) deepStrictEqual([...query], matches(isIn));
    }

    for (const [place, actions] of batches) {
      const isHeld = place === "step" || (place === "walk" && model.size > 0);
      work = () => actions.forEach((action) => act(action, isHeld));
      const first = world.query().first();
      if (!isHeld) work();
      else if (place === "step") world.step(1);
      else world.query().each((e) => e === first && work());
      held = [];
      for (const [e, parts] of model) {
        if (parts.includes(Data)) deepStrictEqual(world.get(e, Data), EXPECTED);
      }
      deepStrictEqual(
        gone.filter((handle) => world.resolve(handle) !== 0),
        [],
      );
      world.check();
    }
  });
});

test("a walk meets none that were destroyed in bulk during it, nor any that were spawned so", () => {
  const { world, prefabs, selections } = setUp(0);
  const [[tagged], , , [all]] = selections;
  world.spawnMany(2, prefabs[1]);
  world.spawnMany(100, prefabs[0]);
  world.spawn(prefabs[1]);
  const seen = [];
  all.each((e) => {
    seen.push(e);
    if (e !== 1) return;
    tagged.destroyAll();
    world.spawnMany(100, prefabs[0]);
  });
  expect(seen).toEqual([1, 2, 103]);
});

test("a prefab that was plain is heard of once an observer watches it", () => {
  const { world, Data, prefabs, selections } = setUp(40);
  world.spawnMany(20, prefabs[1]);
  const heard = [];
  world.onAdd(Data, (e) => heard.push(e));
  world.onRemove(Data, (e) => heard.push(-e));
  world.spawn(prefabs[1]);
  world.spawnMany(20, prefabs[1]);
  selections[1][0].destroyAll();
  expect(heard).toEqual([...range(21, 41), ...range(1, 41).map((e) => -e)]);
});

test("a full world says how many numbers the end of the step will free", () => {
  const { world, prefabs } = setUp(0);
  world.spawnMany(CAPACITY, prefabs[0]);
  world.system("refill", () => {
    world.query().destroyAll();
    world.spawn(prefabs[0]);
  });
  expectError(() => world.step(1), "WORLD_FULL", `${CAPACITY} more`);
});
