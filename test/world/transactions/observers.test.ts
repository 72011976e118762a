import { anyOf, f32, List, not, str, Treap } from "hookwork";
import { describe, expect, test, vi } from "vitest";
import { attempt, boom, expectBoom, expectError } from "../../support/errors.js";
import { gameWorld, watch } from "../../support/worlds.js";

test("onAdd runs once the whole spawn is done", () => {
  const { world, Position, Health } = gameWorld();
  const list = new List(world, "list");
  const seen = [];
  world.onAdd(Position, (e) => seen.push(Position.x[e], Health.points[e], list.has(e)));
  world.spawn([Position, { x: 4 }], Health, list);
  expect(seen).toEqual([4, 100, true]);
});

test.each(["remove", "destroy"])("onRemove sees the entity whole, before a %s", (method) => {
  const { world, Bag } = gameWorld();
  const seen = [];
  world.onRemove(Bag, (e) => seen.push(world.isAlive(e), world.query(Bag).size, world.get(e, Bag)));
  world[method](world.spawn([Bag, { items: ["key"] }]), Bag);
  expect(seen).toEqual([true, 1, { items: ["key"] }]);
});

test("a query's observers hear when an entity starts and stops matching, and nothing else", () => {
  const { world, Position, Health, Frozen } = gameWorld();
  const events = watch(world, world.query(Position, not(Frozen)));
  world.destroy(world.spawn(Position, Frozen));
  const e = world.spawn(Position);
  world.add(e, Health);
  world.add(e, Position, { x: 1 });
  world.remove(e, Health);
  expect(events).toEqual(["+1"]);
  world.add(e, Frozen);
  world.remove(e, Frozen);
  world.destroy(e);
  expect(events).toEqual(["+1", "-1", "+1", "-1"]);
});

test("observers of a negation hear of spawns and destroys", () => {
  const { world, Frozen } = gameWorld();
  const events = watch(world, not(Frozen));
  world.destroy(world.spawn());
  world.destroy(world.spawn(Frozen));
  expect(events).toEqual(["+1", "-1"]);
});

test("a late subscriber hears of departures, but not of earlier arrivals", () => {
  const { world, Frozen } = gameWorld();
  const e = world.spawn(Frozen);
  const events = watch(world, Frozen);
  world.destroy(e);
  expect(events).toEqual(["-1"]);
});

test.each(["remove", "destroy"])(
  "an observer that subscribes during a %s is not told of it",
  (method) => {
    const { world, Frozen } = gameWorld();
    const late = vi.fn();
    world.onRemove(Frozen, () => world.onRemove(Frozen, late));
    world[method](world.spawn(Frozen), Frozen);
    expect(late).not.toHaveBeenCalled();
  },
);

test("a set of newcomers kept by observers holds no entity that died in the same step", () => {
  const { world, Health } = gameWorld();
  const newcomers = new Set();
  world.onAdd(Health, (e) => newcomers.add(e));
  world.onRemove(Health, (e) => newcomers.delete(e));
  world.system("flash", () => world.destroy(world.spawn(Health)) && world.spawn(Health));
  world.step(1);
  expect([...newcomers]).toEqual([2]);
});

