import { List, NONE, World } from "hookwork";
import { describe, expect, test } from "vitest";
import { range } from "../../support/collections.js";
import { boom, expectBoom, expectError } from "../../support/errors.js";
import { expectMembers } from "../../support/members.js";
import { checkedWorld, gameWorld, spawnSome, watch } from "../../support/worlds.js";

describe("a world", () => {
  test("holds 65,536 entities by default, and 2^24 - 1 at most", () => {
    expect(new World().capacity).toBe(65_536);
    expect(new World({ capacity: 2 ** 24 - 1 }).spawn()).toBe(1);
    for (const capacity of [0, -1, 1.5, NaN, 2 ** 24, "10", null]) {
      expectError(() => new World({ capacity }), "INVALID_ARGUMENT", "capacity", 16_777_215);
    }
  });

  test("refuses options that it does not know", () => {
    expectError(() => new World({ size: 5 }), "INVALID_ARGUMENT", '"size"', '"capacity"');
    expectError(() => new World(1000), "INVALID_ARGUMENT", "an object");
  });

  test.each([1, 31, 32, 33, 1024])("of capacity %i uses the numbers from 1 to that", (capacity) => {
    const { world, Health } = gameWorld({ capacity });
    expect(spawnSome(world, capacity, Health)).toEqual(range(1, capacity));
    expectError(() => world.spawn(), "WORLD_FULL", `of ${capacity} entities`, "larger capacity");
    expect([world.size, world.query(Health).collect()]).toEqual([capacity, capacity]);
    expect(Health.points[capacity]).toBe(100);
  });

  test("made by the same function as another starts empty, and leaves that alone", () => {
    const first = gameWorld();
    first.world.spawn([first.Position, { x: 5 }]);
    const second = gameWorld();
    expect([second.world.size, second.world.query(second.Position).size]).toEqual([0, 0]);
    second.world.destroy(second.world.spawn([second.Position, { x: 9 }]));
    expect(first.world.get(1, first.Position)).toEqual({ x: 5, y: 0 });
  });
});

describe("numbers", () => {
  test("are reused lowest first, whatever the order in which they were freed", () => {
    const world = checkedWorld();
    spawnSome(world, 70);
    for (const e of [40, 2, 69, 33]) world.destroy(e);
    expect(spawnSome(world, 5)).toEqual([2, 33, 40, 69, 71]);
  });

  test("carry nothing over to their next entity", () => {
    const { world, Health, Frozen } = gameWorld();
    const list = new List(world, "list");
    world.destroy(world.spawn([Health, { points: 3 }], Frozen, list));
    const heir = world.spawn(Health);
    expect([heir, Health.points[heir]]).toEqual([1, 100]);
    expect([world.has(heir, Frozen), list.has(heir)]).toEqual([false, false]);
  });

  test("freed in a step are not reused until it ends, even in a full world", () => {
    const world = checkedWorld({ capacity: 1 });
    world.system("replace", () => world.destroy(1) && world.spawn());
    world.spawn();
    expectError(() => world.step(1), "WORLD_FULL", "1 more once this step or walk ends");
    expect(world.spawn()).toBe(1);
  });
});

describe("destroy", () => {
  test("is true once, and works unbound", () => {
    const world = checkedWorld();
    const { destroy } = world;
    const e = world.spawn();
    expect([destroy(e), destroy(e), world.isAlive(e), world.size]).toEqual([true, false, false, 0]);
  });

  test("is false for an entity that is being destroyed already", () => {
    const { world, Health } = gameWorld();
    const answers = [];
    world.onRemove(Health, (e) => answers.push(world.destroy(e)));
    expect([world.destroy(world.spawn(Health)), answers]).toEqual([true, [false]]);
  });
});

describe("clear", () => {
  test("runs the removal callbacks, and leaves queries and containers empty and working", () => {
    const { world, Health } = gameWorld();
    const [query, list] = [world.query(Health), new List(world, "list", { where: [Health] })];
    spawnSome(world, 2, Health);
    const events = watch(world, Health);
    world.clear();
    expect([world.size, query.size, list.size, events]).toEqual([0, 0, 0, ["-1", "-2"]]);
    world.spawn(Health);
    expect([...query]).toEqual([1]);
    expectMembers(list, [1]);
  });

  test("also destroys what callbacks spawn meanwhile", () => {
    const { world, Health } = gameWorld();
    world.spawn();
    world.spawn(Health);
    world.destroy(1);
    world.onRemove(Health, () => spawnSome(world, 2));
    world.clear();
    expect(world.size).toBe(0);
  });

  test("completes when a callback throws, and then throws", () => {
    const { world, Health } = gameWorld();
    spawnSome(world, 3, Health);
    world.onRemove(Health, (e) => e === 2 && boom());
    expectBoom(() => world.clear());
    expect([...world.query()]).toEqual([]);
  });
});

describe("an argument that is no living entity", () => {
  const changes = ({ world, Health }, e) => [
    () => world.add(e, Health),
    () => world.set(e, Health, {}),
    () => world.get(e, Health),
    () => world.remove(e, Health),
    () => world.handle(e),
  ];

  test.each([1, NONE, -1, 50, 101])("%i gets no for an answer, and cannot be changed", (e) => {
    const game = gameWorld();
    const { world, Health } = game;
    world.destroy(world.spawn(Health));
    const answers = [
      world.isAlive(e),
      world.destroy(e),
      world.has(e, Health),
      world.query().has(e),
    ];
    expect(answers).toEqual([false, false, false, false]);
    for (const call of changes(game, e))
      expectError(call, "DEAD_ENTITY", `entity ${e}`, e === NONE ? "NONE" : "isAlive");
  });

  test.each([1.5, NaN, 2 ** 32 + 1, "1", undefined, null, true, [[1]]])("%o is refused", (e) => {
    const game = gameWorld();
    const { world, Health } = game;
    world.spawn(Health);
    const questions = [
      () => world.destroy(e),
      () => world.has(e, Health),
      () => world.query().has(e),
    ];
    for (const call of [...questions, ...changes(game, e)]) expectError(call, "INVALID_ENTITY");
    expect([world.isAlive(e), world.size]).toEqual([false, 1]);
  });
});
