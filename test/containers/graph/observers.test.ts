import { Graph, NONE, not, World } from "hookwork";
import { expect, test } from "vitest";
import { boom, expectBoom, expectError } from "../../support/errors.js";
import { spawnSome, watch } from "../../support/worlds.js";
import { setUp } from "./scene.js";

test("observers hear of links, sets and unlinks until they unsubscribe", () => {
  const { owes, listen } = setUp();
  const events = listen();
  owes.onLink(boom)();
  owes.set(owes.link(1, 2, { amount: 2 }), { rate: 1 });
  owes.link(1, 2);
  owes.link(1, 2, { amount: 3 });
  owes.unlink(1, 2);
  expect(events).toEqual(["link 1>2", "change 1>2", "change 1>2", "unlink 1>2"]);
  expectError(() => owes.onUnlink(undefined), "INVALID_ARGUMENT");
});

test.each([
  ["the source is destroyed", ({ world }) => world.destroy(1)],
  ["the target is destroyed", ({ world }) => world.destroy(2)],
  ["the world is cleared", ({ world }) => world.clear()],
  ["the graph is cleared", ({ owes }) => owes.clear()],
])("onUnlink can read both ends and the data when %s", (_, remove) => {
  const scene = setUp();
  const { world, owes } = scene;
  const seen = [];
  owes.link(1, 2, { amount: 5 });
  owes.onUnlink((edge) => {
    world.check();
    seen.push([world.isAlive(1), world.isAlive(2), owes.find(1, 2), owes.get(edge).amount]);
  });
  remove(scene);
  expect(seen).toEqual([[true, true, 1, 5]]);
});

test("a dying entity's edges are reported once each, and it starts to match nothing", () => {
  const { world, owes, listen, linkAll } = setUp();
  linkAll("2>1", "1>1", "1>3");
  const events = listen();
  const [free, clear] = [not(owes), not(owes.to(3))].map((term) => watch(world, term));
  world.destroy(1);
  expect(events).toEqual(["unlink 1>1", "unlink 1>3", "unlink 2>1"]);
  expect([free, clear]).toEqual([["+2"], []]);
});

test("an edge that one onLink removes is still reported to the next, in order", () => {
  const { owes, listen } = setUp();
  owes.onLink(() => owes.unlink(1, 2));
  const events = listen();
  expect(owes.link(1, 2)).toBe(NONE);
  expect(events).toEqual(["link 1>2", "unlink 1>2"]);
});

test("onUnlink cannot keep an edge, nor link an entity that is being destroyed", () => {
  const { world, owes, linkAll } = setUp();
  linkAll("1>2", "3>2");
  owes.onUnlink((edge) => owes.link(owes.sourceOf(edge), 2));
  owes.unlink(1, 2);
  expectError(() => world.destroy(2), "DEAD_ENTITY", "being destroyed");
  expect([owes.edgeCount, world.isAlive(2)]).toEqual([0, false]);
});

test("a change completes when an observer throws", () => {
  const { world, owes, listen } = setUp();
  for (const on of ["onLink", "onChange", "onUnlink"]) owes[on](boom);
  const events = listen();
  expectBoom(() => owes.link(1, 2));
  expectBoom(() => owes.link(2, 3));
  expectBoom(() => owes.set(1, { amount: 4 }));
  expect(owes.get(1).amount).toBe(4);
  expectBoom(() => world.destroy(2));
  expect(events).toEqual(["link 1>2", "link 2>3", "change 1>2", "unlink 2>3", "unlink 1>2"]);
});

test("no one hears of an edge until the spawns of both its ends have succeeded", () => {
  const { world, owes, listen } = setUp();
  const events = listen();
  const debtor = world.prefab(owes.to(1));
  expectBoom(() => world.spawnMany(2, debtor, (e, i) => owes.link(2, e) && i === 1 && boom()));
  expect([events, owes.edgeCount]).toEqual([[], 0]);
  world.spawnMany(1, debtor, (e) => {
    owes.set(owes.link(2, e), { amount: 2 });
    expect(events).toEqual([]);
  });
  expect(events).toEqual(["link 7>1", "link 2>7"]);
});

test("a chain of destroys through onUnlink may be any length", () => {
  const world = new World({ capacity: 5000 });
  const holds = new Graph(world, "holds");
  for (const e of spawnSome(world, 5000).slice(1)) holds.link(e - 1, e);
  holds.onUnlink((edge) => world.destroy(holds.targetOf(edge)));
  world.destroy(1);
  expect([world.size, holds.edgeCount]).toEqual([0, 0]);
  world.check();
});
