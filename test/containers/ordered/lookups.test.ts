import { entity, f32, NONE, RedBlackTree, STOP, str } from "hookwork";
import { describe, expect, test } from "vitest";
import { visited } from "../../support/collections.js";
import { boom, expectBoom, expectError } from "../../support/errors.js";
import { loopOver, testSafeWalk } from "../../support/walk-suite.js";
import { checkedWorld } from "../../support/worlds.js";
import { ORDERED, setUp } from "./kinds.js";

describe.each(ORDERED)("%s", (_, Kind) => {
  test("tells apart keys that an f32 cannot, of either sign and any size", () => {
    const sizes = [5e-324, 1e-300, 1, 1 + 2 ** -52, 2 ** 53 - 1, 2 ** 53, 1e300, Infinity];
    const keys = [...sizes.map((size) => -size).reverse(), 0, ...sizes];
    const { tree } = setUp(
      Kind,
      keys.map((_, i) => keys[(i * 7) % keys.length]),
    );
    expect([...tree].map((e) => tree.keyOf(e))).toEqual(keys);
    expect(keys.map((key) => tree.keyOf(tree.find(key)))).toEqual(keys);
    expect(tree.find(-0)).toBe(tree.find(0));
  });

  test("erases by key and by range, both ends included, and counts", () => {
    const { tree } = setUp(Kind, [1, 2, 2, 3, 4, 5, 6]);
    expect([tree.eraseKey(2), tree.eraseKey(2), tree.eraseRange(5, 4)]).toEqual([2, 0, 0]);
    expect([tree.eraseRange(3, 5), ...tree]).toEqual([3, 1, 7]);
    expect(tree.eraseRange("0", "1", (text, key: number) => Number(text) - key)).toBe(1);
  });

  test("equalRange fills the array that it is given", () => {
    const { tree } = setUp(Kind, [2, 1, 2]);
    const out = [9, 9, 9, 9];
    expect(tree.equalRange(2, undefined, out)).toBe(out);
    expect(out).toEqual([1, 3]);
    expectError(() => tree.equalRange(2, undefined, {}), "INVALID_ARGUMENT", "array");
  });

  test("passes its last argument to the callbacks of its walks", () => {
    const { tree } = setUp(Kind, [1, 1]);
    const seen = [];
    const note = (e, arg) => seen.push(`${arg}${e}`) && STOP;
    tree.eachInRange(0, 9, note, "range ");
    tree.eachWithKey(1, note, "key ");
    tree.eachReverse(note, "reverse ");
    expect(seen).toEqual(["range 1", "key 1", "reverse 2"]);
  });

  test("orders by several columns, and finds by all of them or, with a comparator, by one", () => {
    const { tree, spawn } = setUp(Kind, [], ({ key, name }) => ({
      key: [key, name],
      unique: true,
    }));
    const rows = [
      [2, "bo"],
      [10, "al"],
      [2, "al"],
      [1, "cy"],
    ] as const;
    for (const [key, name] of rows) tree.insert(spawn(key, name));
    expect([...tree]).toEqual([4, 3, 1, 2]);
    expect([tree.find([2, "bo"]), tree.find([2, "cy"]), tree.keyOf(2)]).toEqual([
      1,
      NONE,
      [10, "al"],
    ]);
    expect(tree.equalRange(2, (team, key) => team - key[0])).toEqual([3, 1]);
    const nosy = (team, key) => (tree.find(10, (other, inner) => other - inner[0]), team - key[0]);
    expect(tree.find(2, nosy)).toBe(3);
    expect(tree.insert(spawn(2, "al"))).toBe(3);
    expectError(() => tree.pushBack(spawn(10, "al")), "DUPLICATE_KEY", '[10, "al"]');
    expectError(() => tree.find([2]), "INVALID_KEY", "array of 2");
    expectError(() => tree.find([NaN, ""]), "INVALID_KEY", "NaN");
  });

  test("orders arrays from a function part by part, the shorter first", () => {
    const keys = [[2, "a"], [10], [2], [2, "B"]];
    const { tree } = setUp(Kind, [0, 1, 2, 3], (Job) => ({
      key: (e) => keys[Job.key[e]],
      reads: [Job],
    }));
    expect([...tree]).toEqual([3, 4, 1, 2]);
    expect(visited((visit) => tree.eachInRange([2], [2, "Z"], visit))).toEqual([3, 4]);
  });

  test("gives a comparator composite keys as arrays", () => {
    const compare = (a, b) => b[0] - a[0] || a[1].localeCompare(b[1]);
    const { tree } = setUp(Kind, [1, 3, 2], ({ key, name }) => ({ key: [key, name], compare }));
    expect([tree.find([2, ""]), ...tree]).toEqual([3, 2, 3, 1]);
  });

  test("a look-up's comparator may make look-ups, and may not change the world", () => {
    const { world, tree } = setUp(Kind, [5, 1, 9, 3, 7, 2, 8]);
    const plain = (probe, key) => probe - key;
    const nosy = (probe, key) => (tree.find(9, plain), tree.find(1), probe - key);
    expect([tree.find(3, nosy), tree.count(7, nosy)]).toEqual([4, 1]);
    expectError(() => tree.find(3, () => world.spawn()), "REENTRANT_CALL");
    expectBoom(() => tree.eraseKey(3, boom));
    expectError(() => tree.find(3, "by key"), "INVALID_ARGUMENT", "comparator");
    expectError(() => tree.find(3, () => true), "INVALID_KEY", "Return a number");
    expect(tree.size).toBe(7);
  });
});

