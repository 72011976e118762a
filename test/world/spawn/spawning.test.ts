import { List, NONE, Relation, Treap } from "hookwork";
import { describe, expect, test, vi } from "vitest";
import { boom, expectBoom, expectError } from "../../support/errors.js";
import { gameWorld, spawnSome, watch } from "../../support/worlds.js";

/** A world in which a NaN `Health.points` makes a spawn into `queue` fail. */
function setUp() {
  const game = gameWorld({ capacity: 10, seed: 5 });
  const { world, Health } = game;
  const dispose = vi.fn();
  return {
    ...game,
    dispose,
    Owned: world.component("Owned", undefined, { dispose }),
    list: new List(world, "list"),
    queue: new Treap(world, "queue", { priority: Health.points }),
  };
}

describe("spawn", () => {
  test("merges the values of a component that is named twice, the later winning", () => {
    const { world, Position } = setUp();
    const e = world.spawn([Position, { x: 1, y: 1 }], Position, [Position, { y: 2 }]);
    expect(world.get(e, Position)).toEqual({ x: 1, y: 2 });
  });

  test("that fails leaves no trace, and calls no one", () => {
    const { world, Health, Owned, list, queue, dispose } = setUp();
    const events = [watch(world, Health), watch(world, list)];
    expectError(() => world.spawn(Owned, list, queue, [Health, { points: NaN }]), "INVALID_KEY");
    expect([world.size, list.size, world.query(Owned).size]).toEqual([0, 0, 0]);
    expect([...events, dispose.mock.calls].flat()).toEqual([]);
    const untouched = setUp().world;
    expect(world.handle(world.spawn())).toBe(untouched.handle(untouched.spawn()));
  });

  test("refuses what is not a part, or is a part of another world", () => {
    const { world, Position, Frozen } = setUp();
    const foreign = setUp();
    const junk = [
      undefined,
      5,
      { x: 1 },
      [Position],
      [Position, Frozen],
      [{ x: 1 }, Position],
      new Relation(world, "r"),
    ];
    for (const method of ["spawn", "prefab"]) {
      for (const part of junk) expectError(() => world[method](Position, part), "INVALID_ARGUMENT");
      for (const part of [foreign.Frozen, [foreign.Position, {}], foreign.world.prefab()]) {
        expectError(() => world[method](part), "WRONG_WORLD");
      }
    }
    expect(world.size).toBe(0);
  });
});

describe("a prefab", () => {
  test("may include prefabs, and later parts override it field by field", () => {
    const { world, Position, Health, list } = setUp();
    const base = world.prefab([Position, { x: 1, y: 2 }], Health, list);
    const variant = world.prefab(base, [Position, { x: undefined, y: 3 }]);
    const entities = [
      world.spawn(base),
      world.spawn(variant),
      world.spawn(variant, [Position, { x: 4 }]),
      world.spawn([Health, { points: 5 }], variant),
    ];
    const values = entities.map((e) => [Position.x[e], Position.y[e], Health.points[e]].join());
    expect(values).toEqual(["1,2,100", "1,3,100", "4,3,100", "1,3,5"]);
    expect([...list]).toEqual(entities);
  });

  test("copies its values, and spawns nothing by itself", () => {
    const { world, Position } = setUp();
    const values = { x: 1 };
    const prefab = world.prefab([Position, values]);
    values.x = 2;
    expect([world.size, Position.x[world.spawn(prefab)]]).toEqual([0, 1]);
  });
});

