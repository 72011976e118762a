import fc from "fast-check";
import { checksum, entity, enumeration, EventQueue, f32, fixedArray, NONE } from "hookwork";
import { object, restore, snapshot, str, u8, World, STOP, type EventReader } from "hookwork";
import { describe, expect, it } from "vitest";
import { LoadContext } from "../../../src/serialize/model/codec.js";
import { columnOf, type Column } from "../../../src/serialize/model/sheet.js";
import { imageOf, loadImage } from "../../../src/serialize/world-image.js";
import { coreOf } from "../../../src/world/world.js";
import { attempt, expectError } from "../../support/errors.js";
import { die, forAll, PATIENT, pick, upTo, weighted } from "../../support/property.js";
import { checkedWorld } from "../../support/worlds.js";
import { expectSame, transfer } from "../replicas.js";

function readAll<S>(reader: EventReader<S>) {
  const seen: object[] = [];
  reader.each((event) => void seen.push({ ...event }));
  return seen;
}

function scene(options: { capacity?: number; transient?: boolean } = {}) {
  const world = checkedWorld();
  const hits = new EventQueue(world, "hits", { fields: { n: u8, victim: entity }, ...options });
  const send = (...values: number[]) => values.forEach((n) => hits.send({ n }));
  const read = (reader: EventReader<object>) => readAll(reader).map((e) => (e as { n: number }).n);
  return { world, hits, score: hits.reader("score"), send, read };
}

describe("a restored event queue", () => {
  it("gives each reader what it had unread", () => {
    const { world, hits, score, send, read } = scene();
    send(1);
    const sound = hits.reader("sound");
    send(2);
    const saved = snapshot(world);
    for (let i = 0; i < 2; i++) {
      send(3);
      expect([read(score), read(sound)]).toEqual([
        [1, 2, 3],
        [2, 3],
      ]);
      restore(world, saved);
    }
  });

  it("has nothing for a reader opened since, and keeps nothing for one closed since", () => {
    const { world, hits, score, send, read } = scene({ capacity: 2 });
    send(1, 2);
    const saved = snapshot(world);
    score.close();
    const late = hits.reader("late");
    send(3);
    restore(world, saved);
    expect([score.size, late.size]).toEqual([0, 0]);
    send(4, 5);
    expect([read(score), read(late)]).toEqual([[], [4, 5]]);
  });

  it("gives a closed reader's place to the one that has its name now", () => {
    const { world, hits, score, send, read } = scene();
    send(1);
    const saved = snapshot(world);
    score.close();
    const heir = hits.reader("score");
    restore(world, saved);
    expect([read(score), read(heir)]).toEqual([[], [1]]);
  });

  it("is empty if it was defined since, and is left alone if it is transient", () => {
    const { world, score, send, read } = scene({ transient: true });
    const [saved, sum] = [snapshot(world), checksum(world)];
    const late = new EventQueue(world, "late", { capacity: 1, overflow: "drop-oldest" });
    const reader = late.reader("all");
    for (let i = 0; i < 3; i++) late.send();
    send(1);
    restore(world, saved);
    expect([reader.size, reader.missed, checksum(world)]).toEqual([0, 0, sum]);
    transfer(new World(), world);
    expect(read(score)).toEqual([1]);
    expectError(() => scene({ transient: 1 as never }), "INVALID_ARGUMENT", "transient");
  });

  it("has copies of its objects, and lets go of those that no open reader needs", () => {
    const world = checkedWorld();
    const items = object((): number[] => [], { copy: (list) => [...list] });
    const queue = new EventQueue(world, "loot", { fields: { items } });
    const reader = queue.reader("bag");
    queue.send({ items: [1] });
    const saved = snapshot(world);
    reader.each((event) => void event.items.push(2));
    restore(world, saved);
    expect(readAll(reader)).toEqual([{ items: [1] }]);
    reader.close();
    restore(world, saved);
    expect(coreOf(world).registry.objectColumns[0].column.filter(Boolean)).toEqual([]);
    new EventQueue(world, "raw", { fields: { thing: object(() => ({})) } });
    expectError(() => snapshot(world), "NOT_REWINDABLE", "raw.thing");
  });

  it("costs a snapshot nothing for a burst that has been read", () => {
    const { world, score, send } = scene();
    const { byteLength } = snapshot(world);
    for (let i = 0; i < 1000; i++) send(1);
    score.clear();
    expect(snapshot(world).byteLength).toBe(byteLength);
  });
});

