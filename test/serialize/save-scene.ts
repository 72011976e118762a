import { i16, i32, i8, List, onRestore, u16, u32, u64, u8 } from "hookwork";
import { bool, entity, enumeration, f32, f64, fixedArray, i64, object, str } from "hookwork";
import { checksum, resource, save, World, type WorldOptions } from "hookwork";
import { expect, onTestFinished } from "vitest";
import { xxHash32 } from "../../src/serialize/binary/xxhash.js";

export const plainData = () => object((): unknown => null, { encode: (value) => value });

export const everyType = () => ({
  ...{ i8, u8, i16, u16, i32, u32, f32, f64, i64, u64, bool, str, entity },
  mood: enumeration(["calm", "angry"]),
  triple: fixedArray(i16, 3),
  pair: fixedArray(i64, 2),
  flags: fixedArray(bool, 2),
  data: plainData(),
});

/** A world with some of each basic kind of definition, defined in either order. */
export function basics(options: WorldOptions = {}, isReversed = false) {
  const world = new World({ capacity: 200, ...options });
  const early = isReversed ? world.component("Tag") : undefined;
  // These take the others past the first page of the signatures.
  for (let i = 0; isReversed && i < 32; i++) world.component(`Spare${i}`);
  const All = world.component("All", everyType());
  const Position = world.component("Position", { x: f32, y: f64 });
  const Tag = early ?? world.component("Tag");
  const Match = resource(world, "Match", everyType());
  const queue = new List(world, "queue");
  const slow = world.system("slow", (dt) => (Match.f64 += dt * world.random()), { every: 3 });
  return { world, All, Position, Tag, Match, queue, slow };
}

/** The same with some entities, holes among them, and a past. */
export function populated(count = 12) {
  const scene = basics({ seed: 5 });
  const { world, All, Position, Tag, Match, queue } = scene;
  for (let i = 1; i <= count; i++) world.spawn([Position, { x: i, y: -i }]);
  for (const e of [7, 2, 5]) {
    world.add(e, All, { entity: 1, str: `é${e}`, mood: "angry", data: { a: [e, 0.5, -3n, "x"] } });
    world.add(e, Tag);
    queue.insert(e);
  }
  world.destroy(3);
  Match.entity = 4;
  world.step(0.25);
  world.step(0.25);
  return scene;
}

/** Gives altered bytes the length and the checksum that make them look sound. */
export function mend(bytes: Uint8Array) {
  if (bytes.length < 24) return bytes;
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  view.setUint32(16, bytes.length, true);
  view.setUint32(12, xxHash32(bytes.subarray(16)), true);
  return bytes;
}

/** Expects the world to be, when the test ends, exactly as it is now, and to have heard nothing. */
export function expectUntouched(world: World) {
  const [bytes, sum] = [save(world), checksum(world)];
  let restores = 0;
  onRestore(world, () => restores++);
  onTestFinished(() => {
    world.check();
    expect([save(world), checksum(world), restores]).toEqual([bytes, sum, 0]);
  });
}
