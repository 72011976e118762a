import { List, object, Relation, Treap } from "hookwork";
import { describe, expect, test } from "vitest";
import { expectError } from "../../support/errors.js";
import { gameWorld } from "../../support/worlds.js";

/** Each runs `code` in the middle of a change to entity 2. */
const HOSTS = {
  "a key function": (world, code) =>
    new Treap(world, "host", { priority: () => (code(), 0) }).insert(2),
  "a comparator": (world, code) => {
    const treap = new Treap(world, "host", {
      key: (e) => e,
      priority: () => 0,
      compare: (a, b) => (code(), a - b),
    });
    treap.insert(1);
    treap.insert(2);
  },
  "an object factory": (world, code) =>
    world.add(2, world.component("Host", { made: object(code) })),
};

const CHANGES = {
  spawn: ({ world }) => world.spawn(),
  spawnMany: ({ world }) => world.spawnMany(1, world.prefab()),
  destroy: ({ world }) => world.destroy(1),
  clear: ({ world }) => world.clear(),
  destroyAll: ({ world }) => world.query().destroyAll(),
  add: ({ world, Frozen }) => world.add(1, Frozen),
  set: ({ world, Health }) => world.set(1, Health, { points: 1 }),
  remove: ({ world, Health }) => world.remove(1, Health),
  step: ({ world }) => world.step(1),
  insert: ({ queue }) => queue.insert(2),
  erase: ({ queue }) => queue.erase(1),
  drain: ({ world, queue }) => queue.drain(Infinity, world.destroy),
  update: ({ queue }) => queue.update(1),
  sync: ({ queue }) => queue.sync(),
  link: ({ holds }) => holds.link(1, 2),
  "a new container": ({ world }) => new List(world, "late"),
};

function setUp() {
  const game = gameWorld();
  const { world, Health } = game;
  const queue = new Treap(world, "queue", { priority: Health.points });
  world.spawn(Health, queue);
  world.spawn(Health);
  return { ...game, queue, holds: new Relation(world, "holds") };
}

describe.each(Object.keys(HOSTS))("inside %s", (host) => {
  test.each(Object.keys(CHANGES))("%s is refused, and the world works afterwards", (change) => {
    const scene = setUp();
    const { world, Health, queue } = scene;
    expectError(
      () => HOSTS[host](world, () => CHANGES[change](scene)),
      "REENTRANT_CALL",
      "may not",
    );
    expect([world.tick, Health.points[1], ...queue, world.spawn()]).toEqual([0, 100, 1, 3]);
  });

  test("the world may be read and walked", () => {
    const { world, Health, queue } = setUp();
    let seen;
    HOSTS[host](world, () => (seen = [world.get(1, Health), queue.top(), ...world.query(Health)]));
    expect(seen).toEqual([{ points: 100 }, 1, 1, 2]);
  });
});
