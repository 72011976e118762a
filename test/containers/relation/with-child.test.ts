import { HashSet, List, Relation, withChild } from "hookwork";
import { expect, test } from "vitest";
import { expectError } from "../../support/errors.js";
import { checkedWorld, gameWorld, spawnSome, watch } from "../../support/worlds.js";

/** A tank has two guns, and the second has a flash. */
function setUp(capacity = 100) {
  const game = gameWorld({ capacity });
  const { world, Position, Health } = game;
  const childOf = new Relation(world, "childOf", { onTargetDestroyed: "destroy" });
  const gun = world.prefab([Position, { x: 1, y: 2 }]);
  const tank = world.prefab(
    Position,
    withChild(childOf, gun, [Position, { x: -4 }]),
    withChild(childOf, gun, withChild(childOf, Position, Health)),
  );
  const parents = () => [...world.query()].map((e) => childOf.targetOf(e));
  return { ...game, childOf, tank, parents };
}

test("a prefab spawns its family, with overrides, and a spawn may add children", () => {
  const { world, Position, childOf, tank, parents } = setUp();
  expect(world.spawn(tank, withChild(childOf), [Position, { x: 9 }])).toBe(1);
  expect(parents()).toEqual([0, 1, 1, 1, 3]);
  expect([...Position.x.subarray(1, 4), Position.y[2]]).toEqual([9, -4, 1, 2]);
});

test("a clone has the children of its parts, and not those of its original", () => {
  const { world, childOf, tank, parents } = setUp();
  world.clone(world.spawn(tank), withChild(childOf));
  expect(parents()).toEqual([0, 1, 1, 3, 0, 5]);
});

test("spawnMany runs init on the parents, and gives children to those that it spares", () => {
  const { world, tank, parents } = setUp();
  const seen = [];
  world.spawnMany(3, tank, (e, i) => seen.push(e) === 3 && world.destroy(e - i));
  expect([seen, parents()]).toEqual([
    [1, 2, 3],
    [0, 0, 2, 2, 3, 3, 5, 7],
  ]);
});

test("observers hear parents first, once all is linked, and may spawn families", () => {
  const { world, Position, childOf, tank } = setUp();
  const heard = [];
  world.onAdd(Position, (e) => heard.push(`${e}:${childOf.size}`) === 4 && world.spawn(tank));
  world.spawn(tank);
  expect(heard.join(" ")).toBe("1:3 2:3 3:3 4:3 5:6 6:6 7:6 8:6");
});

test("a where sees a child's link, which wins over a target among its parts", () => {
  const { world, childOf, parents } = setUp();
  const other = world.spawn();
  const children = new List(world, "children", { where: [childOf] });
  const others = new List(world, "others", { where: [childOf.to(other)] });
  world.spawn(withChild(childOf, children, childOf.to(other)));
  expect([parents(), [...children], [...others]]).toEqual([[0, 0, 2], [3], []]);
});

test.each(["spawn", "clone", "spawnMany"])("a failed %s leaves none of the family", (method) => {
  const { world, Position, Health, childOf, tank } = setUp(9);
  const original = world.spawn(Health);
  new HashSet(world, "unique", { key: Health.points, unique: true, where: [] });
  const events = watch(world, Position);
  const args = { spawn: [], clone: [world.spawn()], spawnMany: [1] }[method];
  expectError(() => world[method](...args, tank), "DUPLICATE_KEY");
  world.remove(original, Health);
  spawnSome(world, 4);
  expectError(() => world[method](...args, tank), "WORLD_FULL");
  expectError(() => world.spawn(tank, null), "INVALID_ARGUMENT");
  expect([events, childOf.size, world.spawn(), world.size]).toEqual([[], 0, 7, 7]);
});

test("children nest to any depth", () => {
  const { world, childOf } = setUp(20_001);
  let part = withChild(childOf);
  for (let i = 1; i < 20_000; i++) part = withChild(childOf, part);
  world.spawn(part);
  expect(childOf.depthOf(20_001)).toBe(20_000);
});

test("what is not a relation, a bad part and another world are refused", () => {
  const { world, Position, childOf } = setUp();
  const foreign = new Relation(checkedWorld(), "childOf");
  expectError(() => withChild(Position), "INVALID_ARGUMENT", "a Relation");
  expectError(() => withChild(childOf, [Position, { z: 1 }]), "UNKNOWN_FIELD");
  expectError(() => withChild(foreign, Position), "WRONG_WORLD");
  expectError(() => world.spawn(withChild(foreign)), "WRONG_WORLD");
});
