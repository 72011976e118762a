import { HashSet, NONE } from "hookwork";
import { expect, test } from "vitest";
import { range, visited } from "../../support/collections.js";
import { boom, expectBoom, expectError } from "../../support/errors.js";
import { createScene } from "./scene.js";

const sameLetters = (a: string, b: string) => a.toLowerCase() === b.toLowerCase();

test("equal keys are found in the order of insertion, and a changed one goes last", () => {
  const { world, Item, set, add } = createScene();
  const [a, b, c, d] = add(5, 7, 5, 5);
  world.set(b, Item, { id: 5 });
  world.set(c, Item, { id: 5 });
  expect([set.find(5), set.count(5), set.find(7)]).toEqual([a, 4, NONE]);
  expect(set.equalRange(5)).toEqual([a, c, d, b]);
  expect(set.eraseKey(5)).toBe(4);
});

test("0 and -0 are one key, alone or as a part", () => {
  for (const key of [(Item) => Item.id, (Item) => [Item.id], (Item) => (e) => [Item.id[e]]]) {
    const { set, add } = createScene((Item) => ({ key: key(Item) }));
    const members = add(0, -0);
    expect(set.equalRange(set.keyOf(members[1]))).toEqual(members);
  }
});

test("a look-up in an f32 column is rounded, also within a composite key", () => {
  const { world, Item, set } = createScene((Item) => ({ key: [Item.name, Item.weight] }));
  const e = world.spawn([Item, { name: "axe", weight: 0.1 }], set);
  expect([set.find(["axe", 0.1]), set.find(["axe", 0.2])]).toEqual([e, NONE]);
});

test("a number, its string, its array and a longer array are different keys", () => {
  const keys = [1, "1", [1], ["1"], [1, 0], [], ""];
  for (const hash of [undefined, () => 0]) {
    const { set, add } = createScene({ key: (e) => keys[e - 1], hash, unique: true });
    const members = add(...range(1, keys.length));
    expect(keys.map((key) => set.find(key))).toEqual(members);
    expect(set.find(Int32Array.of(1, 0))).toBe(5);
  }
});

test("a destroyed member's key is free again", () => {
  const { world, set, add } = createScene((Item) => ({ key: Item.name, unique: true }));
  world.destroy(add("ada")[0]);
  expect(set.find("ada")).toBe(NONE);
  expect(add("ada")).toEqual([set.find("ada")]);
});

test("a unique set answers insert with the holder, and refuses every other repeat", () => {
  const { world, Item, set, add } = createScene({ unique: true });
  const [a, b] = add(1, 2);
  expect(set.insert(world.spawn([Item, { id: 1 }]))).toBe(a);
  expectError(() => add(1), "DUPLICATE_KEY", "items", `entity ${a}`);
  expectError(() => world.set(b, Item, { id: 1 }), "DUPLICATE_KEY");
  Item.id[a] = Item.id[b] = 3;
  expectError(() => set.sync(), "DUPLICATE_KEY");
  expect([set.find(1), set.find(2), set.find(3)]).toEqual([a, b, NONE]);
});

test("members of a unique set may exchange keys in one sync", () => {
  const { Item, set, add } = createScene({ unique: true });
  const [a, b, c] = add(1, 2, 3);
  [Item.id[a], Item.id[b], Item.id[c]] = [2, 3, 1];
  set.sync();
  expect([1, 2, 3].map((key) => set.find(key))).toEqual([c, a, b]);
});

test("NONE in an entity column may repeat in a unique set", () => {
  const { world, Item, set } = createScene((Item) => ({ key: Item.owner, unique: true }));
  const owners = [world.spawn(), world.spawn()];
  const items = owners.map((owner) => world.spawn([Item, { owner }], set));
  owners.forEach(world.destroy);
  const stray = world.spawn(Item);
  expect(set.insert(stray)).toBe(stray);
  expect(set.equalRange(NONE)).toEqual([...items, stray]);
});

test("an insert sees what the observers of the container that it leaves have done", () => {
  const { world, Item, set } = createScene({ unique: true });
  const rival = new HashSet(world, "rival", { key: Item.id, hook: set.hook });
  const [e, other] = [world.spawn([Item, { id: 1 }], rival), world.spawn([Item, { id: 2 }])];
  world.onRemove(rival, () => set.insert(other));
  set.insert(e);
  expect([set.find(1), set.find(2)]).toEqual([e, other]);
});

test("a new key is a move to a walk by key, but not to a walk of the whole set", () => {
  const { world, Item, set, add } = createScene();
  const [a, b, c] = add(1, 1, 1);
  const rekey = (e: number, id: number) => () => world.set(e, Item, { id });
  expect(visited((visit) => set.each(visit), rekey(c, 2))).toEqual([a, b, c]);
  expect(set.eraseKeyAndDispose(1, rekey(b, 2))).toBe(1);
  expect(set.equalRange(2)).toEqual([c, b]);
});

