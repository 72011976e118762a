import fc from "fast-check";
import { bool, diff, entity, enumeration, f32, f64, fixedArray, i32, i64, i8 } from "hookwork";
import { load, NONE, object, onRestore, resource, save, str, u32, u8, World } from "hookwork";
import type { FieldType } from "hookwork";
import { describe, expect, it } from "vitest";
import { boom, expectBoom, expectError } from "../support/errors.js";
import { die, forAll, PATIENT, pick, upTo } from "../support/property.js";
import { checkedWorld, spawnSome, watch } from "../support/worlds.js";
import { expectSame, transfer } from "./replicas.js";
import { basics, expectUntouched, plainData, populated } from "./save-scene.js";

/** What a value of one type becomes in a field of another. */
function convert(from: FieldType, value: unknown, to: FieldType) {
  const [a, b] = [checkedWorld(), checkedWorld()];
  const e = a.spawn([a.component("C", { v: from }), { v: value }]);
  const C = b.component("C", { v: to });
  transfer(a, b);
  return b.get(e, C).v;
}

describe("fields", () => {
  it("keeps the extremes of every type, in components and in resources", () => {
    const [a, b] = [basics(), basics({}, true)];
    const e = a.world.spawn();
    const values = {
      ...{ i8: -128, u8: 255, i16: -32768, u16: 65535, i32: -(2 ** 31), u32: 2 ** 32 - 1 },
      ...{ f32: -0, f64: NaN, i64: -(2n ** 63n), u64: 2n ** 64n - 1n, bool: true, entity: e },
      ...{ str: "\ud800 \0 é 🙂 \udfff", mood: "angry" as const, data: [undefined, -0, 2 ** 32] },
    };
    const arrays = { triple: [1, -2, 3], pair: [-1n, 2n], flags: [false, true] };
    a.world.add(e, a.All, { ...values, ...arrays });
    Object.assign(a.Match, values, arrays);
    transfer(a.world, b.world);
    expect(b.world.get(e, b.All)).toEqual({ ...values, ...arrays });
    expect({ ...b.Match }).toMatchObject({ ...values, triple: Int16Array.of(1, -2, 3) });
    expectSame(a.world, b.world);
  });

  it("keeps any plain data and any string", PATIENT, () => {
    const text = upTo(5, fc.nat(0xffff)).map((units) => String.fromCharCode(...units));
    const values = [text, fc.double(), fc.bigInt(), fc.integer(), fc.constantFrom(null, true)];
    forAll(fc.anything({ key: text, values }), 60, (data) => {
      expect(convert(plainData(), data, plainData())).toEqual(data);
    });
    const long = "\udc00x".repeat(100_000);
    expect(convert(str, long, str)).toBe(long);
  });

  it("treats __proto__ as text", () => {
    const [a, b] = [checkedWorld(), checkedWorld()];
    const [A, B] = [a, b].map((w) => w.component("__proto__", { ["__proto__"]: plainData() }));
    A["__proto__"][a.spawn(A)] = JSON.parse('{"__proto__":{"x":1}}');
    transfer(a, b);
    expect(JSON.stringify(B["__proto__"][1])).toBe('{"__proto__":{"x":1}}');
  });

  it("gives new fields and new resources their defaults, whatever was there", () => {
    const [a, b] = [checkedWorld(), checkedWorld()];
    a.spawn([a.component("C", { x: f32 }), { x: 1 }]);
    const list = object((): number[] => []);
    const C = b.component("C", { y: f32(7), x: f32, s: str("new"), to: entity, list });
    const Score = resource(b, "Score", { points: u8(3) });
    b.spawn([C, { y: 1, s: "old", to: b.spawn([C, { y: 2, list: [1] }]) }]);
    Score.points = 9;
    transfer(a, b);
    expect([b.get(1, C), Score.points]).toEqual([{ x: 1, y: 7, s: "new", to: NONE, list: [] }, 3]);
  });

  it.each<[string, FieldType, unknown, FieldType, unknown]>([
    ["a wider integer", u8, 200, i32, 200],
    ["a narrower integer", i32, -5, i8, -5],
    ["an integer", f64, 3, u8, 3],
    ["a rounded f32", f64, 0.1, f32, Math.fround(0.1)],
    ["an f32 that is NaN", f64, NaN, f32, NaN],
    ["a bigint", u32, 7, i64, 7n],
    ["a number", i64, -7n, i8, -7],
    ["a boolean", u8, 1, bool, true],
    ["0 or 1", bool, true, u8, 1],
    ["other items", fixedArray(u8, 2), [1, 2], fixedArray(f32, 2), [1, 2]],
    ["a string", enumeration(["a", "b"]), "b", str, "b"],
    ["the same name", enumeration(["a", "b"]), "b", enumeration(["b", "c", "a"]), "b"],
  ])("turns a value whose field has changed type into %s", (_, from, value, to, expected) => {
    expect(convert(from, value, to)).toEqual(expected);
  });

  it.each<[string, FieldType, unknown, FieldType]>([
    ["a number out of range", i32, 300, u8],
    ["a fraction", f32, 0.5, i32],
    ["NaN", f32, NaN, i32],
    ["an overflow", f64, 1e300, f32],
    ["an integer that would be rounded", i32, 2 ** 24 + 1, f32],
    ["a huge bigint", i64, 2n ** 60n + 1n, f64],
    ["2 for a boolean", u8, 2, bool],
    ["a string for a number", str, "1", f32],
    ["a number for an entity", i32, 1, entity],
    ["an entity for a number", entity, NONE, i32],
    ["an array of another length", fixedArray(u8, 2), [1, 2], fixedArray(u8, 3)],
    ["a name that has gone", enumeration(["a", "b"]), "b", enumeration(["a"])],
  ])("refuses %s, and names the field", (_, from, value, to) => {
    expectError(() => convert(from, value, to), "INVALID_VALUE", "C.v");
  });

  it("encodes and decodes objects, and shares none with the saved world", () => {
    const set = object(() => new Set<number>(), {
      encode: (items) => [...items],
      decode: (data) => new Set(data as number[]),
    });
    const items = new Set([3, 1]);
    const loaded = convert(set, items, set);
    expect(loaded).toEqual(items);
    expect(loaded).not.toBe(items);
  });

  it("refuses an object that is encoded as undefined, which would not be decoded", () => {
    const box = object((): { item?: number } => ({}), {
      encode: ({ item }) => item,
      decode: (item) => ({ item: item as number }),
    });
    expect([convert(box, { item: 1 }, box), convert(box, undefined, box)]).toEqual([
      { item: 1 },
      undefined,
    ]);
    expectError(() => convert(box, {}, box), "NOT_SAVEABLE", "C.v", "undefined");
  });

  it("refuses to save objects that it cannot write, unless they are transient", () => {
    const bare = object(() => ({}));
    expectError(() => convert(bare, {}, bare), "NOT_SAVEABLE", "C.v", "encode");
    expectError(() => convert(plainData(), new Map(), bare), "NOT_SAVEABLE", "C.v");
    const world = checkedWorld();
    const View = world.component("View", { bare }, { transient: true });
    const e = world.spawn(View);
    transfer(world, world);
    expect([world.isAlive(e), world.has(e, View)]).toEqual([true, false]);
  });
});

