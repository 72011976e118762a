import { componentsOf, bool, f32, f64, i16, i32, i8, object, str, u16, u32, u8 } from "hookwork";
import { describe, expect, test } from "vitest";
import { range } from "../../support/collections.js";
import { boom, expectBoom, expectError } from "../../support/errors.js";
import { checkedWorld, gameWorld, spawnSome } from "../../support/worlds.js";

describe.each([
  ["i8", i8, Int8Array, 0, -128, NaN],
  ["u8", u8, Uint8Array, 0, 255, "1"],
  ["i16", i16, Int16Array, 0, -32_768, Infinity],
  ["u16", u16, Uint16Array, 0, 65_535, null],
  ["i32", i32, Int32Array, 0, -(2 ** 31), 1n],
  ["u32", u32, Uint32Array, 0, 2 ** 32 - 1, true],
  ["f32", f32, Float32Array, 0, -Infinity, "1.5"],
  ["f64", f64, Float64Array, 0, 0.1, {}],
  ["bool", bool, Uint8Array, false, true, 2],
  ["str", str, Array, "", "text", 7],
])("a field of type %s", (_, type, Column, zero, value, junk) => {
  function setUp() {
    const world = checkedWorld();
    return { world, Thing: world.component("Thing", { plain: type, preset: type(value) }) };
  }

  test("has its own kind of column, and starts at zero or at its default", () => {
    const { world, Thing } = setUp();
    expect(Thing.plain).toBeInstanceOf(Column);
    expect(world.get(world.spawn(Thing), Thing)).toEqual({ plain: zero, preset: value });
  });

  test("keeps a value that is given by spawn, prefab, add or set, in a column that never moves", () => {
    const { world, Thing } = setUp();
    const { plain: column } = Thing;
    const values = { plain: value, preset: zero };
    spawnSome(world, 60);
    world.add(60, Thing, values);
    world.set(world.spawn(Thing), Thing, values);
    world.spawn([Thing, values]);
    world.spawn(world.prefab([Thing, values]));
    expect(range(60, 63).map((e) => world.get(e, Thing))).toEqual(Array(4).fill(values));
    expect(column[63]).toBe(type === bool ? 1 : value);
  });

  test("refuses a value of another type, and writes none of the others", () => {
    const { world, Thing } = setUp();
    const e = world.spawn(Thing);
    expectError(
      () => world.set(e, Thing, { plain: value, preset: junk }),
      "INVALID_VALUE",
      "Thing.preset",
    );
    expectError(() => world.component("Bad", { x: type(junk) }), "INVALID_VALUE", "Bad.x");
    expect(world.get(e, Thing).plain).toBe(zero);
  });
});

test("a component's only string keys are its columns, so any field name is legal", () => {
  const world = checkedWorld();
  const names = [
    "name",
    "id",
    "length",
    "size",
    "constructor",
    "toString",
    "__proto__",
    "two words",
  ];
  const Odd = world.component("Odd", Object.fromEntries(names.map((name) => [name, u8(1)])));
  expect(Object.getOwnPropertyNames(Odd)).toEqual(names);
  const valuesOf = (e) => Object.values(world.get(e, Odd));
  expect(valuesOf(world.spawn([Odd, { id: 2 }]))).toEqual([1, 2, 1, 1, 1, 1, 1, 1]);
  const twos = Object.fromEntries(names.map((name) => [name, 2]));
  expect(valuesOf(world.spawn([Odd, twos]))).toEqual([2, 2, 2, 2, 2, 2, 2, 2]);
});

test("add starts from the defaults, and acts as set if the entity has the component", () => {
  const { world, Position } = gameWorld();
  const e = world.spawn([Position, { x: 1, y: 2 }]);
  world.add(e, Position);
  world.add(e, Position, { x: 3, y: undefined });
  expect(world.get(e, Position)).toEqual({ x: 3, y: 2 });
  expect([world.remove(e, Position), world.remove(e, Position)]).toEqual([true, false]);
  world.add(e, Position, { x: 4 });
  expect(world.get(e, Position)).toEqual({ x: 4, y: 0 });
});

test("values may come from the getters of a class", () => {
  const { world, Position } = gameWorld();
  class Vector {
    get x() {
      return 3;
    }
  }
  expect(world.get(world.spawn([Position, new Vector()]), Position)).toEqual({ x: 3, y: 0 });
});

test("get returns a copy of what the columns hold", () => {
  const { world, Position, Frozen } = gameWorld();
  const e = world.spawn(Position, Frozen);
  Position.x[e] = 7;
  world.get(e, Position).x = 8;
  expect([world.get(e, Position), world.get(e, Frozen)]).toEqual([{ x: 7, y: 0 }, {}]);
});

test("get and set need the entity to have the component", () => {
  const { world, Position } = gameWorld();
  const e = world.spawn();
  for (const call of [() => world.get(e, Position), () => world.set(e, Position, { x: 1 })]) {
    expectError(call, "MISSING_COMPONENT", "Entity 1", '"Position"', "world.add");
  }
});

