import { execFileSync, spawnSync } from "node:child_process";
import * as hookwork from "hookwork";
import { defineKernels, Epochs, HazardPointers, MichaelHashSet } from "hookwork/threads";
import { WorkerPool, type KernelView } from "hookwork/threads";
import { afterAll, afterEach, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { expectError } from "../../support/errors.js";
import { createGame, createKernels, play, runTogether } from "./game.js";
import { buildGame, install } from "./package.js";

const kernels = defineKernels(createKernels(false));
let site: ReturnType<typeof install>;

beforeAll(async () => {
  site = install({
    ...(await buildGame()),
    "wrong.js": `import { defineKernels } from "./threads.js"; defineKernels(() => ({ a() {} }));`,
    "broken.js": `throw new Error("no such texture");`,
    "empty.js": "",
    "whole-game.js": `
      import { World } from "./index.js";
      import { defineKernels, WorkerPool } from "./threads.js";
      const kernels = defineKernels(() => ({ a() {} }));
      await WorkerPool.create(new World(), kernels, { url: import.meta.url, bindings: {} });`,
    "twice.js": `
      import { defineKernels } from "./threads.js";
      import { createKernels } from "./game.js";
      import "./kernels.js";
      defineKernels(createKernels(true));`,
    "claims.js": `
      import { defineKernels, MichaelHashSet } from "./threads.js";
      defineKernels(({ tiles }) => {
        const set = MichaelHashSet.attach(tiles);
        return { claim(start, end) { for (let e = start; e < end; e++) set.insert(e % 100, e); } };
      });`,
    "talk.js": `
      import { isMainThread } from "node:worker_threads";
      import { World } from "./index.js";
      import { defineKernels, WorkerPool } from "./threads.js";
      const kernels = defineKernels(({ said }) => {
        if (!isMainThread) console.log("ready");
        return {
          talk(start, end, turn) {
            if (isMainThread) Atomics.wait(said, 0, turn - 1);
            else if (said[0] < turn) {
              for (const word of ["one", "two"]) console.log(word);
              for (const word of ["three", "four"]) console.error(word);
              Atomics.store(said, 0, turn);
              Atomics.notify(said, 0);
              if (turn === 2) process.exit(1);
            }
          },
        };
      });
      if (isMainThread) {
        const world = new World({ shared: true });
        world.spawnMany(1000, world.prefab());
        const bindings = { said: new Int32Array(new SharedArrayBuffer(4)) };
        const options = { url: import.meta.url, bindings, threads: 2, timeout: Infinity };
        const pool = await WorkerPool.create(world, kernels, options);
        console.log("created");
        pool.run("talk", world.query(), 1);
        console.log("ran");
        try {
          pool.run("talk", world.query(), 2);
        } finally {
          process.exit(0);
        }
      }`,
    "main.js": `
      import * as hookwork from "./index.js";
      import { WorkerPool } from "./threads.js";
      import { createGame, runTogether } from "./game.js";
      import { kernels } from "./kernels.js";
      const game = createGame(hookwork);
      const options = { bindings: game.bindings, threads: 2, timeout: Infinity };
      const create = (url) => WorkerPool.create(game.world, kernels, { ...options, url });
      const [closed, open] = await Promise.all([import.meta.resolve("./kernels.js"), "./kernels.js"].map(create));
      for (const pool of [closed, open]) runTogether(game, pool, "look");
      closed.close();
      console.log("done");`,
  });
});
afterAll(() => site.remove());
afterEach(() => void vi.unstubAllGlobals());

async function start(threads: number, options = {}, gameOptions = {}) {
  const game = createGame(hookwork, gameOptions);
  const { world, bindings } = game;
  const all = { url: site.urlOf("kernels.js"), bindings, threads, timeout: Infinity, ...options };
  const pool = await WorkerPool.create(world, kernels, all);
  onTestFinished(() => pool.close());
  const run = (name: string, ...numbers: number[]) => runTogether(game, pool, name, ...numbers);
  return { ...game, game, pool, run };
}

async function checksumWith(threads: number, gameOptions = {}) {
  const { game, pool } = await start(threads, {}, gameOptions);
  return [play(hookwork, game, pool), pool.threads, pool.fallback?.reason];
}

test("searches, stretches, random numbers and commands are the same on any number of threads", async () => {
  const [alone] = await checksumWith(1, { shared: false });
  for (const threads of [1, 2, 4]) {
    expect(await checksumWith(threads)).toEqual([alone, threads, undefined]);
  }
});

test("where it cannot have workers, a pool gives the same result alone, and says why", async () => {
  const [alone] = await checksumWith(1);
  expect(await checksumWith(2, { shared: false })).toEqual([alone, 1, "world-not-shared"]);
  const builtins = vi.spyOn(process, "getBuiltinModule").mockReturnValue(undefined);
  onTestFinished(() => builtins.mockRestore());
  expect(await checksumWith(2)).toEqual([alone, 1, "no-workers"]);
  vi.stubGlobal("SharedArrayBuffer", undefined);
  expect(await checksumWith(2)).toEqual([alone, 1, "not-isolated"]);
});

test("workers get a run's numbers, and resources as they are now", async () => {
  const { world, Wind, Seen, bodies, run } = await start(2);
  Object.assign(Wind, { speed: 0.5, target: 9, mode: "gale" });
  const values = () => new Set([...bodies].map((e) => Seen.value[e]));
  run("weigh", 1.5, 100);
  expect(values()).toEqual(new Set([150 + 0.5 + 9 + 4]));
  world.destroy(9);
  run("weigh", 2, 3);
  expect(values()).toEqual(new Set([6 + 0.5 + 4]));
});

test("runs that follow each other closely each visit every match once", async () => {
  const { pool, bodies, Body, Wind, game } = await start(3, {}, { count: 70 });
  const alone = await start(1, {}, { count: 70 });
  Wind.speed = alone.Wind.speed = 1;
  runTogether(game, pool, "drift", 0);
  for (let i = 0; i < 2000; i++) pool.run("drift", bodies, i % 7);
  for (let i = 0; i < 2000; i++) alone.run("drift", i % 7);
  expect([...Body.x]).toEqual([...alone.Body.x]);
});

test("spawns are numbered in the order of the entities that asked, up to maxCommands", async () => {
  const { Seen, world, run } = await start(3, { maxCommands: 1200 });
  run("twin");
  expect([...Seen.parent.slice(601, 1201)]).toEqual(Array.from({ length: 600 }, (_, i) => i + 1));
  expectError(() => run("twin"), "KERNEL_FAILED", '"twin"', 2400, "maxCommands");
  expect(world.size).toBe(1200);
});

test("a kernel that throws fails with its earliest error, applies nothing, and leaves the pool working", async () => {
  const { world, run } = await start(2);
  expectError(() => run("fail", 345), "KERNEL_FAILED", '"fail"', "RangeError: no 345", "game.js");
  expectError(() => run("failInWorker"), "KERNEL_FAILED", '"failInWorker"', "Body.name");
  expect(world.size).toBe(600);
  run("fail", Infinity);
  expect(world.size).toBe(0);
});

test.each([
  ["hang", 50, "50 ms"],
  ["die", Infinity, "died"],
])("a worker told to %s is an error that names the kernel", async (name, timeout, mention) => {
  const { pool, run, world } = await start(2, { timeout });
  expectError(() => run(name), "KERNEL_TIMEOUT", `"${name}"`, mention);
  expect(pool.isClosed).toBe(true);
  expectError(() => run("look"), "KERNEL_FAILED", "closed");
  world.destroy(1);
  world.check();
});

test.each([
  ["wrong.js", 'It has the kernels ["a"]'],
  ["broken.js", "no such texture"],
  ["empty.js", "It ended."],
  ["whole-game.js", "a module of their own"],
  ["twice.js", "more than once"],
  ["absent.js", "Cannot find module"],
])("a pool does not start on %s", async (name, mention) => {
  await expect(start(2, { url: site.urlOf(name) })).rejects.toMatchObject({
    code: "KERNEL_FAILED",
    message: expect.stringContaining(mention),
  });
});

/** Has a new pool claim tiles in a set, closes it, and returns how many threads it had. */
async function claimTiles(tiles: MichaelHashSet, threads?: number) {
  const { world, bodies } = createGame(hookwork);
  const claims = defineKernels((view: KernelView<{ tiles: typeof tiles }>) => {
    const set = MichaelHashSet.attach(view.tiles);
    return {
      claim(start, end) {
        for (let e = start; e < end; e++) set.insert(e % 100, e);
      },
    };
  });
  const options = { url: site.urlOf("claims.js"), bindings: { tiles }, timeout: Infinity };
  const pool = await WorkerPool.create(world, claims, { ...options, threads });
  onTestFinished(() => pool.close());
  tiles.clear();
  pool.run("claim", bodies);
  pool.close();
  expect(tiles.size).toBe(100);
  tiles.check();
  return pool.threads;
}

test.each([Epochs, HazardPointers])(
  "kernels attach to a bound container, and a pool that ends gives back their slots: %o",
  async (Reclaimer) => {
    const tiles = new MichaelHashSet({ capacity: 200, reclaimer: new Reclaimer({ threads: 2 }) });
    await claimTiles(tiles, 2);
    await expect(claimTiles(tiles, 3)).rejects.toThrow("thread slots");
    await claimTiles(tiles, 2);
  },
);

test("by default, a pool has no more threads than a bound container has slots", async () => {
  const reclaimer = new Epochs({ threads: 1 });
  expect(await claimTiles(new MichaelHashSet({ capacity: 200, reclaimer }))).toBe(1);
});

test("what a worker prints is out when the call ends, though it dies or the program exits", () => {
  const options = { cwd: site.folder, timeout: 50_000, encoding: "utf8" } as const;
  expect(spawnSync(process.execPath, ["talk.js"], options)).toMatchObject({
    stdout: "ready\ncreated\none\ntwo\nran\none\ntwo\n",
    stderr: "three\nfour\nthree\nfour\n",
  });
});

test("Node exits, whether a pool is closed or forgotten, and even if its program was given as text", () => {
  // Workers inherit the first of these flags, and may not be given the second.
  const flags = ["--input-type=module", "--max-old-space-size=500", "-e", 'import "./main.js"'];
  const output = execFileSync(process.execPath, flags, { cwd: site.folder, timeout: 50_000 });
  expect(String(output)).toBe("done\n");
});
