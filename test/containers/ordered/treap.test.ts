import { NONE } from "hookwork";
import { describe, expect, test } from "vitest";
import { visited } from "../../support/collections.js";
import { boom, expectError } from "../../support/errors.js";
import { testSafeWalk } from "../../support/walk-suite.js";
import { setUp } from "./treap-scene.js";

test("top is the lowest priority, pop erases it, and both give NONE when it is empty", () => {
  const { world, treap, queue, popAll } = setUp();
  queue("due", [5, Infinity, -1, 3, -Infinity]);
  expect([treap.top(), treap.size]).toEqual([5, 5]);
  expect(popAll()).toEqual([5, 3, 4, 1, 2]);
  expect([treap.top(), treap.pop(), world.size]).toEqual([NONE, NONE, 5]);
});

test("equal priorities come out in the order they went in", () => {
  const { treap, queue, popAll } = setUp();
  queue("key", [4, 2, 3, 1]);
  treap.clear();
  for (const e of [3, 1, 4, 2]) treap.insert(e);
  expect(popAll()).toEqual([3, 1, 4, 2]);
});

test("after one is re-keyed and another destroyed, the rest come out in order", () => {
  const { world, Job, queue, popAll } = setUp();
  queue("due", [1, 2, 3, 4]);
  world.set(1, Job, { due: 3 });
  world.destroy(2);
  expect(popAll()).toEqual([3, 1, 4]);
});

test("a new key keeps the place among equal priorities, and the other way round", () => {
  const { world, Job, treap, queue, popAll } = setUp();
  queue("due", [0, 0, 0]);
  world.set(1, Job, { key: 1, due: 0 });
  world.set(2, Job, { key: 0, due: 1 });
  expect([[...treap], popAll()]).toEqual([
    [2, 3, 1],
    [1, 3, 2],
  ]);
});

test("a new priority is not a move, so a walk still visits the member", () => {
  const { world, Job, treap, queue } = setUp();
  queue("key", [1, 2, 3]);
  const postpone = () => world.set(3, Job, { due: world.random() });
  expect(visited((visit) => treap.each(visit), postpone)).toEqual([1, 2, 3]);
});

test("pop works with a where, and the entity stays out", () => {
  const { world, Job, treap, queue } = setUp(() => ({ where: [] }));
  queue("due", [2, 1]);
  world.set(treap.pop(), Job, { due: 0 });
  expect([...treap]).toEqual([1]);
});

test("topInRange includes both ends, and is NONE for an empty or reversed range", () => {
  const { world, Job, treap } = setUp();
  [0, 4, 2, 3, 1].forEach((due, key) => world.spawn([Job, { key, due }], treap));
  const ranges = [
    [1, 3],
    [1, 1],
    [3, 4],
    [-9, 9],
    [1.2, 1.8],
    [3, 1],
    [5, 9],
  ];
  expect(ranges.map(([low, high]) => treap.topInRange(low, high))).toEqual([3, 2, 5, 1, 0, 0, 0]);
  expect(treap.topInRange("1", "3", (text, key) => Number(text) - key)).toBe(3);
});

describe("drain", () => {
  test("erases and then disposes of those up to the limit, in order, and counts them", () => {
    const { treap, queue } = setUp();
    queue("due", [3, 1, 4, 1, 2]);
    const calls = [];
    expect(treap.drain(3, (e) => calls.push(treap.has(e) ? "linked" : e))).toBe(4);
    expect([calls, [...treap]]).toEqual([[2, 4, 5, 1], [3]]);
    expect(treap.drain(3, boom)).toBe(0);
  });

  test("leaves for the next call those that its disposer queues or gives a new priority", () => {
    const { world, Job, treap, queue } = setUp();
    queue("due", [1, 2, 3, 9]);
    const drain = (visit) => treap.drain(5, visit);
    const first = visited(drain, (e) => {
      treap.insert(e);
      world.set(2, Job, { due: 0 });
      world.set(4, Job, { due: 4 });
    });
    expect([first, visited(drain)]).toEqual([
      [1, 3],
      [2, 1, 3, 4],
    ]);
  });

  test("rounds its limit as an f32 priority was rounded", () => {
    const { world, treap, queue } = setUp((Job) => ({ priority: Job.small }));
    queue("small", [0.1, 0.2]);
    expect(treap.drain(0.1, world.destroy)).toBe(1);
  });

  test("refuses a limit that is not a number, and a missing disposer", () => {
    const { treap, queue } = setUp();
    queue("due", [0]);
    for (const limit of [NaN, "1", undefined]) {
      expectError(() => treap.drain(limit, boom), "INVALID_KEY", '"jobs"');
    }
    expectError(() => treap.drain(1), "INVALID_ARGUMENT", "disposer");
    expect(treap.size).toBe(1);
  });

  function setUpWalk() {
    const { world, treap, queue } = setUp();
    queue("due", [4, 2, 5, 1, 3]);
    return {
      world,
      members: [4, 2, 5, 1, 3],
      walk: (visit) => treap.drain(Infinity, visit),
      spawnMember: () => queue("due", [3])[0],
      leave: (e) => treap.erase(e),
      join: (e) => treap.insert(e),
    };
  }
  testSafeWalk(setUpWalk, { canStop: false });
});