describe("a loaded world", () => {
  it("resolves the handles of the saved one, and no stale ones", () => {
    const [a, b] = [checkedWorld(), checkedWorld()];
    const stale = a.handle(a.spawn());
    a.clear();
    const kept = a.handle(a.spawn());
    const gone = a.handle(a.spawn());
    a.destroy(2);
    for (let i = 0; i < 3; i++) spawnSome(b, 5).forEach(b.destroy);
    transfer(a, b);
    expect(b.handle(b.spawn())).toBe(a.handle(a.spawn()));
    expect([stale, kept, gone].map((handle) => b.resolve(handle))).toEqual([NONE, 1, NONE]);
  });

  it("may be larger, or smaller as long as the highest entity fits", () => {
    const { world } = populated();
    const [large, snug, small] = [5000, 12, 11].map((capacity) => basics({ capacity }).world);
    for (const other of [large, snug]) {
      transfer(world, other);
      expectSame(world, other);
    }
    expect([spawnSome(large, 300).at(-1), snug.spawn()]).toEqual([311, 3]);
    expectUntouched(small);
    expectError(() => transfer(world, small), "WORLD_FULL", 12, 11);
  });

  it("has systems switched as they were, and leaves new ones alone", () => {
    const [a, b] = [basics(), basics()];
    const added = b.world.system("added", () => {});
    a.slow.enabled = added.enabled = false;
    transfer(a.world, b.world);
    expect([b.slow.enabled, added.enabled]).toEqual([false, false]);
    transfer(basics().world, b.world);
    expect(b.slow.enabled).toBe(true);
  });

  it("has run dispose on the old data, then onRestore on the new, and no observer", () => {
    const world = checkedWorld();
    const heard: string[] = [];
    const dispose = (e: number) => heard.push(`dispose ${C.x[e]}`);
    const C = world.component("C", { x: f32 }, { dispose });
    const e = world.spawn([C, { x: 1 }]);
    const bytes = save(world);
    C.x[e] = 2;
    world.spawn([C, { x: 3 }]);
    const events = watch(world, C);
    onRestore(world, () => heard.push(`restored ${C.x[e]} of ${world.query(C).size}`));
    load(world, bytes);
    expect([heard, events]).toEqual([["dispose 2", "dispose 3", "restored 1 of 1"], []]);
    world.destroy(e);
    expect(heard.slice(3)).toEqual(["dispose 1"]);
  });

  it("may be loaded again by onRestore, but not by dispose", () => {
    const world = checkedWorld();
    const empty = save(world);
    const dispose = () => expectError(() => load(world, empty), "REENTRANT_CALL");
    world.spawn(world.component("C", {}, { dispose }));
    const sizes: number[] = [];
    onRestore(world, () => sizes.push(world.size) === 1 && load(world, empty));
    transfer(world, world);
    expect(sizes).toEqual([1, 0]);
  });

  it("continues as the saved one does, whatever it held before", PATIENT, () => {
    type Scene = ReturnType<typeof basics>;
    function act(scene: Scene, [kind, roll, other]: number[]) {
      const { world, All, Position, Tag, Match, queue, slow } = scene;
      const living = [...world.query()];
      const [e, target] = [pick(living, roll), pick(living, other)];
      const spawn = () => spawnSome(world, roll % 20, [Position, { x: roll, y: other }]);
      if (living.length === 0) return spawn();
      const actions = [
        () => living.length < 150 && spawn(),
        () => world.destroy(e),
        () => world.add(e, All, { entity: living[other % 2] ?? NONE, triple: [roll, 0, other] }),
        () => world.add(e, All, { str: String(other % 3), data: { roll }, i64: BigInt(roll) }),
        () => world.remove(e, pick([All, Position, Tag], other)),
        () => world.add(e, Tag),
        () => queue.pushFront(e),
        () => (Match.entity = target),
        () => (slow.enabled = roll % 3 > 0),
        () => world.step(roll / 1000),
      ];
      return pick(actions, kind)();
    }
    function observe({ world, All, Position, Tag, Match, queue }: Scene) {
      const entities = [...world.query()].map((e) => [
        world.handle(e),
        ...[All, Position, Tag].map((C) => world.has(e, C) && world.get(e, C)),
      ]);
      const cleared: number[] = [];
      world.onChange(All, (e) => cleared.push(e));
      const state = [entities, { ...Match }, [...queue], world.tick, world.time, world.random()];
      world.destroy(world.query().first());
      return [state, cleared];
    }
    const history = upTo(60, fc.tuple(die, die, die));
    forAll(fc.tuple(history, history, history, fc.boolean()), 40, ([past, own, future, flip]) => {
      const [a, b] = [basics({ seed: 1 }), basics({ seed: 2, capacity: 333 }, flip)];
      if (flip) b.world.component("Disposed", {}, { dispose: boom });
      for (const action of past) act(a, action);
      for (const action of own) act(b, action);
      transfer(a.world, b.world);
      expectSame(a.world, b.world);
      for (const scene of [a, b]) for (const action of future) act(scene, action);
      expect(observe(b)).toEqual(observe(a));
      expectSame(a.world, b.world);
    });
  });
});

