import {
  checksum,
  entity,
  enumeration,
  f32,
  fixedArray,
  i64,
  List,
  load,
  loadJSON,
} from "hookwork";
import { restore, save, saveJSON, snapshot, SpatialHash, u8, World } from "hookwork";
import { expect, onTestFinished, test, vi } from "vitest";
import { expectError } from "../support/errors.js";

function build(shared: boolean, count: number) {
  const world = new World({ capacity: 100, shared });
  const Body = world.component("Body", {
    ...{ x: f32, y: f32, id: i64, friend: entity },
    ...{ mood: enumeration(["calm", "cross"]), slots: fixedArray(u8, 3) },
  });
  const list = new List(world, "list");
  const grid = new SpatialHash(world, "grid", { position: [Body.x, Body.y], cellSize: 2 });
  for (let i = 0; i < count; i++) {
    const values = { x: i / 3, id: BigInt(i), friend: i, mood: "cross", slots: [i, 1, 2] } as const;
    world.spawn([Body, values], list, grid);
  }
  const columns = Object.values(Body) as Uint8Array[];
  return { world, kinds: new Set(columns.map(({ buffer }) => buffer.constructor.name)) };
}

test("only a shared world has its columns in shared memory", () => {
  const [plain, shared] = [build(false, 0), build(true, 0)];
  expect([plain.world.isShared, ...plain.kinds]).toEqual([false, "ArrayBuffer"]);
  expect([shared.world.isShared, ...shared.kinds]).toEqual([true, "SharedArrayBuffer"]);
  expectError(() => new World({ shared: 1 as never }), "INVALID_ARGUMENT", "shared");
});

test("without shared memory, a shared world is an ordinary one", () => {
  vi.stubGlobal("SharedArrayBuffer", undefined);
  onTestFinished(() => void vi.unstubAllGlobals());
  const { world, kinds } = build(true, 5);
  expect([world.isShared, ...kinds]).toEqual([false, "ArrayBuffer"]);
});

test("snapshots, saves and scenes do not depend on whether a world is shared", () => {
  const [plain, shared] = [build(false, 40).world, build(true, 40).world];
  const before = snapshot(shared);
  shared.destroy(7);
  restore(shared, before);
  expect(save(shared)).toEqual(save(plain));
  expect(saveJSON(shared)).toBe(saveJSON(plain));
  const [loaded, read] = [build(true, 3).world, build(true, 0).world];
  load(loaded, save(plain));
  loadJSON(read, saveJSON(plain));
  for (const world of [shared, loaded, read]) {
    world.check();
    expect(checksum(world)).toBe(checksum(plain));
  }
});
