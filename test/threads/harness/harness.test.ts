import { expect, test } from "vitest";
import { explore } from "./explore.js";
import type { Model } from "./linearizability.js";
import { useThreads } from "./threads.js";

const programs = new URL("sample-programs.ts", import.meta.url);
const sound = useThreads(programs);
const faulty = useThreads(programs, (code) =>
  code.replace(
    "Atomics.compareExchange(counter, 0, seen, seen + 1) === seen",
    "Atomics.store(counter, 0, seen + 1)",
  ),
);
const setUp = () => ({ shared: new Int32Array(new SharedArrayBuffer(4)) });
const model: Model<number> = { initial: 0, apply: (count) => [count + 1, count] };

test("a seed always gives the same history, and seeds differ", async () => {
  const histories = await explore(sound, "count", setUp, { model, length: 20 });
  expect(await explore(sound, "count", setUp, { length: 20 })).toEqual(histories);
  expect(new Set(histories.map((history) => JSON.stringify(history))).size).toBeGreaterThan(1);
});

test.each(["uniform", "bursts", "priority"] as const)(
  "%s finds a planted lost update",
  async (strategy) => {
    await expect(explore(faulty, "count", setUp, { model, strategy, length: 20 })).rejects.toThrow(
      /SEED=\d+.*not linearizable\n.*increment/,
    );
  },
);

test("a spinning thread gives way to the one that it waits for", async () => {
  await explore(sound, "spin", setUp, { schedules: 20 });
});

test("endless spinning is a livelock, and endless sleep a deadlock", async () => {
  await expect(explore(sound, "spin", setUp, { threads: 2, maxSteps: 500 })).rejects.toThrow(
    "livelock",
  );
  await expect(explore(sound, "sleep", setUp)).rejects.toThrow("deadlock");
});
