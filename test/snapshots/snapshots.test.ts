import { entity, enumeration, f32, fixedArray, List, NONE, not, object } from "hookwork";
import { onRestore, resource, restore, snapshot, str, Tracker, u32, u64, World } from "hookwork";
import { describe, expect, test } from "vitest";
import { range } from "../support/collections.js";
import { boom, expectBoom, expectError } from "../support/errors.js";
import { checkedWorld, spawnSome, watch } from "../support/worlds.js";

function setUp(options = {}) {
  const world = checkedWorld(options);
  const Position = world.component("Position", { x: f32 });
  const [a, b, c] = spawnSome(world, 3, Position);
  return { world, Position, a, b, c };
}

describe("a restore", () => {
  test("puts back every type of field, in components and resources, any number of times", () => {
    const { world, a, b, c } = setUp();
    const schema = {
      ...{
        x: f32,
        name: str,
        id: u64,
        mood: enumeration(["calm", "wild"]),
        path: fixedArray(u32, 2),
      },
      ...{ friend: entity, bag: object((): number[] => [], { copy: (bag) => [...bag] }) },
    };
    const [All, Whole] = [world.component("All", schema), resource(world, "Whole", schema)];
    const values = () => ({
      x: -0,
      name: "a",
      id: 2n ** 60n,
      mood: "wild",
      path: [1, 2],
      friend: b,
      bag: [7],
    });
    world.add(c, All, values());
    Object.assign(Whole, values());
    const saved = snapshot(world);
    for (let i = 0; i < 2; i++) {
      All.bag[c].push(8);
      Whole.bag.push(8);
      world.destroy(b);
      const others = { x: 1, name: "b", id: 1n, mood: "calm", path: [3, 4], friend: a };
      world.set(c, All, others);
      Object.assign(Whole, others);
      restore(world, saved);
      expect([world.get(c, All), { ...Whole, path: [...Whole.path] }]).toEqual([
        values(),
        values(),
      ]);
    }
    world.destroy(b);
    expect([All.friend[c], Whole.friend]).toEqual([NONE, NONE]);
  });

  test("gives the same numbers, handles, clock and random sequence as the first time", () => {
    const { world, Position, a, b } = setUp({ capacity: 3000 });
    world.destroy(b);
    world.step(0.25);
    const [saved, handle] = [snapshot(world), world.handle(a)];
    const future = () => {
      const wasAlive = world.resolve(handle);
      world.step(0.5);
      world.destroy(a);
      const spawned = spawnSome(world, 2500, Position).map((e) => world.handle(e));
      return [wasAlive, spawned, world.tick, world.time, world.random(), world.resolve(handle)];
    };
    const first = future();
    restore(world, saved);
    expect([world.size, saved.tick]).toEqual([2, 1]);
    expect(future()).toEqual(first);
  });

  test("goes forward to a later snapshot as well as back", () => {
    const { world, Position } = setUp();
    const early = snapshot(world);
    spawnSome(world, 70, Position);
    const late = snapshot(world);
    const query = world.query(Position);
    restore(world, early);
    expect([...query]).toEqual([1, 2, 3]);
    restore(world, late);
    expect([[...query], world.spawn()]).toEqual([range(1, 73), 74]);
  });

  test("puts back which systems are on, and the time that they are owed", () => {
    const { world } = setUp();
    const turns: number[] = [];
    const slow = world.system("slow", (dt) => turns.push(dt), { every: 2 });
    world.step(1);
    const saved = snapshot(world);
    world.step(2);
    slow.enabled = false;
    restore(world, saved);
    world.step(4);
    expect(turns).toEqual([3, 5]);
  });

  test("empties what was defined later, or refills it by its where", () => {
    const { world, Position, a, b, c } = setUp();
    const saved = snapshot(world);
    world.destroy(b);
    const tags = range(1, 40).map((i) => world.component(`Tag ${i}`, { of: entity }));
    for (const Tag of tags) world.add(a, Tag, { of: c });
    const Score = resource(world, "Score", { points: u32(5) });
    Score.points = 9;
    const manual = new List(world, "manual");
    manual.insert(c);
    const automatic = new List(world, "automatic", { where: [Position, not(tags[39])] });
    restore(world, saved);
    expect([world.query(tags[39]).size, manual.size, Score.points]).toEqual([0, 0, 5]);
    expect([...automatic]).toEqual([a, b, c]);
  });

  test("completes though the factory of a later resource throws", () => {
    const { world, Position, a } = setUp();
    const saved = snapshot(world);
    let make = () => ["first"];
    const Late = resource(world, "Late", { items: object(() => make()), score: u32 });
    const later = new List(world, "later", { where: [Position] });
    const tracker = new Tracker(world, Position);
    let restores = 0;
    onRestore(world, () => restores++);
    world.destroy(a);
    tracker.look();
    Late.score = 5;
    make = boom;
    expectBoom(() => restore(world, saved));
    expect([world.size, later.size, [...tracker.look().entered]]).toEqual([3, 3, [a]]);
    expect([Late.items, Late.score, restores]).toEqual([["first"], 0, 1]);
  });

  test("runs no observer but onRestore, which may change the world", () => {
    const { world, Position, a } = setUp();
    const saved = snapshot(world);
    world.destroy(a);
    spawnSome(world, 2, Position);
    const heard = watch(world, Position);
    const unsubscribe = onRestore(world, () => (heard.push("restored"), world.destroy(a)));
    restore(world, saved);
    unsubscribe();
    restore(world, saved);
    expect(heard).toEqual(["restored", "-1"]);
  });

  test("has trackers report who has gone, who has come, and that the rest may have changed", () => {
    const { world, Position, a, b, c } = setUp();
    const tracker = new Tracker(world, Position);
    const saved = snapshot(world);
    world.destroy(a);
    const [, d] = spawnSome(world, 2, Position);
    world.remove(b, Position);
    tracker.look();
    let lists: number[][];
    onRestore(world, () => (lists = Object.values(tracker.look()).map((list) => [...list])));
    restore(world, saved);
    expect(lists).toEqual([[a, d], [a, b], [c]]);
  });
});

