import { runInNewContext } from "node:vm";
import { f32, load, save, World } from "hookwork";
import { describe, expect, it, vi } from "vitest";
import { decodeImage, encodeImage } from "../../../src/serialize/binary/file.js";
import { xxHash32 } from "../../../src/serialize/binary/xxhash.js";
import { range } from "../../support/collections.js";
import { expectError } from "../../support/errors.js";
import { spawnSome } from "../../support/worlds.js";
import { expectSame } from "../replicas.js";
import { basics, expectUntouched, mend, populated } from "../save-scene.js";

const HEADER = [0x89, 72, 75, 87, 13, 10, 26, 10, 1, ...Array<number>(15).fill(0)];
const HUGE = [0xff, 0xff, 0xff, 0xff, 0x0f];
const text = (ascii: string) => [0, ascii.length, ...Buffer.from(ascii)];
const fileOf = (...body: number[]) => mend(Uint8Array.from([...HEADER, ...body]));
const withSheet = (...sheet: number[]) =>
  fileOf(1, ...text("world"), ...text(""), 1, ...text("x"), 1, ...sheet);

describe("the format", () => {
  it("is checked by XXH32", () => {
    const samples = ["", "a", "abc", "Nobody inspects the spammish repetition"];
    const hashes = [0x02cc5d05, 0x550d7456, 0x32d153ff, 0xe2293b2f];
    expect(samples.map((sample) => xxHash32(Buffer.from(sample)))).toEqual(hashes);
  });

  it("can be written by hand from its description", () => {
    const world = new World();
    const P = world.component("P", { x: f32 });
    const start = [2, ...text("world"), ...text(""), 1, ...text("entities")];
    const living = [1, 2, 2, 1, 0, 0, 0, 0b1010, 0, 0, 0, 0];
    const section = [...text("component"), ...text("P"), 1, ...text("values"), 1, 1, 1];
    const holders = [0, 3, 0, 0, 0];
    const columns = [1, ...text("x"), ...text("f32"), 1, 0, 0, 0, 0, 0xc0, 0x3f];
    load(world, fileOf(...start, ...living, ...section, ...holders, ...columns));
    expect([[...world.query()], [...world.query(P)], P.x[3]]).toEqual([[1, 3], [3], 1.5]);
  });

  it("takes little more than the values, at any capacity", () => {
    const [small, large] = [10_000, 1_000_000].map((capacity) => {
      const world = new World({ capacity });
      spawnSome(world, 10_000, world.component("Position", { x: f32, y: f32 }));
      return save(world);
    });
    expect(Buffer.compare(small, large)).toBe(0);
    expect(small.length).toBeLessThan(83_000);
  });

  it("is written the same in memory that is reused, if it fits there", () => {
    const { world } = populated();
    const bytes = save(world);
    const [roomy, tight] = [9000, 90].map((length) => new Uint8Array(length).fill(7).subarray(1));
    const [inside, apart] = [roomy, tight].map((reuse) => save(world, { reuse }));
    expect([inside, apart]).toEqual([bytes, bytes]);
    expect([inside.buffer === roomy.buffer, roomy[bytes.length], tight[0]]).toEqual([true, 7, 7]);
    expectError(() => save(world, { reuse: roomy.buffer as never }), "INVALID_ARGUMENT", "reuse");
  });
});

