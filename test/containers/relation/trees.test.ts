import { NONE, Relation, STOP } from "hookwork";
import { describe, expect, test } from "vitest";
import { range, visited } from "../../support/collections.js";
import { boom, expectBoom, expectError } from "../../support/errors.js";
import { testSafeWalk } from "../../support/walk-suite.js";
import { checkedWorld, spawnSome } from "../../support/worlds.js";
import { forest } from "./scene.js";

test("rootOf, depthOf and isDescendant climb the tree, and a dead entity has none", () => {
  const { childOf } = forest();
  expect([7, 1, 10, 50, -1].map((e) => childOf.rootOf(e))).toEqual([1, 1, 10, NONE, NONE]);
  expect([7, 5, 1, 50].map((e) => childOf.depthOf(e))).toEqual([2, 1, 0, 0]);
  expect(range(0, 10).filter((e) => childOf.isDescendant(7, e))).toEqual([1, 5]);
});

test("each walk has its order, passes its argument on, and ends on STOP or an error", () => {
  const { world, childOf } = forest();
  const walks = [
    [childOf.eachAncestor.bind(childOf, 7), [5, 1]],
    [childOf.eachDescendant.bind(childOf, 1), [5, 7, 6, 4, 3, 2]],
    [childOf.eachParentsFirst.bind(childOf), [5, 7, 6, 4, 3, 2, 8]],
    [childOf.eachTarget.bind(childOf), [1, 3, 5, 9]],
  ];
  for (const [walk, order] of walks) {
    const seen = [];
    walk((e, out) => out.push(e), seen);
    expect([seen, visited(walk, () => STOP)]).toEqual([order, [order[0]]]);
    expectBoom(() => walk(() => world.destroy(10) && boom()));
    expect(world.spawn()).toBe(10);
    expectError(() => walk(undefined), "INVALID_ARGUMENT", "callback");
  }
});

test("collect fills ids only when it is called, or the caller's array", () => {
  const { childOf } = forest();
  const { ids } = childOf;
  expect([...ids.subarray(0, childOf.collect())]).toEqual([5, 7, 6, 4, 3, 2, 8]);
  childOf.link(1, 8);
  childOf.eachParentsFirst(() => {});
  const out = range(1, 20);
  expect([childOf.collect(out), out, ids[0]]).toEqual([8, [8, 1, 5, 7, 6, 4, 3, 2], 5]);
  expect([...ids.subarray(0, childOf.collect())]).toEqual(out);
  expectError(() => childOf.collect(new Int32Array(7)), "INVALID_ARGUMENT", "8 or more");
});

test("a write to targets leaves the links alone, and check reports it", () => {
  const { childOf } = forest();
  Object.assign(childOf.targets, { 7: 9 });
  expect([childOf.targetOf(7), childOf.targets[6]]).toEqual([5, 5]);
  expectError(() => childOf.check(), "BROKEN_INVARIANT", "entity 7");
  childOf.unlink(7);
  expect(childOf.targets[7]).toBe(NONE);
});

test("a chain of 50,000 is walked both ways while the callback changes links", () => {
  const depth = 50_000;
  const world = checkedWorld({ capacity: depth + 1 });
  const childOf = new Relation(world, "childOf");
  spawnSome(world, depth + 1);
  for (let e = 2; e <= depth; e++) childOf.link(e, e - 1);
  const adopt = (e) => childOf.link(depth + 1, e);
  expect(visited((visit) => childOf.eachDescendant(1, visit), adopt).length).toBe(depth - 1);
  expect(visited((visit) => childOf.eachAncestor(depth, visit), adopt).length).toBe(depth - 1);
  expect([childOf.collect(), childOf.depthOf(depth), childOf.rootOf(depth)]).toEqual([
    depth,
    depth - 1,
    1,
  ]);
});

describe.each(["eachDescendant", "eachParentsFirst"])("%s", (method) => {
  testSafeWalk(() => {
    const world = checkedWorld();
    const childOf = new Relation(world, "childOf");
    const root = world.spawn();
    const join = (e) => (world.isAlive(root) && childOf.link(e, root), e);
    return {
      world,
      members: spawnSome(world, 5, childOf.to(root)),
      walk: (visit) => childOf[method](...(method === "eachDescendant" ? [root] : []), visit),
      spawnMember: () => join(world.spawn()),
      leave: (e) => childOf.unlink(e),
      join,
    };
  });
});
