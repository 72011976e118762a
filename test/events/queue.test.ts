import { entity, enumeration, EventQueue, f32, fixedArray, i64, NONE, object } from "hookwork";
import { STOP, str, u8, type EventQueueOptions, type EventReader } from "hookwork";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";
import { boom, expectBoom, expectError } from "../support/errors.js";
import { checkedWorld } from "../support/worlds.js";

const fields = { victim: entity, damage: f32(1) };

function scene(options: EventQueueOptions<typeof fields> = {}) {
  const world = checkedWorld();
  const hits = new EventQueue(world, "hits", { fields, ...options });
  const send = (...damages: number[]) => damages.forEach((damage) => hits.send({ damage }));
  return { world, hits, send, reader: hits.reader("score") };
}

function read(reader: EventReader<typeof fields>) {
  const damages: number[] = [];
  reader.each((hit, out) => out.push(hit.damage), damages);
  return damages;
}

test("each reader sees once, in order, what was sent since it was opened", () => {
  const { hits, send, reader } = scene();
  send(5);
  const late = hits.reader("late");
  send(6);
  hits.send();
  expect([reader.name, reader.size, late.size]).toEqual(["score", 3, 2]);
  expect([read(reader), read(reader), read(late)]).toEqual([[5, 6, 1], [], [6, 1]]);
});

test("an event holds a copy of every type of field, and can be sent on", () => {
  const world = checkedWorld();
  const all = { id: i64, mood: enumeration(["a", "b"]), at: fixedArray(u8, 2), text: str };
  const queue = new EventQueue(world, "all", { fields: { ...all, constructor: u8(4) } });
  const reader = queue.reader("reader");
  const at = [1, 2];
  queue.send({ id: -(2n ** 60n), mood: "b", at, text: "hi" } as never);
  at[0] = 9;
  reader.each((event) => queue.send(event));
  queue.send();
  const seen: string[] = [];
  reader.each((event) => seen.push(Object.values(event).join(" ")));
  expect(seen).toEqual(["-1152921504606846976 b 1,2 hi 4", "0 a 0,0  4"]);
});

test("a callback cannot change what another reader sees", () => {
  const queue = new EventQueue(checkedWorld(), "q", { fields: { n: u8, at: fixedArray(u8, 1) } });
  const readers = [queue.reader("a"), queue.reader("b")];
  queue.send({ at: [1] });
  for (const reader of readers) {
    reader.each((event) => {
      expect(event.at[0]++).toBe(1);
      expect(() => Object.assign(event, { n: 1 })).toThrow(TypeError);
    });
  }
});

test("an entity field reads NONE once its target has died, though the number is reused", () => {
  const { world, hits, reader } = scene();
  const [a, b] = [world.spawn(), world.spawn()];
  for (const victim of [a, b, b]) hits.send({ victim });
  world.destroy(a);
  world.spawn();
  const victims: number[] = [];
  reader.each(({ victim }) => victims.push(victim) && world.destroy(victim));
  expect(victims).toEqual([NONE, b, NONE]);
});

test("a full queue throws, naming the reader that lags, until that reads, clears or closes", () => {
  const { hits, send, reader } = scene({ capacity: 2 });
  const slow = hits.reader("slow");
  for (const catchUp of [() => read(slow), () => slow.clear(), () => slow.close()]) {
    send(1, 2);
    read(reader);
    expectError(() => send(3), "QUEUE_FULL", '"hits"', '"slow"', "drop-oldest");
    expect(reader.size).toBe(0);
    catchUp();
  }
  send(4, 5);
  expect([read(reader), read(slow), hits.reader("slow").size]).toEqual([[4, 5], [], 0]);
});

test("with no reader an event is checked, and dropped", () => {
  const { hits, send, reader } = scene({ capacity: 1 });
  reader.close();
  send(1, 2, 3);
  expectError(() => hits.send({ damage: "1" as never }), "INVALID_VALUE", "hits.damage");
});

