import { List, NONE, Relation } from "hookwork";
import { describe, expect, test } from "vitest";
import { boom, expectBoom, expectError } from "../../support/errors.js";
import { checkedWorld, spawnSome, watch } from "../../support/worlds.js";

/** The tree 1 -> (2 -> 3, 4), all of it with the component `Node`. */
function setUp(onTargetDestroyed?: "destroy" | "throw") {
  const world = checkedWorld();
  const Node = world.component("Node");
  const childOf = new Relation(world, "childOf", { onTargetDestroyed });
  spawnSome(world, 4, Node);
  childOf.link(2, 1);
  childOf.link(3, 2);
  childOf.link(4, 1);
  return { world, Node, childOf, living: () => [...world.query()] };
}

test("by default a destroyed target's members live on, unlinked, and its heir has none", () => {
  const { world, childOf, living } = setUp();
  const events = watch(world, childOf);
  world.destroy(1);
  expect([living(), events]).toEqual([
    [2, 3, 4],
    ["-2", "-4"],
  ]);
  expect([childOf.targetOf(2), childOf.targetOf(3)]).toEqual([NONE, 2]);
  expect(childOf.count(world.spawn())).toBe(0);
});

test("destroyAll takes a match whose target it has just destroyed", () => {
  const { world, childOf, living } = setUp();
  world.query(childOf).destroyAll();
  expect(living()).toEqual([1]);
});

describe('with "destroy"', () => {
  test("destroying the middle of a chain takes the leaf, and leaves the root", () => {
    const { world, childOf, living } = setUp("destroy");
    childOf.unlink(4);
    world.destroy(2);
    expect([living(), childOf.count(1)]).toEqual([[1, 4], 0]);
  });

  test("a parent's callbacks run first and see its children, and theirs see it", () => {
    const { world, Node, childOf } = setUp("destroy");
    const calls = [];
    world.onRemove(Node, (e) =>
      calls.push(`${e} of ${childOf.targetOf(e)} has ${childOf.count(e)}`),
    );
    world.destroy(1);
    expect(calls).toEqual(["1 of 0 has 2", "2 of 1 has 1", "3 of 2 has 0", "4 of 1 has 0"]);
  });

  test("a parent is disposed of after its children", () => {
    const { world } = setUp("destroy");
    const disposed = [];
    const Sprite = world.component("Sprite", undefined, { dispose: (e) => disposed.push(e) });
    world.query().each((e) => world.add(e, Sprite));
    world.destroy(1);
    expect(disposed).toEqual([3, 2, 4, 1]);
  });

  test("a parent's callback can save a child by unlinking it", () => {
    const { world, Node, childOf, living } = setUp("destroy");
    world.onRemove(Node, () => childOf.unlink(2));
    world.destroy(1);
    expect(living()).toEqual([2, 3]);
  });

  test("a child's callback may destroy the parent", () => {
    const { world, Node } = setUp("destroy");
    const events = watch(world, Node);
    world.onRemove(Node, () => world.destroy(1));
    world.destroy(3);
    expect([world.size, events]).toEqual([0, ["-3", "-1", "-2", "-4"]]);
  });

  test("the cascade completes when callbacks throw", () => {
    const { world, Node } = setUp("destroy");
    world.onRemove(Node, boom);
    expectBoom(() => world.destroy(1));
    expect(world.size).toBe(0);
  });

  test("nothing can be linked to a dying target", () => {
    const { world, Node, childOf, living } = setUp("destroy");
    world.onRemove(Node, (e) => childOf.link(4, e));
    expectError(() => world.destroy(3), "DEAD_ENTITY", "entity 3 is being destroyed");
    expect([living(), childOf.targetOf(4)]).toEqual([[1, 2, 4], 1]);
  });

  test("a descendant in a safe container stops the whole cascade before it starts", () => {
    const { world, Node, living } = setUp("destroy");
    new List(world, "pinned", { mode: "safe" }).insert(3);
    const events = watch(world, Node);
    expectError(() => world.destroy(1), "STILL_LINKED", "entity 3");
    expect([living(), events]).toEqual([[1, 2, 3, 4], []]);
  });

  test("a loop through two relations destroys each entity once", () => {
    const { world, Node } = setUp("destroy");
    new List(world, "unused", { mode: "safe" });
    new Relation(world, "boundTo", { onTargetDestroyed: "destroy" }).link(1, 3);
    const events = watch(world, Node);
    world.destroy(2);
    expect(events).toEqual(["-2", "-3", "-1", "-4"]);
  });

  test("a chain of 50,000 does not overflow the stack", () => {
    const world = checkedWorld({ capacity: 50_000 });
    const childOf = new Relation(world, "childOf", { onTargetDestroyed: "destroy" });
    new Relation(world, "unused", { onTargetDestroyed: "throw" });
    world.spawnMany(50_000, world.prefab(), (e) => e > 1 && childOf.link(e, e - 1));
    world.check();
    expectError(() => childOf.link(1, 50_000), "RELATION_CYCLE");
    world.destroy(1);
    expect(world.size).toBe(0);
  });
});

describe('with "throw"', () => {
  test("a target cannot be destroyed until its members have gone", () => {
    const { world, living } = setUp("throw");
    expectError(() => world.destroy(2), "TARGET_IN_USE", "entity 2", '"childOf"', "entity 3");
    expect(living()).toEqual([1, 2, 3, 4]);
    expect([world.destroy(3), world.destroy(2)]).toEqual([true, true]);
  });

  test("members that go in the same call are no obstacle", () => {
    const { world, Node } = setUp("throw");
    world.query(Node).destroyAll();
    expect(world.size).toBe(0);
  });

  test("world.clear is not stopped", () => {
    const { world, childOf } = setUp("throw");
    world.clear();
    expect([world.size, childOf.size]).toEqual([0, 0]);
  });
});
