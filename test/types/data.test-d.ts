import { entity, enumeration, EventQueue, f32, fixedArray, HashSet, Heap } from "hookwork";
import { resource, str, u64, u8 } from "hookwork";
import { expectTypeOf, test } from "vitest";
import { world } from "./game.js";

const Mood = enumeration(["idle", "chase"]);
const fields = { id: u64, mood: Mood("chase"), tint: fixedArray(u8, 3), speed: f32, foe: entity };

test("64-bit, enumeration and array fields infer their values and columns", () => {
  const Agent = world.component("Agent", fields);
  expectTypeOf(Agent.id).toEqualTypeOf<BigUint64Array>();
  expectTypeOf(Agent.tint).toEqualTypeOf<Uint8Array>();
  expectTypeOf(world.get(1, Agent).mood).toEqualTypeOf<"idle" | "chase">();
  expectTypeOf(new HashSet(world, "a", { key: Agent.id })).toEqualTypeOf<HashSet<bigint>>();
  world.spawn([Agent, { id: 1n, mood: "idle", tint: [1, 2, 3] }]);
  world.set(1, Agent, { tint: new Uint8Array(3) });
  // @ts-expect-error not one of the names
  world.set(1, Agent, { mood: "flee" });
  // @ts-expect-error not one of the names
  void Mood.codes.flee;
  // @ts-expect-error a number is not a bigint
  world.spawn([Agent, { id: 1 }]);
  // @ts-expect-error a priority is a number
  new Heap(world, "b", { priority: Agent.id });
  // @ts-expect-error strings have no fixed size
  fixedArray(str, 2);
});

test("a resource has a property for each field", () => {
  expectTypeOf(resource(world, "Match", fields)).toEqualTypeOf<{
    id: bigint;
    mood: "idle" | "chase";
    tint: Uint8Array;
    speed: number;
    foe: number;
  }>();
  // A plain type is a function, and so has a `length` as a fixed array does.
  expectTypeOf(resource(world, "Plain", { n: f32, text: str, mood: Mood })).toEqualTypeOf<{
    n: number;
    text: string;
    mood: "idle" | "chase";
  }>();
});

test("an event is typed by its queue's fields, and is read-only", () => {
  const queue = new EventQueue(world, "a", { fields });
  queue.reader("r").each((event, scale) => {
    expectTypeOf(event.speed * scale).toEqualTypeOf<number>();
    expectTypeOf(event.tint).toEqualTypeOf<Uint8Array>();
    queue.send(event);
    // @ts-expect-error the view is read-only
    event.speed = 1;
  }, 2);
  // @ts-expect-error a misspelt field
  queue.send({ sped: 1 });
  // @ts-expect-error this queue has no fields
  new EventQueue(world, "b").send({ speed: 1 });
});
