import fc from "fast-check";
import { List, not, Tracker, World } from "hookwork";
import { expect, test } from "vitest";
import { ascending, visited } from "../support/collections.js";
import { expectError } from "../support/errors.js";
import { die, forAll, PATIENT, pick, upTo, weighted } from "../support/property.js";
import { gameWorld, spawnSome } from "../support/worlds.js";

/** What one look finds, without the lists that are empty. */
const news = (tracker: Tracker) =>
  Object.fromEntries(
    Object.entries(tracker.look()).flatMap(([name, list]) =>
      list.size ? [[name, [...list]]] : [],
    ),
  );

function setUp() {
  const game = gameWorld();
  const [a, b] = spawnSome(game.world, 2, game.Position, game.Health);
  const tracker = new Tracker(game.world, game.world.query(game.Position, not(game.Frozen)));
  tracker.look();
  return { ...game, tracker, a, b };
}

test("the first look lists all that match, and each tracker sees each event once", () => {
  const { world, Position, Frozen, tracker, a, b } = setUp();
  const other = new Tracker(world, Position);
  expect(news(other)).toEqual({ entered: [a, b] });
  world.destroy(a);
  world.touch(b, Position);
  const c = world.spawn(Position, Frozen);
  expect([news(tracker), news(tracker)]).toEqual([{ left: [a], changed: [b] }, {}]);
  expect(news(other)).toEqual({ left: [a], entered: [c], changed: [b] });
});

test("one that comes and goes between two looks is in no list", () => {
  const { world, Position, tracker } = setUp();
  const e = world.spawn(Position);
  world.touch(e, Position);
  world.destroy(e);
  expect(news(tracker)).toEqual({});
});

test("one that leaves and comes back is in left and entered, and not in changed", () => {
  const { world, Position, tracker, a } = setUp();
  world.touch(a, Position);
  world.remove(a, Position);
  world.add(a, Position);
  world.touch(a, Position);
  expect(news(tracker)).toEqual({ left: [a], entered: [a] });
});

test("only the watched components count as changes, and an optional one by coming or going", () => {
  const { world, Position, Health, tracker, a, b } = setUp();
  const wounds = new Tracker(world, Position, { changes: [Health] });
  wounds.look();
  world.touch(a, Health);
  world.remove(b, Health);
  expect([news(tracker), news(wounds)]).toEqual([{}, { changed: [a, b] }]);
  world.touch(a, Position);
  expect(news(wounds)).toEqual({});
});

test("entered and changed never hold one that has died since the look", () => {
  const { world, Position, tracker, a } = setUp();
  const [c, d, e] = spawnSome(world, 3, Position);
  world.touch(a, Position);
  const { entered, changed } = tracker.look();
  const kill = () => (world.destroy(a), world.destroy(d));
  expect(visited((visit) => entered.each(visit), kill)).toEqual([c, e]);
  expect([changed.size, entered.has(d), entered.has(e)]).toEqual([0, false, true]);
});

test("a tracker that is made while an entity is leaving never lists it", () => {
  const { world, Position, a, b } = setUp();
  let late: Tracker;
  world.onRemove(Position, () => (late = new Tracker(world, Position)));
  world.remove(a, Position);
  expect(news(late)).toEqual({ entered: [b] });
});

test("a tracker that is made and read while an entity is leaving then lists it as left", () => {
  const { world, Position, a, b } = setUp();
  const late: Tracker[] = [];
  const off = world.onRemove(Position, () => {
    late.push(new Tracker(world, Position), new Tracker(world, Position));
    for (const tracker of late) expect(news(tracker)).toEqual({ entered: [a, b] });
  });
  world.remove(a, Position);
  off();
  expect(news(late[0])).toEqual({ left: [a] });
  world.add(a, Position);
  expect(late.map(news)).toEqual([{ entered: [a] }, { left: [a], entered: [a] }]);
});

test("a closed tracker lists nothing", () => {
  const { world, Position, tracker, a } = setUp();
  world.destroy(a);
  const { left } = tracker.look();
  tracker.close();
  expect(left.size).toBe(0);
  world.spawn(Position);
  expect(news(tracker)).toEqual({});
});

test("bad arguments are refused", () => {
  const { world, Position } = setUp();
  expectError(() => new Tracker(world, null), "INVALID_ARGUMENT", "term");
  expectError(() => new Tracker(world, Position, { changes: Position }), "INVALID_ARGUMENT");
  expectError(() => new Tracker(world, Position, { change: [] }), "INVALID_ARGUMENT", "changes");
  expectError(() => new Tracker(new World(), world.query(Position)), "WRONG_WORLD");
});

const names = weighted({ spawn: 3, destroy: 2, toggle: 3, list: 3, touch: 4, look: 3, clear: 1 });

test("two trackers report the difference between what each saw at its looks", PATIENT, () => {
  forAll(upTo(80, fc.tuple(names, die)), 150, (actions) => {
    const { world, Health } = gameWorld();
    const list = new List(world, "list");
    const query = world.query(Health, list);
    // Each match has a stay, which is new each time that it enters, and counts its touches.
    const stays = new Map<number, { touches: number }>();
    const readers = [0, 1].map(() => ({ tracker: new Tracker(world, query), saw: new Map() }));
    for (const [name, roll] of actions) {
      const e = pick([...world.query()], roll);
      if (name === "spawn" || e === undefined) world.spawn(Health, list);
      else if (name === "destroy") world.destroy(e);
      else if (name === "clear") list.clear();
      else if (name === "toggle" && !world.remove(e, Health)) world.add(e, Health);
      else if (name === "list" && !list.erase(e)) list.insert(e);
      else if (name === "touch" && world.has(e, Health)) {
        world.touch(e, Health);
        if (stays.has(e)) stays.get(e).touches++;
      }
      for (const known of stays.keys()) if (!query.has(known)) stays.delete(known);
      for (const match of query) if (!stays.has(match)) stays.set(match, { touches: 0 });
      if (name !== "look") continue;
      const reader = pick(readers, roll);
      const { saw } = reader;
      const hasStayed = (x: number) => saw.get(x)?.stay === stays.get(x);
      const now = ascending(stays.keys());
      expect(Object.values(reader.tracker.look()).map((found) => [...found])).toEqual([
        ascending(saw.keys()).filter((x) => !hasStayed(x)),
        now.filter((x) => !hasStayed(x)),
        now.filter((x) => hasStayed(x) && saw.get(x).touches !== stays.get(x).touches),
      ]);
      reader.saw = new Map([...stays].map(([x, stay]) => [x, { stay, ...stay }]));
    }
  });
});