describe.each([
  ["eachInRange", [1, 2, 3, 4, 5], (tree, visit) => tree.eachInRange(1, 1, visit)],
  ["eachWithKey", [1, 2, 3, 4, 5], (tree, visit) => tree.eachWithKey(1, visit)],
  ["eachReverse", [5, 4, 3, 2, 1], (tree, visit) => tree.eachReverse(visit)],
  ["reversed", [5, 4, 3, 2, 1], (tree, visit) => loopOver(tree.reversed(), visit)],
])("%s", (_, members, walk) => {
  testSafeWalk(() => {
    const { world, tree, spawn } = setUp(RedBlackTree, [1, 1, 1, 1, 1]);
    return {
      world,
      members,
      walk: (visit) => walk(tree, visit),
      spawnMember: () => tree.insert(spawn(1)),
      leave: (e) => tree.erase(e),
      join: (e) => tree.insert(e),
    };
  });
});

test("each part of a composite key is rounded as its column is, and NONE in one may repeat", () => {
  const world = checkedWorld();
  const Slot = world.component("Slot", { owner: entity, at: f32 });
  const slots = new RedBlackTree(world, "slots", {
    key: [Slot.owner, Slot.at],
    unique: true,
    where: [],
  });
  const owners = [world.spawn(), world.spawn()];
  const items = owners.map((owner) => world.spawn([Slot, { owner, at: 0.1 }]));
  expect(slots.find([owners[1], 0.1])).toBe(items[1]);
  owners.forEach((owner) => world.destroy(owner));
  expect(slots.equalRange([NONE, 0.1])).toEqual(items);
});

test("an entity that is indexed by name gives the name up when it is destroyed", () => {
  const world = checkedWorld();
  const Name = world.component("Name", { text: str });
  const names = new RedBlackTree(world, "names", { key: Name.text, unique: true, where: [] });
  world.destroy(world.spawn([Name, { text: "ada" }]));
  expect(names.find("ada")).toBe(NONE);
  world.spawn();
  expect([world.spawn([Name, { text: "ada" }]), names.find("ada")]).toEqual([2, 2]);
});

test.each([
  ["no key", () => ({ key: undefined }), "key"],
  ["no columns", () => ({ key: [] }), "column"],
  ["a function among columns", (Job) => ({ key: [Job.key, boom] }), "column"],
  ["a priority", (Job) => ({ priority: Job.key }), "priority"],
])("a tree with %s is refused", (_, configure, mention) => {
  expectError(() => setUp(RedBlackTree, [], configure), "INVALID_ARGUMENT", mention);
});