describe("dispose", () => {
  test("runs for each holder that loses the component, while all its data is there", () => {
    const { world, Position, a, b, c } = setUp();
    const disposed: number[][] = [];
    const Body = world.component(
      "Body",
      { id: u32 },
      { dispose: (e) => disposed.push([Body.id[e], Position.x[e]]) },
    );
    for (const e of [a, b]) world.add(e, Body, { id: e });
    const saved = snapshot(world);
    world.destroy(b);
    world.spawn([Body, { id: 20 }], [Position, { x: 7 }]);
    world.add(c, Body, { id: 30 });
    restore(world, saved);
    world.destroy(a);
    expect(disposed).toEqual([
      [2, 0],
      [20, 7],
      [30, 0],
      [1, 0],
    ]);
  });

  test("runs for every holder whose objects are replaced by copies", () => {
    const { world, a } = setUp();
    const disposed: object[] = [];
    const schema = { mesh: object(() => ({}), { copy: () => ({}) }) };
    const Model = world.component("Model", schema, {
      dispose: (e) => disposed.push(Model.mesh[e]),
    });
    world.add(a, Model);
    const original = Model.mesh[a];
    restore(world, snapshot(world));
    expect(disposed.map((mesh) => [mesh === original, mesh === Model.mesh[a]])).toEqual([
      [true, false],
    ]);
  });

  test("runs once though it destroys or spawns, and the restore completes though it throws", () => {
    const { world, Position, a, b, c } = setUp();
    const saved = snapshot(world);
    const disposed: number[] = [];
    const dispose = (e: number) => {
      disposed.push(e);
      if (e !== b) return;
      [b, c].forEach(world.destroy);
      world.add(a, Sprite);
      boom();
    };
    const Sprite = world.component("Sprite", undefined, { dispose });
    for (const e of [b, c]) world.add(e, Sprite);
    const heard = watch(world, Position);
    expectBoom(() => restore(world, saved));
    expect([disposed, heard, world.size]).toEqual([[b, c, a], [], 3]);
  });
});

