import { expect, onTestFinished, test, vi } from "vitest";
import { FastPath } from "../../src/containers/common/fast-path.js";
import { PlainPrefabWriter } from "../../src/world/spawn/plain-writer.js";
import { SignatureBlock } from "../../src/world/membership/signature-block.js";
import { Signatures } from "../../src/world/membership/signatures.js";
import { range } from "../support/collections.js";
import { someOf } from "../support/effort.js";
import { judgeMemory, leakOf, TOLERANCE } from "./memory.js";
import { Soak } from "./soak.js";

const worlds = [
  ["a shared", 2],
  ["a plain", 1],
];

test.each(someOf(worlds))(
  "every kind of operation runs on %s world, which stays as its model is",
  async (kind, seed) => {
    const fastPaths = [
      vi.spyOn(SignatureBlock.prototype, "removeEntity"),
      vi.spyOn(PlainPrefabWriter.prototype, "writeRun"),
      vi.spyOn(Signatures.prototype, "dropRun"),
      vi.spyOn(FastPath.prototype, "finishInsert"),
      vi.spyOn(FastPath.prototype, "finishErase"),
    ];
    onTestFinished(() => void vi.restoreAllMocks());
    const soak = await Soak.start(seed);
    expect(soak.game.world.isShared).toBe(kind === "a shared");
    soak.runTo(10_000);
    soak.compare();
    expect(soak.repertoire.all.filter(({ ran }) => ran === 0)).toEqual([]);
    // One careless observer in the game would close these.
    for (const path of fastPaths) expect(path).toHaveBeenCalled();
  },
);

test("a difference is reported with its seed and operation, wherever the run has paused", async () => {
  const failureAfter = async (...pauses: number[]) => {
    const soak = await Soak.start(7);
    soak.game.world.onAdd(soak.game.containers.heap, () => soak.game.Match.score++);
    try {
      for (const count of pauses) soak.runTo(count);
    } catch (error) {
      return error.message;
    }
  };
  const message = await failureAfter(6000);
  expect(message).toMatch(/^Seed 7, operation (\d+) .*score.*\n.*--seed=7 --count=\1$/);
  expect(await failureAfter(10, 500, 6000)).toBe(message);
});

test("memory that keeps growing is not flat, and a warm-up or a spike is", () => {
  const isFlat = (bytesAt) => judgeMemory(range(1, 50).map(bytesAt)).isFlat;
  expect(isFlat((i) => (i * TOLERANCE) / 25)).toBe(false);
  expect(isFlat((i) => Math.min(i, 10) * TOLERANCE)).toBe(true);
  expect(isFlat((i) => (i === 48 ? 9 * TOLERANCE : 0))).toBe(true);
});

test("growth in most rounds is a leak, and growth in one is not", () => {
  expect(leakOf([1000, 2600, 2600, 4300], 100)).toBe(16);
  expect(leakOf([1000, 9000, 9000, 9000], 100)).toBe(0);
});