describe("the reader", () => {
  it("takes bytes however they are held, and neither keeps nor changes them", () => {
    const { world } = populated();
    const bytes = save(world);
    const foreign = runInNewContext("Uint8Array.from(bytes)", { bytes }) as Uint8Array<ArrayBuffer>;
    const shifted = [0, 1, 2, 4].map((by) => Buffer.from([...Array(by), ...bytes]).subarray(by));
    for (const source of [...shifted, bytes.slice().buffer, foreign.slice(), foreign.buffer]) {
      const other = basics().world;
      load(other, source);
      const view = ArrayBuffer.isView(source) ? source : new Uint8Array(source);
      expect(Buffer.compare(view, bytes)).toBe(0);
      view.fill(0xff);
      expectSame(world, other);
    }
  });

  it("is not misled by a migration that saves over the bytes", () => {
    const world = new World();
    const P = world.component("P", { x: f32 });
    const e = world.spawn([P, { x: 1 }]);
    const reuse = new Uint8Array(1000);
    const bytes = save(world, { reuse });
    P.x[e] = 2;
    load(world, bytes, { migrate: () => save(world, { reuse }) });
    expect(P.x[e]).toBe(1);
  });

  it("tells truncated, altered, foreign and newer files apart", () => {
    const { world } = populated();
    const bytes = save(world);
    const reading = (source: unknown) => () => load(world, source as Uint8Array);
    expectUntouched(world);
    for (let at = 0; at < bytes.length; at += at < 30 ? 1 : 13) {
      expectError(reading(bytes.subarray(0, at)), "CORRUPT_SAVE", "truncated");
      const altered = bytes.map((byte, i) => (i === at ? byte ^ 2 : byte));
      expectError(
        reading(altered),
        at < 8 ? "NOT_A_SAVE" : at < 12 ? "NEWER_SAVE" : "CORRUPT_SAVE",
      );
    }
    expectError(reading(Uint8Array.of(...bytes, 0)), "CORRUPT_SAVE", "altered");
    expectError(reading(Buffer.from('{ "hookwork": 1 }')), "NOT_A_SAVE", "loadJSON");
    for (const wrong of ["text", undefined, [...bytes], new Float32Array(9)]) {
      expectError(reading(wrong), "INVALID_ARGUMENT", "Uint8Array");
    }
    structuredClone(bytes, { transfer: [bytes.buffer] });
    expectError(reading(bytes), "CORRUPT_SAVE", "0 bytes");
  });

  it.each<[string, Uint8Array]>([
    ["sections", fileOf(...HUGE)],
    ["letters", fileOf(1, 0, ...HUGE)],
    ["rows with no columns", withSheet(...HUGE, 0, 0)],
    ["listed entities", withSheet(...HUGE, 1, 0)],
    ["words of a bitset", withSheet(1, 2, ...HUGE)],
    ["numbers", withSheet(...HUGE, 0, 1, ...text("v"), ...text("f64"), ...HUGE)],
    ["strings", withSheet(...HUGE, 0, 1, ...text("v"), ...text("str"))],
    ["items", withSheet(1, 0, 1, ...text("v"), ...text("data"), 8, ...HUGE)],
  ])("refuses a short file that claims billions of %s", (_, bytes) => {
    expectError(() => load(new World(), bytes), "CORRUPT_SAVE", "claims more");
  });

  it("refuses a short file that repeats one long name", () => {
    const kind = "k".repeat(5000);
    const sections = range(0, 500).map((i) => ({ kind, name: String(i), sheets: new Map() }));
    const bytes = encodeImage({ version: 0, sections });
    expectError(() => load(new World(), bytes), "CORRUPT_SAVE", "repeats a long name");
  });

  it("parses a long bigint once, however often it is repeated", () => {
    const digits = text("f".repeat(100));
    const bytes = withSheet(3, 0, 1, ...text("v"), ...text("data"), 6, ...digits, 6, 6, 6, 6);
    const parse = vi.spyOn(globalThis, "BigInt");
    const column = decodeImage(bytes).sections[0].sheets.get("x")?.columns.get("v");
    const calls = parse.mock.calls.length;
    parse.mockRestore();
    expect([column?.values, calls]).toEqual([Array(3).fill(2n ** 400n - 1n), 1]);
  });

  it("refuses data that is nested without end", () => {
    const nest = Array.from({ length: 20_000 }, (_, i) => (i % 2 === 0 ? 8 : 1));
    const bytes = withSheet(1, 0, 1, ...text("v"), ...text("data"), ...nest, 0);
    expectError(() => load(new World(), bytes), "CORRUPT_SAVE", "deep");
  });
});