test("with hash and equals, a key may be any object", () => {
  const { set, add } = createScene((Item) => ({
    key: (e) => ({ id: Item.id[e] }),
    hash: (key) => key.id,
    equals: (a, b) => a.id === b.id,
  }));
  const [, b] = add(1, 2);
  expect([set.find({ id: 2 }), set.hash({ id: 2 }), set.hashOf(b)]).toEqual([b, 2, 2]);
});

test("a matcher looks up by another type, with the set's hash or with the user's", () => {
  const text = "ada,bob";
  const slice = ([from, to]) => text.slice(from, to);
  for (const hash of [undefined, (key) => key.length / 7]) {
    const { set, add } = createScene((Item) => ({ key: Item.name, hash }));
    const [, bob] = add("ada", "bob");
    for (const hashKey of [(key) => set.hash(key), ...(hash ? [hash] : [])]) {
      const matcher = { hash: (at) => hashKey(slice(at)), equals: (at, key) => slice(at) === key };
      expect([set.find([4, 7], matcher), set.count([3, 6], matcher)]).toEqual([bob, 0]);
      expect(set.insertCheck([4, 7], matcher).holder).toBe(bob);
    }
  }
});

test("a probe matches every key that it equals, and none if its equals throws", () => {
  const hash = (key) => key.length;
  const { set, add } = createScene((Item) => ({ key: Item.name, hash }));
  add("ada", "bob", "ADA", "ada");
  const faulty = (_, key) => key === "ADA" || boom();
  expectBoom(() => set.eraseKey("Ada", { hash, equals: faulty }));
  expect(set.eraseKey("Ada", { hash, equals: sameLetters })).toBe(3);
});

test("hash and equals may make look-ups of their own, but change nothing", () => {
  let inside = () => {};
  const nest = (result) => {
    const action = inside;
    inside = () => {};
    action();
    inside = action;
    return result();
  };
  const { set, add } = createScene((Item) => ({
    key: [Item.id, Item.name],
    hash: (key) => nest(() => key[0] % 2),
    equals: (a, b) => nest(() => a[0] === b[0]),
  }));
  const members = add(1, 2, 3);
  inside = () => expect(set.find([2, ""])).toBe(members[1]);
  expect([1, 2, 3, 5].map((id) => set.find([id, ""]))).toEqual([...members, NONE]);
  inside = () => set.rehash(64);
  expectError(() => set.find([1, ""]), "REENTRANT_CALL");
  inside = () => {};
});

test("check names two members whose keys are equal but whose hashes differ", () => {
  const { world, set, add } = createScene((Item) => ({
    key: Item.name,
    hash: (key) => key.charCodeAt(0),
    equals: sameLetters,
  }));
  const [a, , c] = add("ada", "bob", "Ada");
  expectError(() => set.check(), "BROKEN_INVARIANT", `entities ${a} and ${c}`, "hash and equals");
  world.destroy(c);
});

test("check reports a hash or an equals that has changed its answer", () => {
  let [salt, verdict] = [0, undefined];
  const { set, add } = createScene({ hash: () => salt, equals: (a, b) => verdict ?? a === b });
  add(1, 2);
  for (verdict of [true, false]) expectError(() => set.check(), "BROKEN_INVARIANT", "equals");
  [salt, verdict] = [1, undefined];
  expectError(() => set.check(), "BROKEN_INVARIANT", "entity 1", "hash");
  salt = 0;
});

test.each([
  ["no key", { key: undefined }, "key"],
  ["equals without hash", { equals: () => true }, "no hash"],
  ["a hash that is no function", { hash: 3 }, "hash option"],
  ["an equals that is no function", { hash: () => 0, equals: true }, "equals option"],
  ["a unique that is no boolean", { unique: 1 }, "unique"],
  ["a comparator", { compare: () => 0 }, "compare"],
])("%s is refused", (_, options, mention) => {
  expectError(() => createScene(options), "INVALID_ARGUMENT", "items", mention);
});

test.each([["7"], [undefined], [NaN], [7n]])("a hash of %s is refused", (result) => {
  const { world, set, add } = createScene({ hash: () => result });
  expectError(() => add(1), "INVALID_KEY", "items", "hash returned");
  expectError(() => set.find(1), "INVALID_KEY", "hash returned");
  expect(world.size).toBe(0);
});

test("a key or a matcher of the wrong sort is refused", () => {
  const { set, add } = createScene();
  expectError(() => add(NaN), "INVALID_KEY");
  expectError(() => set.find("1"), "INVALID_KEY");
  expectError(() => set.bucketOf(NaN), "INVALID_KEY");
  expectError(() => createScene({ key: () => ({}) }).add(1), "INVALID_KEY");
  for (const matcher of [null, () => 0, { hash: () => 0 }, { equals: () => true }]) {
    expectError(() => set.find(1, matcher), "INVALID_ARGUMENT", "matcher");
    expectError(() => set.insertCheck(1, matcher), "INVALID_ARGUMENT", "matcher");
  }
});
