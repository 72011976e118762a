import fc from "fast-check";
import { AvlTree, enumeration, f32, fixedArray, HashSet, Heap, i64, NONE } from "hookwork";
import { RedBlackTree, ScapegoatTree, SortedList, SpatialHash, SplayTree } from "hookwork";
import { Treap, u64, World } from "hookwork";
import { expect, test } from "vitest";
import { expectError } from "../../support/errors.js";
import { die, forAll, PATIENT, pick, upTo, weighted } from "../../support/property.js";
import { checkedWorld, spawnSome } from "../../support/worlds.js";

const Mood = enumeration(["idle", "chase", "flee"]);
const schema = { id: u64, debt: i64, mood: Mood, path: fixedArray(f32, 2), x: f32 };

function agents(world = checkedWorld()) {
  return { world, Agent: world.component("Agent", schema) };
}

test("a 64-bit column is looked up by bigint, alone or as part of a key", () => {
  const { world, Agent } = agents();
  const byId = new HashSet(world, "byId", { key: Agent.id, where: [] });
  const byBoth = new AvlTree(world, "byBoth", { key: [Agent.mood, Agent.id], where: [] });
  const e = world.spawn([Agent, { id: 2n ** 64n - 1n, mood: "chase" }]);
  expect([byId.find(2n ** 64n - 1n), byId.find(2n ** 64n - 2n), byId.find(-1n)]).toEqual([e, 0, 0]);
  expect(byBoth.find([Mood.codes.chase, 2n ** 64n - 1n])).toBe(e);
  expect(byId.keyOf(e)).toBe(2n ** 64n - 1n);
  expectError(() => byId.find(7 as never), "INVALID_KEY", "byId", "a bigint");
  expectError(() => byBoth.find([0, 7 as never]), "INVALID_KEY", "byBoth", "a bigint");
});

test("a key function may give bigints", () => {
  const { world, Agent } = agents();
  const set = new HashSet(world, "set", { key: (e) => Agent.id[e] << 64n, reads: [Agent] });
  const [, b] = [1n, 2n].map((id) => world.spawn([Agent, { id }], set));
  expect(set.equalRange(2n << 64n)).toEqual([b]);
});

test("ids that differ only in their high or only in their low bits spread over the buckets", () => {
  for (const shift of [0n, 54n]) {
    const { world, Agent } = agents();
    const set = new HashSet(world, "set", { key: Agent.id });
    const all = spawnSome(world, 100, Agent);
    const hashes = all.map((e) => set.hash(2n ** 63n + (BigInt(e) << shift)) % 128);
    expect(new Set(hashes).size).toBeGreaterThan(55);
  }
});

test("an enumeration is a key and a priority by its code", () => {
  const { world, Agent } = agents();
  const treap = new Treap(world, "treap", { key: Agent.mood, priority: Agent.mood, where: [] });
  const [a, b, c] = (["flee", "idle", "chase"] as const).map((mood) =>
    world.spawn([Agent, { mood }]),
  );
  expect([[...treap], treap.top(), treap.find(Mood.codes.flee)]).toEqual([[b, c, a], b, a]);
  expectError(() => treap.find("flee" as never), "INVALID_KEY", "a number");
});

test("a column that cannot serve is refused by name", () => {
  const { world, Agent } = agents();
  const { path, x } = Agent;
  const id = Agent.id as never;
  const grid = (options: object) =>
    new SpatialHash(world, "a", { position: [x, x], cellSize: 1, ...options });
  const refusals: [string, () => unknown][] = [
    ["Agent.path", () => new HashSet(world, "a", { key: path })],
    ["Agent.path", () => new AvlTree(world, "a", { key: [x, path] })],
    ["Agent.path", () => new Heap(world, "a", { priority: path })],
    ["Agent.path", () => grid({ position: [x, path] })],
    ["Agent.path", () => grid({ radius: path })],
    ["Agent.id", () => new Heap(world, "a", { priority: id })],
    ["Agent.id", () => new Treap(world, "a", { priority: id })],
    ["Agent.id", () => grid({ position: [id, x] })],
  ];
  for (const [name, define] of refusals) expectError(define, "INVALID_ARGUMENT", name, '"a"');
});

// Neighbours that a double would round to one value.
const DEBTS = [-(2n ** 63n), -(2n ** 53n), 0n, 2n ** 53n, 2n ** 63n - 2n].flatMap((n) => [
  n,
  n + 1n,
]);
const values = fc.record({
  debt: fc.constantFrom(...DEBTS),
  mood: fc.constantFrom(...Mood.names),
  path: fc.tuple(fc.nat(9), fc.nat(9)),
});
const kind = weighted({ spawn: 4, prefab: 3, clone: 3, set: 5, write: 3, destroy: 3, clear: 1 });

test("fields and their indexes agree with a map, exactly beyond 2^53", PATIENT, () => {
  forAll(upTo(40, fc.tuple(kind, die, values)), 40, (steps) => {
    const { world, Agent } = agents(new World({ capacity: 40 }));
    const options = { key: Agent.debt, where: [] };
    const set = new HashSet(world, "set", options);
    const kinds = [SortedList, RedBlackTree, AvlTree, SplayTree, ScapegoatTree];
    const trees = [
      ...kinds.map((Kind) => new Kind<bigint>(world, Kind.name, options)),
      new Treap(world, "treap", { ...options, priority: Agent.mood }),
    ];
    const model = new Map<number, (typeof steps)[number][2]>();
    for (const [name, roll, given] of steps) {
      const e = pick([...model.keys()], roll) ?? NONE;
      const old = model.get(e);
      if (name === "prefab") model.set(world.spawn(world.prefab([Agent, given])), given);
      else if (name === "spawn" || !old) model.set(world.spawn([Agent, given]), given);
      else if (name === "clone") model.set(world.clone(e), old);
      else if (name === "set") {
        world.set(e, Agent, given);
        model.set(e, given);
      } else if (name === "write") {
        Agent.debt[e] = given.debt;
        for (const index of [set, ...trees]) index.sync();
        model.set(e, { ...old, debt: given.debt });
      } else if (name === "destroy") expect(world.destroy(e)).toBe(model.delete(e));
      else {
        world.clear();
        model.clear();
      }
      const holders = [...model.keys()].filter((e) => model.get(e)?.debt === given.debt);
      const found = [set, ...trees].map((index) => index.equalRange(given.debt).sort().join());
      expect([...new Set(found)]).toEqual([holders.sort().join()]);
    }
    const debts = [...model.values()].map(({ debt }) => debt).sort((a, b) => Number(a - b));
    for (const tree of trees) expect([...tree].map((e) => Agent.debt[e])).toEqual(debts);
    for (const [e, given] of model) expect(world.get(e, Agent)).toEqual({ id: 0n, x: 0, ...given });
    world.check();
  });
});