describe("spawnMany", () => {
  test("calls init with each entity and its index, and then the observers", () => {
    const { world, Health } = setUp();
    spawnSome(world, 2);
    world.destroy(1);
    const events = watch(world, Health);
    world.spawnMany(3, world.prefab(Health), (e, i) => events.push(`${i}: ${e}`));
    world.spawnMany(0, world.prefab(Health), boom);
    expect(events).toEqual(["0: 1", "1: 3", "2: 4", "+1", "+3", "+4"]);
  });

  test("lets init add components and link relations, which count as part of the spawn", () => {
    const { world, Frozen } = setUp();
    const [ice, holds] = [
      new List(world, "ice", { where: [Frozen] }),
      new Relation(world, "holds"),
    ];
    const owner = world.spawn();
    const events = watch(world, world.query(ice, holds));
    world.spawnMany(2, world.prefab(), (e) => {
      world.add(e, Frozen);
      holds.link(e, owner);
      events.push("init");
    });
    expect(events).toEqual(["init", "init", "+2", "+3"]);
  });

  test("announces nothing of an entity that init destroys", () => {
    const { world, list } = setUp();
    const events = watch(world, list);
    world.spawnMany(3, world.prefab(list), (e) => e === 2 && world.destroy(e));
    expect([[...list], events]).toEqual([
      [1, 3],
      ["+1", "+3"],
    ]);
  });

  test("spawns none when there is no room for all", () => {
    const { world } = setUp();
    expectError(() => world.spawnMany(11, world.prefab(), boom), "WORLD_FULL", "11", "room for 10");
    expect(world.size).toBe(0);
  });

  test("is undone when init throws: handles, links and random numbers too", () => {
    const { world, Owned, list, dispose } = setUp();
    const holds = new Relation(world, "holds", { onTargetDestroyed: "destroy" });
    const [bystander, events] = [world.spawn(), watch(world, Owned)];
    let handle;
    const init = (e, i) => {
      world.random();
      handle = world.handle(e);
      holds.link(bystander, e);
      if (i === 1) boom();
    };
    expectBoom(() => world.spawnMany(4, world.prefab(Owned, list), init));
    expect([world.size, list.size, holds.size, events]).toEqual([1, 0, 0, []]);
    expect(dispose.mock.calls.flat().sort()).toEqual([2, 3]);
    expect([spawnSome(world, 2), world.resolve(handle)]).toEqual([[2, 3], NONE]);
    expect(world.random()).toBe(setUp().world.random());
  });

  test("is undone when a container refuses the last entity, and reports that first", () => {
    const { world, Health, Owned, queue, dispose } = setUp();
    dispose.mockImplementation(boom);
    const init = (e, i) => (Health.points[e] = i === 2 ? NaN : i);
    expectError(() => world.spawnMany(3, world.prefab(Health, Owned, queue), init), "INVALID_KEY");
    expect([world.size, queue.size, dispose.mock.calls.length]).toEqual([0, 0, 3]);
  });

  test("with no init disposes of nothing when it fails", () => {
    const { world, Owned, queue, dispose } = setUp();
    expectError(() => world.spawnMany(3, world.prefab(Owned, queue)), "MISSING_COMPONENT");
    expect([world.size, dispose.mock.calls]).toEqual([0, []]);
  });

  test("announces every entity even when an observer throws", () => {
    const { world, Health } = setUp();
    world.onAdd(Health, boom);
    const events = watch(world, Health);
    expectBoom(() => world.spawnMany(2, world.prefab(Health)));
    expect([world.size, events]).toEqual([2, ["+1", "+2"]]);
  });

  test("refuses a bad count, prefab or init", () => {
    const { world, Health } = setUp();
    const prefab = world.prefab();
    for (const count of [-1, 1.5, NaN, "2"]) {
      expectError(() => world.spawnMany(count, prefab), "INVALID_ARGUMENT", "count");
    }
    expectError(() => world.spawnMany(1, Health), "INVALID_ARGUMENT", "world.prefab");
    expectError(() => world.spawnMany(1), "INVALID_ARGUMENT", "world.prefab");
    expectError(() => world.spawnMany(1, setUp().world.prefab()), "WRONG_WORLD", "prefab");
    expectError(() => world.spawnMany(1, prefab, {}), "INVALID_ARGUMENT", "init");
  });
});