test("an unknown field is refused, with the names of the real ones", () => {
  const { world, Position, Frozen } = gameWorld();
  const [e, values] = [world.spawn(Position), { x: 1, z: 1 }];
  const calls = [
    () => world.spawn([Position, values]),
    () => world.prefab([Position, values]),
    () => world.add(e, Position, values),
    () => world.set(e, Position, values),
  ];
  for (const call of calls) expectError(call, "UNKNOWN_FIELD", '"z"', '"Position"', "x, y");
  expectError(() => world.add(e, Frozen, values), "UNKNOWN_FIELD", "none");
  expect([world.size, Position.x[e], world.has(e, Frozen)]).toEqual([1, 0, false]);
});

test("what is not a component of this world is refused", () => {
  const { world, Position } = gameWorld();
  const [e, foreign] = [world.spawn(Position), gameWorld().Position];
  for (const method of ["add", "set", "get", "remove", "has"]) {
    expectError(() => world[method](e, foreign, {}), "WRONG_WORLD", '"Position"', "another world");
    for (const junk of [undefined, "Position", Position.x]) {
      expectError(() => world[method](e, junk, {}), "INVALID_ARGUMENT", "component");
    }
  }
  expectError(() => world.set(e, Position), "INVALID_ARGUMENT", "values");
});

test.each([
  [[{ x: Float32Array }], "Bad.x"],
  [[{ x: undefined }], "Bad.x"],
  [[{ x: object }], "Bad.x"],
  [[[f32]], "schema"],
  [[null], "schema"],
  [[{}, { dispose: true }], "dispose"],
  [[{}, { onRemove: boom }], '"onRemove"'],
])("a bad definition (%#) is refused, and its name stays free", (args, mention) => {
  const world = checkedWorld();
  expectError(() => world.component("Bad", ...args), "INVALID_ARGUMENT", mention);
  expect(world.has(world.spawn(), world.component("Bad"))).toBe(false);
});

test("a component's name cannot be used twice", () => {
  expectError(() => gameWorld().world.component("Frozen"), "DUPLICATE_NAME", '"Frozen"');
});

test.each([70, 1100])("with %i components, each query finds only its own entity", (count) => {
  const world = checkedWorld({ capacity: 3 });
  const tags = range(1, count).map((i) => world.component(`Tag ${i}`));
  for (const tag of tags.filter((_, i) => i % 31 === 0 || i > count - 70)) {
    const e = world.spawn(tag);
    expect(tags.filter((other) => world.query(other).size > 0)).toEqual([tag]);
    world.destroy(e);
  }
  world.destroy(world.spawn(...tags));
  expect(tags.filter((tag) => world.query(tag).size > 0)).toEqual([]);
});

describe("an object field", () => {
  test("gives each entity its own default", () => {
    const { world, Bag } = gameWorld();
    const prefab = world.prefab(Bag);
    const entities = [...spawnSome(world, 2, Bag), ...spawnSome(world, 2, prefab)];
    for (const e of entities) Bag.items[e].push(`item ${e}`);
    expect(entities.map((e) => Bag.items[e].length)).toEqual([1, 1, 1, 1]);
  });

  test("keeps a given value as it is, without calling the factory", () => {
    const world = checkedWorld();
    const [Sprite, image] = [world.component("Sprite", { image: object(boom) }), {}];
    expect(Sprite.image[world.spawn([Sprite, { image }])]).toBe(image);
    expect(Sprite.image[world.spawn(world.prefab([Sprite, { image }]))]).toBe(image);
  });

  test("can be given undefined", () => {
    const { world, Bag } = gameWorld();
    const e = world.spawn(Bag);
    world.set(e, Bag, { items: undefined });
    expect(world.get(e, Bag)).toStrictEqual({ items: undefined });
  });

  test("whose factory throws aborts the call, and keeps nothing that was made", () => {
    const world = checkedWorld();
    const Pair = world.component("Pair", { made: object(() => []), failed: object(boom) });
    const e = world.spawn();
    expectBoom(() => world.add(e, Pair));
    expectBoom(() => world.spawn(Pair));
    expectBoom(() => world.spawnMany(2, world.prefab(Pair)));
    expect([world.size, world.has(e, Pair), Pair.made.filter(Boolean)]).toEqual([1, false, []]);
  });

  test("needs a factory, not a value", () => {
    expectError(() => object([]), "INVALID_ARGUMENT", "factory");
  });
});

test("componentsOf lists an entity's components in order of definition, and nothing else", () => {
  const { world, Position, Follow, Frozen } = gameWorld();
  const e = world.spawn(Frozen, Position);
  world.spawn([Follow, { target: e }]);
  expect(componentsOf(world, e).map((found) => [Position, Frozen].indexOf(found))).toEqual([0, 1]);
  expectError(() => componentsOf(world, 9), "DEAD_ENTITY", "componentsOf");
});
