import { entity, NONE, Treap, not } from "hookwork";
import { expect, test } from "vitest";
import { boom, expectBoom, expectError } from "../../support/errors.js";
import { gameWorld, spawnSome } from "../../support/worlds.js";

/** Entities 3 and 4 follow entity 1. Entity 2 has nothing. */
function setUp() {
  const game = gameWorld();
  const { world, Follow } = game;
  spawnSome(world, 2);
  spawnSome(world, 2, [Follow, { target: 1 }]);
  return { ...game, targets: () => [Follow.target[3], Follow.target[4]] };
}

test("it becomes NONE when its target is destroyed, and the component stays", () => {
  const { world, Follow, targets } = setUp();
  world.destroy(1);
  world.spawn();
  expect([targets(), world.get(3, Follow)]).toEqual([[NONE, NONE], { target: NONE }]);
});

test("it is not cleared by the death of a former target", () => {
  const { world, Follow, targets } = setUp();
  world.set(3, Follow, { target: 2 });
  world.destroy(4);
  world.spawn([Follow, { target: 2 }]);
  world.destroy(1);
  expect(targets()).toEqual([2, 2]);
});

test("it may point at its own entity, or at one that points back", () => {
  const { world, Follow, targets } = setUp();
  world.set(3, Follow, { target: 3 });
  world.add(1, Follow, { target: 4 });
  world.destroy(3);
  world.destroy(4);
  expect([Follow.target[1], ...targets()]).toEqual([NONE, NONE, NONE]);
});

test("it still points at a target whose callbacks are running", () => {
  const { world, Frozen, targets } = setUp();
  const seen = [];
  world.add(1, Frozen);
  world.onRemove(Frozen, () => seen.push(...targets()));
  world.destroy(1);
  expect(seen).toEqual([1, 1]);
});

test("a dead target is refused", () => {
  const { world, Follow, targets } = setUp();
  world.destroy(2);
  expectError(
    () => world.set(3, Follow, { target: 2 }),
    "DEAD_ENTITY",
    "Follow.target",
    "entity 2",
  );
  expect(targets()).toEqual([1, 1]);
});

test("a dead target is refused by the spawn that would reuse its number", () => {
  const { world, Follow } = setUp();
  world.destroy(2);
  expectError(() => world.spawn([Follow, { target: 2 }]), "DEAD_ENTITY", "Follow.target");
  expect(world.size).toBe(3);
});

test("a prefab gives NONE once its target has gone, even if the number is in use", () => {
  const { world, Follow } = setUp();
  const prefab = world.prefab([Follow, { target: 2 }]);
  expect(Follow.target[world.spawn(prefab)]).toBe(2);
  world.destroy(2);
  world.spawn();
  expect(Follow.target[world.spawn(prefab)]).toBe(NONE);
});

test("a container keyed by it is re-keyed when the target is destroyed", () => {
  const { world, Follow } = setUp();
  world.set(4, Follow, { target: 2 });
  const byTarget = new Treap(world, "byTarget", {
    key: Follow.target,
    priority: () => 0,
    where: [],
  });
  world.destroy(2);
  expect([byTarget.find(2), byTarget.find(NONE), ...byTarget]).toEqual([NONE, 4, 4, 3]);
});

test("a unique container keyed by it lets NONE repeat, and nothing else", () => {
  const { world, Follow } = setUp();
  world.set(4, Follow, { target: 2 });
  const options = { key: Follow.target, priority: () => 0, unique: true, where: [] };
  const byTarget = new Treap(world, "byTarget", options);
  expectError(() => world.set(3, Follow, { target: 2 }), "DUPLICATE_KEY");
  expect(Follow.target[3]).toBe(1);
  world.destroy(2);
  world.destroy(1);
  expect([...byTarget]).toEqual([4, 3]);
});

test("a container that refuses the cleared field loses the entity, and the destroy completes", () => {
  const { world, Follow, targets } = setUp();
  const priority = (e) => Follow.target[e] || boom();
  const picky = new Treap(world, "picky", { priority, reads: [Follow], where: [] });
  world.onRemove(picky, () => JSON.parse("a second error"));
  expectBoom(() => world.destroy(1));
  expect([world.isAlive(1), targets(), picky.size]).toEqual([false, [NONE, NONE], 0]);
});

test("two fields of one component are cleared apart", () => {
  const { world } = setUp();
  const Rope = world.component("Rope", { from: entity, to: entity });
  const rope = world.spawn([Rope, { from: 1, to: 2 }]);
  world.destroy(2);
  expect(world.get(rope, Rope)).toEqual({ from: 1, to: NONE });
});

test("an add inside an add leaves no link behind when an observer destroys the entity", () => {
  const { world, Follow } = gameWorld();
  const e = world.spawn();
  world.onRemove(not(Follow), () => {
    world.add(e, Follow, { target: NONE });
    world.check();
  });
  world.onRemove(not(Follow), world.destroy);
  world.add(e, Follow, { target: e });
  expect([world.size, Follow.target[e]]).toEqual([0, NONE]);
});
