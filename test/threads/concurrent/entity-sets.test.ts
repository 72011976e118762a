import { setTimeout as sleep } from "node:timers/promises";
import { expect, it, vi } from "vitest";
import { load, restore, save, snapshot, World } from "../../../src/index.js";
import { Epochs, HazardPointers, SplitListMap } from "../../../src/threads/index.js";
import { boom, expectBoom } from "../../support/errors.js";
import { STOP } from "./entity-programs.js";
import { scaled } from "../../support/effort.js";
import { useThreads } from "../harness/threads.js";
import { describeEachKind, KINDS } from "./kinds.js";

const workers = useThreads(new URL("entity-programs.ts", import.meta.url));
const coded = (code: string): unknown => expect.objectContaining({ code });

describeEachKind((setUp, kind) => {
  const start = () => {
    const world = new World({ capacity: 8 });
    const [a, b] = [world.spawn(), world.spawn()];
    const { set, disposed } = setUp({ world, timeout: 5 });
    set.insert(10, a);
    set.insert(20, b);
    return { world, set, disposed, a, b };
  };

  it("loses a destroyed entity at once, and disposes of it before its number is free", () => {
    const { world, set, disposed, a } = start();
    world.system("destroy", () => {
      world.destroy(a);
      expect([set.has(10), set.size, world.spawn()]).toEqual([false, 1, 3]);
      expect(() => set.insert(10, a)).toThrow(coded("DEAD_ENTITY"));
    });
    world.step(1);
    expect(disposed).toEqual([a]);
    expect(set.insert(30, world.spawn())).toBe(a);
    world.clear();
    expect(set.size).toBe(0);
    set.check();
  });

  it("keeps an entity under one key, and refuses numbers that are not in use", () => {
    const { set, a, b } = start();
    expect(() => set.insert(11, a)).toThrow(coded("ALREADY_LINKED"));
    for (const e of [3, 99]) expect(() => set.insert(1, e)).toThrow(coded("DEAD_ENTITY"));
    set.erase(10);
    expect(set.update(20, a)).toBe("changed");
    expect(set.insert(21, b)).toBe(b);
  });

  it.each(["DEADLOCK", "LOCK_TIMEOUT"])("reports %s, and does not reuse a held number", (code) => {
    const { world, set, a } = start();
    const other = kind.attach(set.description as never, { dispose: () => undefined });
    const held = (code === "DEADLOCK" ? set : other).extract(10);
    world.system("destroy", () => world.destroy(a));
    expect(() => {
      world.step(1);
    }).toThrow(coded(code));
    expect(() => world.spawn()).toThrow(coded(code));
    world.check();
    world.step(1);
    held?.release();
    expect(world.spawn()).toBe(a);
  });

  it("loses the entities of a spawn that fails", () => {
    const { world, set } = start();
    expect(() => {
      world.spawnMany(1, world.prefab(), (e) => {
        set.insert(30, e);
        throw new Error("failed");
      });
    }).toThrow("failed");
    expect([set.has(30), world.spawn()]).toEqual([false, 3]);
  });

  it.each(["restore", "load"])("is cleared by a %s, and then takes those alive", (how) => {
    const { world, set, disposed, a, b } = start();
    const [saved, bytes] = [snapshot(world), save(world)];
    const c = world.spawn();
    world.destroy(a);
    if (how === "load") load(world, bytes);
    else restore(world, saved);
    expect([set.size, disposed]).toEqual([0, [a, b]]);
    expect(set.insert(1, a)).toBe(a);
    expect(() => set.insert(2, c)).toThrow(coded("DEAD_ENTITY"));
    world.check();
  });

  it("lets go of the world when it is detached", () => {
    const { world, set, disposed, a } = start();
    set.detach();
    expect([disposed.length, world.destroy(a), world.spawn()]).toEqual([2, true, a]);
  });

  it("takes no entity that is spawned after it is detached, from any thread", () => {
    const { world, set } = start();
    const other = kind.attach(set.description as never, { dispose: () => undefined });
    set.detach();
    expect(() => other.insert(30, world.spawn())).toThrow(coded("DEAD_ENTITY"));
  });

  it("is detached even if its disposer throws", () => {
    const world = new World({ capacity: 16 });
    const dispose = vi.fn(boom);
    const { set } = setUp({ world, dispose, timeout: 5 });
    world.spawnMany(12, world.prefab(), (e) => void set.insert(e, e));
    expectBoom(() => set.detach());
    expect([dispose.mock.calls.length, set.size]).toEqual([12, 0]);
    expect(() => set.has(1)).toThrow("detached");
  });
});

const races = KINDS.flatMap((kind) =>
  [Epochs, HazardPointers].map(
    (Reclaimer) => [kind.name, Reclaimer.name, kind, Reclaimer] as const,
  ),
);

it.each(races)(
  "%s with %s loses entities as others insert them",
  async (_kind, _by, kind, Reclaimer) => {
    const world = new World({ capacity: 4 });
    const reclaimer = new Reclaimer();
    const set = kind.create({ world, capacity: 64, reclaimer, timeout: 60_000 });
    const words = new Int32Array(new SharedArrayBuffer(20));
    world.spawnMany(4, world.prefab());
    const running = workers.run("meddle", { description: set.description, words }, 2);
    try {
      for (let i = 0; i < scaled(16); i++) {
        while (set.size === 0) await Promise.race([running, sleep(1)]);
        const e = 1 + (i % 4);
        world.destroy(e);
        Atomics.add(words, e, 1);
        for (let key = 0; key < 5; key++) expect(set.find(key)).not.toBe(e);
        expect(world.spawn()).toBe(e);
      }
    } finally {
      Atomics.store(words, STOP, 1);
    }
    expect(await running).toEqual([0, 0]);
    set.check();
  },
);

it("a map has no option `world`", () => {
  const options = { capacity: 1, fields: {}, world: new World() };
  expect(() => new SplitListMap(options)).toThrow('not "world"');
});
