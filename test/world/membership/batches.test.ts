import { deepStrictEqual, strictEqual } from "node:assert";
import fc from "fast-check";
import { checksum, f32, Heap, load, not, restore, save, saveJSON, snapshot, World } from "hookwork";
import { expect, test } from "vitest";
import { ascending } from "../../support/collections.js";
import { expectError } from "../../support/errors.js";
import { die, forAll, PATIENT, pick, upTo } from "../../support/property.js";

// Neighbours that get the same change share one write, which the next reader has to ask for.

const CAPACITY = 150;

/** `padding` components come between those that are used, which puts them on different pages. */
function setUp(padding) {
  const world = new World({ capacity: CAPACITY });
  const Tag = world.component("Tag");
  for (let i = 0; i < padding; i++) world.component(`Padding${i}`);
  const Data = world.component("Data", { x: f32(3) });
  const heap = new Heap(world, "heap", { priority: Data.x });
  const kinds = [[Tag], [Data], [Tag, Data], []];
  const prefabs = kinds.map((parts) => world.prefab(...parts));
  const queries = [world.query(Tag), world.query(Data), world.query(not(Tag))];
  return { world, padding, Tag, Data, heap, kinds, prefabs, queries, model: new Map() };
}

const having = ({ model }, component, isWanted = true) =>
  ascending([...model.keys()].filter((e) => model.get(e).has(component) === isWanted));
const expected = (game) => [
  having(game, game.Tag),
  having(game, game.Data),
  having(game, game.Tag, false),
];
const stretch = ({ model }, start, count) =>
  ascending([...model.keys()])
    .slice(start % (model.size + 1))
    .slice(0, count);

/** Each makes the same change to up to `count` neighbours, and reads nothing from the world. */
const CHANGES = {
  spawn({ world, kinds, prefabs, model }, roll, count) {
    for (let i = 0; i < count && model.size < CAPACITY; i++) {
      model.set(world.spawn(pick(prefabs, roll)), new Set(pick(kinds, roll)));
    }
  },
  spawnFromParts({ world, kinds, model }, roll, count) {
    if (count > 0 && model.size < CAPACITY) {
      model.set(world.spawn(...pick(kinds, roll)), new Set(pick(kinds, roll)));
    }
  },
  destroy(game, roll, count) {
    for (const e of stretch(game, roll, count)) {
      strictEqual(game.world.destroy(e), game.model.delete(e));
    }
  },
  add(game, roll, count) {
    const component = pick([game.Tag, game.Data], count);
    for (const e of stretch(game, roll, count)) {
      game.world.add(e, component);
      game.model.get(e).add(component);
    }
  },
  remove(game, roll, count) {
    const component = pick([game.Tag, game.Data], count);
    for (const e of stretch(game, roll, count)) {
      strictEqual(game.world.remove(e, component), game.model.get(e).delete(component));
    }
  },
};

const lastOf = ({ model }) => [...model.keys()].at(-1) ?? 0;
const verifyQueries = (game) =>
  deepStrictEqual(
    game.queries.map((query) => [...query]),
    expected(game),
  );

/** Each is the first to look at the world after the changes. */
const READERS = {
  "world.size": ({ world, model }) => strictEqual(world.size, model.size),
  "world.has"(game) {
    const e = lastOf(game);
    strictEqual(game.world.has(e, game.Data), having(game, game.Data).includes(e));
  },
  "query.has"(game) {
    const e = lastOf(game);
    strictEqual(game.queries[1].has(e), having(game, game.Data).includes(e));
  },
  "query.size": (game) => strictEqual(game.queries[1].size, expected(game)[1].length),
  "a walk": verifyQueries,
  "world.get"(game) {
    const e = lastOf(game);
    if (game.model.get(e)?.has(game.Data)) deepStrictEqual(game.world.get(e, game.Data), { x: 3 });
    else if (e !== 0) expectError(() => game.world.get(e, game.Data), "MISSING_COMPONENT");
  },
  "an insertion"(game) {
    const e = lastOf(game);
    if (!game.model.get(e)?.has(game.Data)) return;
    game.heap.insert(e);
    strictEqual(game.heap.pop(), e);
  },
  spawnMany({ world, prefabs, kinds, model }) {
    const free = [...Array(CAPACITY).keys()].map((i) => i + 1).filter((e) => !model.has(e));
    world.spawnMany(Math.min(free.length, 20), prefabs[2]);
    for (const e of free.slice(0, 20)) model.set(e, new Set(kinds[2]));
  },
  "a snapshot"(game) {
    const saved = snapshot(game.world);
    CHANGES.destroy({ ...game, model: new Map(game.model) }, 0, 20);
    restore(game.world, saved);
  },
  "a checksum"({ world }) {
    const first = checksum(world);
    world.check();
    strictEqual(checksum(world), first);
  },
  "a save"(game) {
    const twin = setUp(game.padding);
    load(twin.world, save(game.world));
    deepStrictEqual(
      twin.queries.map((query) => [...query]),
      expected(game),
    );
  },
  "a scene"({ world }) {
    const first = saveJSON(world);
    world.check();
    strictEqual(saveJSON(world), first);
  },
  "world.check": ({ world }) => world.check(),
};

const change = fc.tuple(fc.constantFrom(...Object.keys(CHANGES), "spawn"), die, fc.nat(40));
const rounds = fc.tuple(fc.constantFrom(0, 28, 70), upTo(8, upTo(3, change)));

test.each(Object.keys(READERS))("%s sees changes that neighbours shared", PATIENT, (name) => {
  forAll(rounds, 30, ([padding, bursts]) => {
    const game = setUp(padding);
    for (const burst of bursts) {
      for (const [kind, roll, count] of burst) CHANGES[kind](game, roll, count);
      READERS[name](game);
      verifyQueries(game);
      game.world.check();
    }
  });
});

test("a walk skips the neighbours that its callback destroys, and those that it spawns", () => {
  const { world, prefabs, queries } = setUp(70);
  world.spawnMany(20, prefabs[2]);
  const visited = [];
  queries[1].each((e) => {
    visited.push(e);
    for (let i = 1; i <= 4; i++) world.destroy(e + i);
    for (let i = 0; i < 5; i++) world.spawn(prefabs[2]);
  });
  expect(visited).toEqual([1, 6, 11, 16]);
});

test("a prefab that has been spawned from unobserved is observed from then on", () => {
  const { world, Tag, prefabs } = setUp(0);
  world.spawn(prefabs[0]);
  const heard = [];
  world.onAdd(Tag, (e) => heard.push(e));
  world.spawn(prefabs[0]);
  expect(heard).toEqual([2]);
});

test("a tag and a used prefab of another world are refused", () => {
  const [{ world }, other] = [setUp(0), setUp(0)];
  const e = world.spawn();
  other.world.spawn(other.prefabs[0]);
  expectError(() => world.spawn(other.prefabs[0]), "WRONG_WORLD");
  expectError(() => world.remove(e, other.Tag), "WRONG_WORLD");
  other.world.remove(e, other.Tag);
  expectError(() => world.add(e, other.Tag), "WRONG_WORLD");
});
