import { List, NONE, not, RedBlackTree } from "hookwork";
import { describe, expect, test, vi } from "vitest";
import { range } from "../../support/collections.js";
import { boom, expectBoom, expectError } from "../../support/errors.js";
import { ORDERED, setUp } from "./kinds.js";

/** A hundred members with the keys 10, 20 and so on, and a count of comparisons. */
function setUpCounting(Kind, options = {}) {
  const compare = vi.fn((a, b) => a - b);
  const keys = range(1, 100).map((i) => 10 * i);
  const scene = setUp(Kind, keys, () => ({ compare, ...options }));
  const comparisonsIn = (call) => (compare.mockClear(), call(), compare.mock.calls.length);
  return { ...scene, comparisonsIn };
}

describe.each(ORDERED)("%s", (_, Kind) => {
  test("links at a ticket, a known place or a good hint with no search", () => {
    const { tree, spawn, comparisonsIn } = setUpCounting(Kind);
    const ticket = tree.insertCheck(505);
    expect(comparisonsIn(() => tree.insertCommit(spawn(505), ticket))).toBe(2);
    expect(comparisonsIn(() => tree.insertBefore(31, spawn(305)))).toBe(2);
    expect(comparisonsIn(() => tree.pushBack(spawn(2000)))).toBe(1);
    expect(comparisonsIn(() => tree.pushFront(spawn(0)))).toBe(1);
    expect(comparisonsIn(() => tree.insertNear(70, spawn(695)))).toBeLessThanOrEqual(3);
    expect(comparisonsIn(() => tree.insertNear(70, spawn(705)))).toBeLessThanOrEqual(3);
    expect([505, 305, 2000, 0, 695, 705].map((key) => tree.find(key))).toEqual(range(101, 106));
  });

  test("refuses a wrong place, and names the neighbour", () => {
    const { tree, spawn } = setUp(Kind, [10, 20]);
    const e = spawn(15);
    expectError(() => tree.pushBack(e), "WRONG_PLACE", '"jobs"', "key 15", "after entity 2");
    expectError(() => tree.pushFront(e), "WRONG_PLACE", "before entity 1");
    expectError(() => tree.insertCommit(e, tree.insertCheck(25)), "WRONG_PLACE");
    expectError(() => tree.replace(1, spawn(25)), "WRONG_PLACE");
    expectError(() => tree.insertBefore(e, spawn(15)), "NOT_A_MEMBER");
    expectError(() => tree.replace(e, spawn(15)), "NOT_A_MEMBER");
    expect([...tree]).toEqual([1, 2]);
  });

  test("takes a place on trust when it is unchecked", () => {
    const { world, tree, spawn, comparisonsIn } = setUpCounting(Kind, { mode: "unchecked" });
    const e = spawn(5);
    expect(comparisonsIn(() => tree.pushBack(e))).toBe(0);
    expectError(() => world.check(), "BROKEN_INVARIANT", "out of order");
    world.destroy(e);
  });

  test.each([
    ["joined", ({ tree, spawn }) => tree.insert(spawn(99))],
    ["left", ({ world }) => world.destroy(1)],
    ["been re-keyed", ({ world, Job }) => world.set(1, Job, { key: 11 })],
  ])("refuses a ticket once a member has %s", (_, change) => {
    const scene = setUp(Kind, [10, 20]);
    const e = scene.spawn(15);
    const ticket = scene.tree.insertCheck(15);
    change(scene);
    expectError(() => scene.tree.insertCommit(e, ticket), "STALE_TICKET", '"jobs" has changed');
    expect(scene.tree.has(e)).toBe(false);
  });

  test("keeps a ticket good through look-ups, and takes it only once", () => {
    const { tree, spawn } = setUp(Kind, [10, 20, 30]);
    const ticket = tree.insertCheck(15);
    tree.find(30);
    tree.sync();
    tree.rebalance?.();
    const e = tree.insertCommit(spawn(15), ticket);
    expectError(() => tree.insertCommit(e, ticket), "STALE_TICKET");
    expect(tree.insertCheck(15, undefined, ticket)).toBe(ticket);
    expect(ticket).toMatchObject({ isFree: false, holder: e });
  });

  test("takes a ticket for the entity that its where has just linked, and for no other", () => {
    const { tree, spawn } = setUp(Kind, [10, 20], () => ({ where: [] }));
    const ticket = tree.insertCheck(15);
    expect(tree.insertCommit(spawn(15), ticket)).toBe(3);
    expectError(() => tree.insertCommit(1, ticket), "STALE_TICKET");
    expect([...tree]).toEqual([1, 3, 2]);

    const elsewhere = tree.insertCheck(5);
    expectError(() => tree.insertCommit(spawn(99), elsewhere), "WRONG_PLACE", "entity 4");
    const outdated = tree.insertCheck(99);
    tree.erase(1);
    expectError(() => tree.insertCommit(4, outdated), "STALE_TICKET");
  });

  test("lets an entity with the same key replace the holder in a unique container", () => {
    const { tree, spawn } = setUp(Kind, [10, 20, 30], () => ({ unique: true }));
    tree.replace(2, spawn(20));
    expect([...tree]).toEqual([1, 4, 3]);
  });
});

test("a ticket of another container, or no ticket, is refused", () => {
  const { world, Job, tree, spawn } = setUp(RedBlackTree);
  const ticket = new RedBlackTree(world, "other", { key: Job.key }).insertCheck(1);
  expectError(() => tree.insertCommit(spawn(1), ticket), "STALE_TICKET", "did not issue");
  expectError(() => tree.insertCommit(spawn(1), { ...ticket }), "INVALID_ARGUMENT", "insertCheck");
});

test("replace puts the old member back if a container that follows refuses the new one", () => {
  const { world, Job, tree, spawn } = setUp(RedBlackTree, [10, 10, 10]);
  const key = (e) => (Job.name[e] === "bad" ? boom() : 0);
  new RedBlackTree(world, "follower", { key, reads: [Job], where: [tree] });
  expectBoom(() => tree.replace(2, spawn(10, "bad")));
  expect([...tree]).toEqual([1, 2, 3]);
});

test("replace searches after all if an observer has taken the place", () => {
  const { world, tree, spawn } = setUp(RedBlackTree, [10, 20, 30]);
  const [heir, intruder] = [spawn(20), spawn(25)];
  const unsubscribe = world.onRemove(tree, () => tree.insert(intruder));
  tree.replace(2, heir);
  unsubscribe();
  expect([...tree]).toEqual([1, heir, intruder, 3]);
});

test("replace completes before an observer's error comes out", () => {
  const { world, tree, spawn } = setUp(RedBlackTree, [10, 20, 30]);
  const unsubscribe = world.onRemove(tree, boom);
  expectBoom(() => tree.replace(2, spawn(20)));
  unsubscribe();
  expect([...tree]).toEqual([1, 4, 3]);
});

test("an entity is searched for after all if an observer erases the member it was to precede", () => {
  const { world, tree, spawn } = setUp(RedBlackTree, [10, 20, 30]);
  const outside = new List(world, "outside", { where: [not(tree)] });
  const e = spawn(15);
  world.onRemove(outside, () => tree.erase(2));
  tree.insertBefore(2, e);
  expect([...tree]).toEqual([1, e, 3]);
  expect(tree.insertNear(NONE, 2)).toBe(2);
});