test("drop-oldest counts what each reader lost, and leaves the event on show intact", () => {
  const { send, reader } = scene({ capacity: 2, overflow: "drop-oldest" });
  send(1, 2, 3);
  const seen: number[] = [];
  reader.each((hit) => {
    send(4, 5, 6, 7);
    seen.push(hit.damage);
  });
  expect([seen, read(reader), reader.missed]).toEqual([[2], [6, 7], 4]);
});

test("an event counts as seen if its callback throws or returns STOP, and the rest wait", () => {
  const { send, reader } = scene();
  send(1, 2, 3);
  expectBoom(() => reader.each(boom));
  reader.each(() => STOP);
  expect(read(reader)).toEqual([3]);
});

test("a refused event leaves the queue as it was", () => {
  const { world, hits, send, reader } = scene({ capacity: 1, overflow: "drop-oldest" });
  send(5);
  expectError(() => hits.send({ victim: 9 }), "DEAD_ENTITY", "hits.victim");
  expectError(() => hits.send({ damge: 1 } as never), "UNKNOWN_FIELD", "damge", "victim, damage");
  expectError(() => hits.send(null as never), "INVALID_ARGUMENT", '"hits"');
  const sly = Object.defineProperty({}, "damage", { get: () => world.spawn() });
  expectError(() => hits.send(sly), "REENTRANT_CALL");
  expect([read(reader), reader.missed]).toEqual([[5], 0]);
});

test("a factory cannot send, read, clear, close or open", () => {
  const { world, hits, send, reader } = scene();
  send(1);
  const calls = [() => send(2), () => read(reader), () => reader.clear(), () => reader.close()];
  [...calls, () => hits.reader("new")].forEach((call, i) => {
    const Bad = world.component(`Bad${i}`, { value: object<unknown>(call) });
    expectError(() => world.spawn(Bad), "REENTRANT_CALL");
  });
  expect(read(reader)).toEqual([1]);
});

test("reading from a callback ends in an error at 200 deep, with every view intact", () => {
  const { send, reader } = scene({ capacity: 1 });
  let depth = 0;
  const seen: number[] = [];
  const dive = (hit: { damage: number }) => {
    try {
      send(++depth);
      reader.each(dive);
    } finally {
      seen.unshift(hit.damage);
    }
  };
  send(0);
  expectError(() => reader.each(dive), "REENTRANT_CALL", "200 deep");
  expect(seen).toEqual([...Array(200).keys()]);
});

test("an object is let go once every reader has seen it", async () => {
  setFlagsFromString("--expose-gc");
  const collect = runInNewContext("gc") as () => void;
  const queue = new EventQueue(checkedWorld(), "q", { fields: { load: object(() => ({})) } });
  const readers = [queue.reader("a"), queue.reader("b")];
  queue.send();
  const refs: WeakRef<object>[] = [];
  const isKept: boolean[] = [];
  for (const reader of readers) {
    reader.each((event) => refs.push(new WeakRef(event.load)));
    await new Promise((resolve) => setTimeout(resolve));
    collect();
    isKept.push(refs[0].deref() !== undefined);
  }
  expect(isKept).toEqual([true, false]);
});

test("wrong names, options and callbacks are refused", () => {
  const { world, hits, reader } = scene();
  const wrong = [{ capacity: 0 }, { capacity: 2 ** 24 }, { overflow: "drop" }, { size: 1 }, null];
  for (const options of [...wrong, { fields: { x: 1 } }, { fields: [] }]) {
    expectError(() => new EventQueue(world, "bad", options as never), "INVALID_ARGUMENT", "bad");
  }
  new EventQueue(world, "bad").send();
  expectError(() => new EventQueue(world, "hits"), "DUPLICATE_NAME");
  expectError(() => hits.reader("score"), "DUPLICATE_NAME", '"hits"', '"score"');
  expectError(() => hits.reader(""), "INVALID_ARGUMENT");
  expectError(() => reader.each(5 as never), "INVALID_ARGUMENT", "callback");
});