describe("what is not numbers", () => {
  test("a transient component is disposed of, so that no sprite is left over", () => {
    const { world, Position, a, b } = setUp();
    const stage = new Set<object>();
    const dispose = (e: number) => stage.delete(Sprite.view[e]);
    const Sprite = world.component(
      "Sprite",
      { view: object(() => ({})), on: entity },
      { transient: true, dispose },
    );
    const unseen = new List(world, "unseen", { where: [Position, not(Sprite)] });
    const show = () =>
      unseen.each((e) => (world.add(e, Sprite, { on: a }), stage.add(Sprite.view[e])));
    onRestore(world, show);
    show();
    const saved = snapshot(world);
    world.destroy(b);
    spawnSome(world, 5, Position);
    show();
    restore(world, saved);
    expect([...stage].map((view) => Sprite.view.indexOf(view))).toEqual([1, 2, 3]);
  });

  test("a transient container takes no room, and one that lasts may join its hook later", () => {
    const { world, a, b, c } = setUp();
    const { byteLength } = snapshot(world);
    const shown = new List(world, "shown", { transient: true });
    for (const e of [a, b]) shown.pushBack(e);
    const saved = snapshot(world);
    expect(saved.byteLength).toBe(byteLength);
    const kept = new List(world, "kept", { hook: shown.hook });
    for (const e of [c, a]) kept.pushBack(e);
    const later = snapshot(world);
    restore(world, saved);
    expect([shown.size, kept.size]).toEqual([0, 0]);
    for (const e of [a, c]) shown.pushBack(e);
    restore(world, later);
    expect([[...shown], [...kept]]).toEqual([[], [c, a]]);
  });

  test("a transient resource is left as it is", () => {
    const { world } = setUp();
    const Camera = resource(
      world,
      "Camera",
      { zoom: f32, lens: object(() => ({})) },
      { transient: true },
    );
    const saved = snapshot(world);
    Camera.zoom = 2;
    restore(world, saved);
    expect(Camera.zoom).toBe(2);
  });

  test("encode and decode serve to copy", () => {
    const { world, a } = setUp();
    const codec = {
      encode: (set: Set<number>) => [...set],
      decode: (data) => new Set<number>(data),
    };
    const Seen = world.component("Seen", { ids: object(() => new Set([1]), codec) });
    world.add(a, Seen);
    const saved = snapshot(world);
    Seen.ids[a].add(2);
    restore(world, saved);
    expect(Seen.ids[a]).toEqual(new Set([1]));
  });

  test("an object field with no way to copy is named, and a reused snapshot keeps what it had", () => {
    const { world, a } = setUp();
    const saved = snapshot(world);
    world.destroy(a);
    world.component("Bag", { items: object(() => []) });
    expectError(() => snapshot(world, saved), "NOT_REWINDABLE", "Bag.items", "transient");
    restore(world, saved);
    expect(world.isAlive(a)).toBe(true);
  });

  test("a copy that throws in a restore leaves the world as it was", () => {
    const { world, a, b } = setUp();
    let copies = 0;
    world.add(
      a,
      world.component("Bag", { items: object(() => 1, { copy: (n) => (copies++ ? boom() : n) }) }),
    );
    const saved = snapshot(world);
    world.destroy(b);
    expectBoom(() => restore(world, saved));
    expect(world.isAlive(b)).toBe(false);
  });
});

test("a snapshot holds only the range in use, and reuse gives back the same one", () => {
  const { world, Position } = setUp({ capacity: 1_000_000 });
  const saved = snapshot(world);
  expect(saved.byteLength).toBeLessThan(2000);
  spawnSome(world, 1000, Position);
  expect(snapshot(world, saved)).toBe(saved);
  // For each entity: a state, a generation, a signature and x.
  expect(saved.byteLength / 1000).toBeGreaterThan(13);
  expect(saved.byteLength / 1000).toBeLessThan(15);
});

test("both calls are refused in a step, a walk, a callback and an open iterator", () => {
  const { world, Position, a } = setUp();
  const saved = snapshot(world);
  const query = world.query(Position);
  for (const call of [() => snapshot(world), () => restore(world, saved)]) {
    const [system, unsubscribe] = [world.system("meddle", call), world.onChange(Position, call)];
    expectError(() => world.step(1), "REENTRANT_CALL", "a step");
    expectError(() => query.each(call), "REENTRANT_CALL", "a walk");
    expectError(() => world.touch(a, Position), "REENTRANT_CALL");
    const iterator = query[Symbol.iterator]();
    expectError(call, "REENTRANT_CALL", "iterator");
    iterator.return();
    system.remove();
    unsubscribe();
  }
});

test("a snapshot of another world, or anything else, is refused", () => {
  const { world } = setUp();
  expectError(() => restore(world, snapshot(new World())), "WRONG_WORLD", "save and load");
  expectError(() => snapshot(world, snapshot(new World())), "WRONG_WORLD");
  expectError(() => restore(world, { tick: 0 }), "INVALID_ARGUMENT", "snapshot");
  expectError(() => world.component("A", {}, { transient: 1 }), "INVALID_ARGUMENT", "transient");
});