describe("a load that fails", () => {
  it("names what the world does not define, or drops it when asked to", () => {
    const [a, b] = [checkedWorld(), checkedWorld()];
    a.component("Unused");
    a.spawn(a.component("Hunger"), [a.component("Health", { hp: u8, shield: u8 }), { hp: 5 }]);
    const Health = b.component("Health", { hp: u8 });
    const bytes = save(a, { version: 2 });
    expectError(() => load(b, bytes), "UNKNOWN_NAME", '"Hunger"', "ignoreUnknown");
    const migrate = (saved: { drop(name: string): void }) => saved.drop("Hunger");
    expectError(() => load(b, bytes, { migrate }), "UNKNOWN_NAME", '"shield"', '"Health"');
    const result = load(b, bytes, { ignoreUnknown: true });
    expect([result, Health.hp[1]]).toEqual([
      { version: 2, dropped: ["Hunger", "Health.shield"] },
      5,
    ]);
  });

  it.each([undefined, boom])("leaves the very objects, and disposes of none", (dispose) => {
    const { world } = populated();
    const decode = (data: unknown) => (data === "bad" ? boom() : data);
    const value = object((): unknown => "bad", { encode: (v) => v, decode });
    const C = world.component("C", { value }, { dispose });
    const View = world.component("View", { value }, { transient: true, dispose });
    const e = world.spawn(C);
    const bytes = save(world);
    const kept = {};
    world.set(e, C, { value: kept });
    world.add(e, View, { value: kept });
    expectUntouched(world);
    expectBoom(() => load(world, bytes));
    expect([C.value[e] === kept, View.value[e] === kept]).toEqual([true, true]);
  });

  it("refuses a later version of the game, and bad options", () => {
    const { world } = populated();
    const bytes = save(world, { version: 4 });
    expect(load(world, bytes, { version: 4 }).version).toBe(4);
    expectUntouched(world);
    expectError(() => load(world, bytes, { version: 3 }), "NEWER_SAVE", "version 4", "version 3");
    for (const options of [{ version: -1 }, { version: 2 ** 32 }, { version: "1" }, { x: 1 }]) {
      expectError(() => save(world, options as never), "INVALID_ARGUMENT");
      expectError(() => load(world, bytes, options as never), "INVALID_ARGUMENT");
    }
    for (const options of [{ migrate: 1 }, { ignoreUnknown: 1 }, { migrate: async () => {} }]) {
      expectError(() => load(world, bytes, options as never), "INVALID_ARGUMENT");
    }
  });

  it("is refused in a step or a walk, as a save is", () => {
    const world = new World();
    const bytes = save(world);
    world.spawn();
    const refuse = () => {
      expectError(() => save(world), "REENTRANT_CALL", "save");
      expectError(() => load(world, bytes), "REENTRANT_CALL", "load");
    };
    world.system("saver", refuse);
    world.step(1);
    world.query().each(refuse);
  });
});

it("compares a save with a world or with another save", () => {
  const { world, Position } = populated();
  const bytes = save(world);
  expect(diff(bytes, world)).toBeUndefined();
  Position.x[4] = 9;
  const found = { name: "Position", entity: 4, field: "x" };
  expect(diff(world, bytes.buffer)).toMatchObject({ ...found, a: 9, b: 4 });
  expect(diff(bytes, save(world))).toMatchObject({ ...found, a: 4, b: 9 });
  expectError(() => diff(world, bytes.subarray(0, 50)), "CORRUPT_SAVE");
});

it("loads entities that lose every component when destroyed, however many are defined", () => {
  const [from, to] = [checkedWorld(), checkedWorld()].map((world) => ({
    world,
    tags: Array.from({ length: 70 }, (_, i) => world.component(`Tag${i}`)),
  }));
  const entities = from.tags.map((Tag) => from.world.spawn(Tag));
  load(to.world, save(from.world));
  const sizes = () => to.tags.map((Tag) => to.world.query(Tag).size);
  expect(sizes()).toEqual(entities.map(() => 1));
  entities.forEach((e) => to.world.destroy(e));
  expect(sizes()).toEqual(entities.map(() => 0));
});
