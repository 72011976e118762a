import { List, NONE } from "hookwork";
import { expect, test } from "vitest";
import { expectError } from "../../support/errors.js";
import { createScene } from "./scene.js";

test("a ticket says whether a key is free, and stays valid through a rehash", () => {
  const { world, Item, set, add } = createScene();
  const [a] = add(1);
  for (const [id, holder] of [
    [2, NONE],
    [1, a],
  ]) {
    const ticket = set.insertCheck(id);
    expect(ticket).toMatchObject({ isFree: holder === NONE, holder });
    set.rehash(50 * id);
    const e = set.insertCommit(world.spawn([Item, { id }]), ticket);
    expect(set.equalRange(id).at(-1)).toBe(e);
  }
});

test("a ticket is stale once a member has joined, left or been re-keyed", () => {
  const { world, Item, set, add } = createScene();
  const [a] = add(1);
  const e = world.spawn([Item, { id: 9 }]);
  for (const change of [() => add(2), () => world.set(a, Item, { id: 3 }), () => set.erase(a)]) {
    const ticket = set.insertCheck(9);
    change();
    expectError(() => set.insertCommit(e, ticket), "STALE_TICKET");
  }
});

test.each([
  [8, 9],
  [8, 1],
  [1, 9],
  [1, 2],
])("a ticket for the key %d refuses the key %d", (checked, id) => {
  const { world, Item, set, add } = createScene();
  add(1, 2);
  const e = world.spawn([Item, { id }]);
  expectError(() => set.insertCommit(e, set.insertCheck(checked)), "WRONG_PLACE", `entity ${e}`);
  expect(set.has(e)).toBe(false);
});

test("an unchecked set links a wrong key where it belongs", () => {
  const { world, Item, set } = createScene({ mode: "unchecked" });
  const e = set.insertCommit(world.spawn([Item, { id: 1 }]), set.insertCheck(2));
  expect(set.find(1)).toBe(e);
});

test("a unique set refuses a ticket for a held key, except from its holder", () => {
  const { world, Item, set, add } = createScene({ unique: true });
  const [a] = add(1);
  const ticket = set.insertCheck(1);
  expectError(() => set.insertCommit(world.spawn([Item, { id: 1 }]), ticket), "DUPLICATE_KEY");
  expect(set.insertCommit(a, ticket)).toBe(set.find(1));
});

test("with where, the commit accepts the entity that its spawn has linked", () => {
  const { world, Item, set } = createScene({ where: [], unique: true });
  const ticket = set.insertCheck(4);
  expect(set.insertCommit(world.spawn([Item, { id: 4 }]), ticket)).toBe(set.find(4));

  const another = set.insertCheck(5);
  expectError(() => set.insertCommit(world.spawn([Item, { id: 6 }]), another), "WRONG_PLACE");
  const outdated = set.insertCheck(6);
  set.eraseKey(4);
  expectError(() => set.insertCommit(set.find(6), outdated), "STALE_TICKET");
});

test("a commit goes through when an observer erases the holder meanwhile", () => {
  const { world, Item, set, add } = createScene();
  const waiting = new List(world, "waiting", { hook: set.hook });
  const [holder] = add(1);
  world.onRemove(waiting, () => set.erase(holder));
  const e = set.insertCommit(world.spawn([Item, { id: 1 }], waiting), set.insertCheck(1));
  expect(set.equalRange(1)).toEqual([e]);
});