describe.each(["onAdd", "onRemove"])("%s", (on) => {
  function setUp() {
    const game = gameWorld();
    const { world, Position, Health } = game;
    return { ...game, cycle: () => world.destroy(world.spawn(Position, Health)) };
  }

  test("observers run in order of subscription, whatever they watch", () => {
    const { world, Position, Health, cycle } = setUp();
    const calls = [];
    [Health, Position, world.query(Position, Health), Health].forEach((source, i) =>
      world[on](source, () => calls.push(i)),
    );
    cycle();
    expect(calls).toEqual([0, 1, 2, 3]);
  });

  test("unsubscribing ends one subscription, however often it is done", () => {
    const { world, Health, cycle } = setUp();
    const observer = vi.fn();
    const unsubscribe = world[on](Health, observer);
    world[on](Health, observer);
    unsubscribe();
    unsubscribe();
    cycle();
    expect(observer.mock.calls).toEqual([[1]]);
  });

  test("an observer that an earlier one unsubscribes is not called", () => {
    const { world, Health, cycle } = setUp();
    const [second, third] = [vi.fn(), vi.fn()];
    const stops = [
      world[on](Health, () => stops.forEach((stop) => stop())),
      world[on](Health, second),
    ];
    world[on](Health, third);
    cycle();
    expect([second.mock.calls, third.mock.calls]).toEqual([[], [[1]]]);
  });

  test("when observers throw, the rest run, the change completes, and the first error comes out", () => {
    const { world, Health } = setUp();
    const [e, last] = [world.spawn(), vi.fn()];
    for (const observer of [boom, () => JSON.parse("{"), last]) world[on](Health, observer);
    if (on === "onRemove") world.add(e, Health);
    expectBoom(() => (on === "onAdd" ? world.add(e, Health) : world.remove(e, Health)));
    expect([world.has(e, Health), last.mock.calls]).toEqual([on === "onAdd", [[e]]]);
  });

  test("a bad source or observer is refused", () => {
    const { world, Health } = setUp();
    expectError(() => world[on]("Health", boom), "INVALID_ARGUMENT", "term");
    expectError(() => world[on](Health), "INVALID_ARGUMENT", "observer");
    expectError(() => world[on](setUp().world.query(), boom), "WRONG_WORLD", "query");
  });
});

describe("an observer that changes its own entity", () => {
  test("by destroying it still lets the others hear of the arrival, and then the departure", () => {
    const { world, Health } = gameWorld();
    world.onAdd(Health, world.destroy);
    const events = watch(world, Health);
    world.spawn(Health);
    expect([world.size, events]).toEqual([0, ["+1", "-1"]]);
  });

  test.each(["remove", "destroy"])("with a %s in onRemove causes no second call", (method) => {
    const { world, Health } = gameWorld();
    const e = world.spawn(Health);
    world.onRemove(Health, () => world[method](e, Health));
    const events = watch(world, Health);
    expect([world.remove(e, Health), events]).toEqual([true, ["-1"]]);
  });

  test("by giving a dying entity a component sees that go too", () => {
    const { world, Health, Frozen } = gameWorld();
    world.onRemove(Health, (e) => world.add(e, Frozen));
    const events = watch(world, Frozen);
    world.destroy(world.spawn(Health));
    expect(events).toEqual(["+1", "-1"]);
  });

  test("so that it goes on matching after all is followed by an onAdd", () => {
    const { world, Health, Frozen } = gameWorld();
    const events = watch(world, anyOf(Health, Frozen));
    world.onRemove(Health, (e) => world.add(e, Frozen));
    world.remove(world.spawn(Health), Health);
    expect(events).toEqual(["+1", "-1", "+1"]);
  });

  test("so that a container refuses it cannot stop the change, only the linking", () => {
    const { world, Health, Frozen } = gameWorld();
    const queue = new Treap(world, "queue", { priority: Health.points, where: [not(Frozen)] });
    const e = world.spawn(Health, Frozen);
    world.onRemove(Frozen, () => (Health.points[e] = NaN));
    expectError(() => world.remove(e, Frozen), "INVALID_KEY");
    expect([world.has(e, Frozen), queue.size]).toEqual([false, 0]);
  });

  test("with an add that is refused does not spoil the values of the add in progress", () => {
    const { world } = gameWorld();
    const Job = world.component("Job", { due: f32, name: str });
    new Treap(world, "queue", { priority: Job.due, where: [] });
    const e = world.spawn();
    world.onRemove(not(Job), () => attempt(() => world.add(e, Job, { due: NaN })));
    world.add(e, Job, { due: 1, name: "dig" });
    expect(world.get(e, Job)).toEqual({ due: 1, name: "dig" });
  });

  test("by putting back for ever what a destroy takes is stopped", () => {
    const { world, Health } = gameWorld();
    world.onRemove(Health, (e) => world.remove(e, Health) && world.add(e, Health));
    expectError(() => world.destroy(world.spawn(Health)), "OBSERVER_LOOP", "entity 1", "onRemove");
    expect(world.size).toBe(0);
  });
});
