import { bool, entity, f32, f64, i16, i32, List, NONE, object, Relation, str } from "hookwork";
import { RedBlackTree, u32 } from "hookwork";
import { expect, test, vi } from "vitest";
import { range } from "../../support/collections.js";
import { boom, expectBoom, expectError } from "../../support/errors.js";
import { checkedWorld, gameWorld, watch } from "../../support/worlds.js";

test("a clone has the values of its original, in every type of field", () => {
  const world = checkedWorld();
  const All = world.component("All", { f32, f64, i16, i32, u32, bool, str, entity });
  const [Tag, Other] = [world.component("Tag"), world.component("Other")];
  const target = world.spawn();
  const numbers = { f32: 0.5, f64: 0.1, i16: -3, i32: -70_000, u32: 2 ** 32 - 1 };
  const values = { ...numbers, bool: true, str: "ada", entity: target };
  const { clone } = world;
  const twin = clone(world.spawn([All, values], Tag));
  expect(world.get(twin, All)).toEqual(values);
  expect([world.has(twin, Tag), world.has(twin, Other)]).toEqual([true, false]);
  world.destroy(target);
  expect(All.entity[twin]).toBe(NONE);
});

test("a clone has only its original's components among hundreds", () => {
  const world = checkedWorld();
  const tags = range(0, 1100).map((i) => world.component(`Tag${i}`));
  const twin = world.clone(world.spawn(tags[3], tags[70], tags[1100]));
  expect(range(0, 1100).filter((i) => world.has(twin, tags[i]))).toEqual([3, 70, 1100]);
});

test("a clone has no links, and is no one's target, but a where takes it in", () => {
  const { world, Position, Follow } = gameWorld();
  const [list, childOf] = [new List(world, "list"), new Relation(world, "childOf")];
  const placed = new List(world, "placed", { where: [Position] });
  const [parent, e, child] = [world.spawn(), world.spawn(Position, list), world.spawn()];
  childOf.link(e, parent);
  childOf.link(child, e);
  const fan = world.spawn([Follow, { target: e }]);
  const twin = world.clone(e);
  expect([list.has(twin), childOf.targetOf(twin), childOf.count(twin)]).toEqual([false, NONE, 0]);
  expect([...placed]).toEqual([e, twin]);
  world.destroy(twin);
  expect(Follow.target[fan]).toBe(e);
});

test("parts change the copy before containers link or observers hear of it", () => {
  const { world, Position, Health, Frozen } = gameWorld();
  const byX = new RedBlackTree(world, "byX", { key: Position.x, unique: true, where: [] });
  const list = new List(world, "list");
  const e = world.spawn([Position, { x: 1, y: 2 }], [Health, { points: 3 }]);
  const heard = [];
  world.onAdd(Position, (twin) => heard.push(world.get(twin, Position)));
  const twin = world.clone(e, list, [Position, { x: 5 }], world.prefab(Health, Frozen));
  expect(heard).toEqual([{ x: 5, y: 2 }]);
  expect([Health.points[twin], byX.find(5), list.first()]).toEqual([3, twin, twin]);
  expect(world.has(twin, Frozen)).toBe(true);
});

test.each([[[{}]], [{ a: {} }], [new Map([[1, {}]])], [new Set([{}])], [Int8Array.of(1)]])(
  "a collection in an object field is copied (%#)",
  (value) => {
    const world = checkedWorld();
    const Box = world.component("Box", { value: object<unknown>(boom) });
    const copy = Box.value[world.clone(world.spawn([Box, { value }]))];
    expect(copy).not.toBe(value);
    expect(copy).toStrictEqual(value);
  },
);

test("an instance is shared, and so is what a collection holds", () => {
  const world = checkedWorld();
  const Box = world.component("Box", { date: object(() => new Date()), deep: object(() => [{}]) });
  const e = world.spawn(Box);
  const twin = world.clone(e);
  expect(Box.date[twin]).toBe(Box.date[e]);
  expect(Box.deep[twin][0]).toBe(Box.deep[e][0]);
});

test("copy makes the clone's object, unless a part gives one", () => {
  const world = checkedWorld();
  const copy = vi.fn((date: Date) => new Date(+date + 1));
  const disposed = [];
  const schema = { date: object(() => new Date(1), { copy }) };
  const Box = world.component("Box", schema, { dispose: (e) => disposed.push(+Box.date[e]) });
  const e = world.spawn(Box);
  world.clone(e);
  world.clone(e, [Box, { date: new Date(7) }]);
  world.clone(e, world.prefab([Box, { date: new Date(8) }]));
  world.clear();
  // The second call copies the value of the prefab, not that of the original.
  expect(copy).toHaveBeenCalledTimes(2);
  expect(disposed).toEqual([1, 2, 7, 9]);
});

test("what a dispose would free twice is refused, unless there is nothing to free", () => {
  const world = checkedWorld();
  const dispose = vi.fn();
  const Sprite = world.component("Sprite", { view: object<unknown>(() => null) }, { dispose });
  for (const view of [new Date(), [], () => {}]) {
    const e = world.spawn([Sprite, { view }]);
    expectError(() => world.clone(e), "NOT_CLONEABLE", `entity ${e}`, "Sprite.view", "copy");
    expect(Sprite.view[world.clone(e, [Sprite, { view: "own" }])]).toBe("own");
  }
  expect(Sprite.view[world.clone(world.spawn(Sprite))]).toBe(null);
  expect(dispose).not.toHaveBeenCalled();
});

test("a clone that fails leaves no trace", () => {
  const { world, Position, Follow, Bag } = gameWorld();
  new RedBlackTree(world, "byX", { key: Position.x, unique: true, where: [] });
  const Faulty = world.component("Faulty", { value: object(() => 0, { copy: boom }) });
  const copy = () => world.spawn();
  const Meddling = world.component("Meddling", { value: object(() => 0, { copy }) });
  const e = world.spawn(Position, Bag, [Follow, { target: world.spawn() }]);
  const [faulty, meddling] = [world.spawn(Bag, Faulty), world.spawn(Meddling)];
  const events = watch(world, Bag);
  expectError(() => world.clone(e), "DUPLICATE_KEY");
  expectError(() => world.clone(e, [Position, { z: 1 }]), "UNKNOWN_FIELD");
  expectError(() => world.clone(meddling), "REENTRANT_CALL");
  expectError(() => world.clone(50), "DEAD_ENTITY", "world.clone");
  expectError(() => world.clone(world.handle(e)), "INVALID_ENTITY");
  expectBoom(() => world.clone(faulty));
  expect([events, Bag.items[5], world.spawn()]).toEqual([[], undefined, 5]);
});

test("a full world refuses a clone", () => {
  const world = checkedWorld({ capacity: 1 });
  const e = world.spawn();
  expectError(() => world.clone(e), "WORLD_FULL");
});

test("an entity that is being destroyed can be cloned from onRemove", () => {
  const { world, Health } = gameWorld();
  const e = world.spawn([Health, { points: 7 }]);
  world.onRemove(Health, world.clone);
  world.destroy(e);
  expect([...world.query(Health)].map((twin) => Health.points[twin])).toEqual([7]);
});

test("the options of an object field are checked", () => {
  expectError(() => object(Object, { copy: 1 }), "INVALID_ARGUMENT", "copy");
  expectError(() => object(Object, { clone: Object }), "INVALID_ARGUMENT", '"clone"');
});