describe("a loaded event queue", () => {
  it("has NONE for a dead target, even if its number is in use again", () => {
    const [a, b] = [scene(), scene()];
    const [gone, alive] = [a.world.spawn(), a.world.spawn()];
    for (const victim of [gone, alive]) a.hits.send({ victim });
    a.world.destroy(gone);
    a.world.spawn();
    transfer(a.world, b.world);
    expect(readAll(b.score)).toMatchObject([{ victim: NONE }, { victim: alive }]);
  });

  it("names a reader that the world lacks, unless that has nothing unread", () => {
    const [a, b] = [scene(), scene({ capacity: 1 })];
    const sound = a.hits.reader("sound");
    a.send(1, 2);
    a.score.clear();
    a.send(3);
    expectError(() => transfer(a.world, b.world), "UNKNOWN_NAME", 'reader "sound"', "hits");
    expect(transfer(a.world, b.world, { ignoreUnknown: true }).dropped).toEqual(["hits.sound"]);
    expect(b.read(b.score)).toEqual([3]);
    sound.clear();
    transfer(a.world, b.world);
    expectSame(a.world, b.world);
  });

  it("refuses more than its capacity, and keeps what it had", () => {
    const [a, b] = [scene(), scene({ capacity: 2 })];
    a.send(1, 2, 3);
    b.send(9);
    expectError(() => transfer(a.world, b.world), "QUEUE_FULL", "hits", "score", "capacity is 2");
    expect(b.read(b.score)).toEqual([9]);
  });

  it("gives a new field its default", () => {
    const [a, world] = [scene(), checkedWorld()];
    const fields = { n: f32, victim: entity, force: f32(2) };
    const score = new EventQueue(world, "hits", { fields }).reader("score");
    a.send(7);
    transfer(a.world, world);
    expect(readAll(score)).toEqual([{ n: 7, victim: NONE, force: 2 }]);
  });

  it.each<[string, string, Column]>([
    ["more unread than there is", "unread", columnOf("u32", [3, 1])],
    ["a fraction missed", "missed", columnOf("f64", [0.5, 0])],
    ["one reader twice", "name", columnOf("str", ["score", "score"])],
    ["a column of the wrong type", "name", columnOf("u8", [1, 2])],
  ])("refuses %s", (_, name, column) => {
    const { world, hits, score, send, read } = scene();
    hits.reader("sound");
    send(1, 2);
    const image = imageOf(coreOf(world), "save");
    const { sheets } = image.sections.find(({ kind }) => kind === "events")!;
    sheets.get("readers")!.columns.set(name, column);
    expectError(() => loadImage(image, new LoadContext(coreOf(world), false)), "CORRUPT_SAVE");
    expect(read(score)).toEqual([1, 2]);
  });
});

describe("random use of an event queue", () => {
  const moves = upTo(30, fc.tuple(weighted({ send: 8, one: 3, all: 1, spawn: 1, kill: 1 }), die));
  const fields = {
    n: f32,
    who: entity,
    text: str,
    mood: enumeration(["calm", "wild"]),
    pair: fixedArray(u8, 2),
    bag: object((): number[] => [], { encode: (bag) => bag }),
  };

  function game(names: string[], drops: boolean, seed: number) {
    const world = new World({ capacity: 100 * seed, seed });
    const overflow = drops ? "drop-oldest" : "throw";
    const queue = new EventQueue(world, "queue", { fields, capacity: 5, overflow });
    const readers = names.map((name) => queue.reader(name));
    readers.sort((a, b) => (a.name < b.name ? -1 : 1));
    function play(list: [string, number][]) {
      const log: unknown[] = [];
      for (const [move, n] of list) {
        const who = world.isAlive(n % 4) ? n % 4 : NONE;
        const mood = pick(["calm", "wild"] as const, n);
        const values = { n, who, mood, text: `${n}`, pair: [n, 1], bag: [n] };
        if (move === "send") log.push("error" in attempt(() => queue.send(values)));
        else if (move === "spawn") world.spawn();
        else if (move === "kill") world.destroy(who);
        else {
          pick(readers, n).each((event) => {
            log.push(structuredClone({ ...event }));
            event.bag.push(0);
            return move === "one" ? STOP : undefined;
          });
        }
        log.push(readers.map(({ size, missed }) => [size, missed]));
        world.check();
      }
      return log;
    }
    return { world, play };
  }

  it("goes on the same after a restore, and after a load into a used world", PATIENT, () => {
    forAll(fc.tuple(moves, moves, moves, fc.boolean()), 100, ([first, then, other, drops]) => {
      const [a, b] = [
        game(["x", "__proto__", "z"], drops, 1),
        game(["z", "x", "__proto__"], drops, 2),
      ];
      a.play(first);
      b.play(other);
      const saved = snapshot(a.world);
      transfer(a.world, b.world);
      expectSame(a.world, b.world);
      const expected = a.play(then);
      expect(b.play(then)).toEqual(expected);
      a.play(other);
      restore(a.world, saved);
      expect(a.play(then)).toEqual(expected);
      expectSame(a.world, b.world);
    });
  });
});
