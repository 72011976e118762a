import { HashSet, NONE, SpatialHash, World } from "hookwork";
import { expect, test } from "vitest";
import { boom, expectBoom, expectError } from "../../support/errors.js";
import { gameWorld } from "../../support/worlds.js";

function setUp() {
  const game = gameWorld();
  const { world, Health, Position } = game;
  const heard: number[] = [];
  const unsubscribe = world.onChange(Health, (e) => heard.push(Health.points[e]));
  return { ...game, heard, unsubscribe, e: world.spawn(Health, Position) };
}

test("set, touch and an add that acts as set are each reported once, with the new value", () => {
  const { world, Health, heard, unsubscribe, e } = setUp();
  world.set(e, Health, { points: 1 });
  Health.points[e] = 2;
  world.touch(e, Health);
  world.add(e, Health, { points: 3 });
  unsubscribe();
  world.touch(e, Health);
  expect(heard).toEqual([1, 2, 3]);
});

test("nothing is reported for another component, a spawn, a first add or a dying entity", () => {
  const { world, Health, Position, heard, e } = setUp();
  world.set(e, Position, { x: 1 });
  world.touch(e, Position);
  world.spawn(Health, [Health, { points: 1 }]);
  world.spawnMany(1, world.prefab(Health), (born) => world.set(born, Health, { points: 2 }));
  world.add(world.spawn(), Health, { points: 3 });
  world.onRemove(Health, (dying) => world.touch(dying, Health));
  world.destroy(e);
  expect(heard).toEqual([]);
});

test("an entity field that loses its target has changed", () => {
  const { world, Follow, e } = setUp();
  const follower = world.spawn([Follow, { target: e }]);
  const heard: number[][] = [];
  world.onChange(Follow, (changed) => heard.push([changed, Follow.target[changed]]));
  world.destroy(e);
  expect(heard).toEqual([[follower, NONE]]);
});

test("touch re-keys containers before observers hear of it", () => {
  const { world, Position, e } = setUp();
  const position = [Position.x, Position.y] as const;
  const grid = new SpatialHash(world, "grid", { position, cellSize: 1, where: [] });
  let found: number[] = [];
  world.onChange(Position, () => (found = grid.nearest(50, 0, 1, { within: 1 })));
  Position.x[e] = 50;
  world.touch(e, Position);
  expect(found).toEqual([e]);
});

test("a set or touch that a container refuses is not reported", () => {
  const { world, Health, heard, e } = setUp();
  const ranks = new HashSet(world, "ranks", { key: Health.points, unique: true, where: [] });
  world.spawn([Health, { points: 5 }]);
  expectError(() => world.set(e, Health, { points: 5 }), "DUPLICATE_KEY");
  Health.points[e] = 5;
  expectError(() => world.touch(e, Health), "DUPLICATE_KEY");
  expect([heard, ranks.find(100)]).toEqual([[], e]);
});

test("when an observer throws, the change stands and the others still hear of it", () => {
  const { world, Position, e } = setUp();
  const heard: number[] = [];
  world.onChange(Position, boom);
  world.onChange(Position, () => heard.push(Position.x[e]));
  expectBoom(() => world.set(e, Position, { x: 4 }));
  expect(heard).toEqual([4]);
});

test("once an observer has destroyed the entity, later ones hear nothing of its number", () => {
  const { world, Position, e } = setUp();
  const heard: number[] = [];
  world.onChange(Position, () => (world.destroy(e), world.spawn(Position)));
  world.onChange(Position, (changed) => heard.push(changed));
  world.touch(e, Position);
  expect(heard).toEqual([]);
});

test("an observer that always sets what it watches is stopped before the stack overflows", () => {
  const { world, Position, e } = setUp();
  world.onChange(Position, () => world.touch(e, Position));
  expectError(() => world.touch(e, Position), "REENTRANT_CALL", "200 deep");
});

test("bad arguments are refused", () => {
  const { world, Health, Frozen, e } = setUp();
  expectError(() => world.touch(e, Frozen), "MISSING_COMPONENT", "Frozen");
  expectError(() => world.touch(9, Health), "DEAD_ENTITY", "world.touch");
  expectError(() => world.onChange(Health, null), "INVALID_ARGUMENT", "observer");
  expectError(() => new World().onChange(Health, boom), "WRONG_WORLD");
});
