import { checksum, CustomContainer, Graph, Hook, List, load, loadJSON, Relation } from "hookwork";
import { restore, save, saveJSON, snapshot, type World } from "hookwork";
import { Recorder } from "hookwork/overlay";
import { describe, expect, test } from "vitest";
import { dataFor, defineData, KINDS } from "../../support/kinds.js";
import { recorded } from "./recorded.js";

interface Subject {
  name: string;
  /** Defines a container tagged "subject", and returns a way to spawn a member of it. */
  define(world: World, transient?: boolean): () => number;
}

const SUBJECTS: Subject[] = [
  ...KINDS.map((kind): Subject => ({
    name: kind.name,
    define(world, transient = false) {
      const Data = defineData(world);
      let serial = 0;
      const rewind = kind.name.startsWith("Custom") ? { rewind: "rebuild" } : {};
      kind.create(world, "subject", Data, { where: [Data], transient, ...rewind });
      return () => world.spawn([Data, dataFor(++serial)]);
    },
  })),
  ...[Relation, Graph].map((Kind): Subject => ({
    name: Kind.name,
    define(world, transient = false) {
      const subject = new Kind(world, "subject", { transient });
      const target = world.spawn();
      return () => world.spawn(subject.to(target));
    },
  })),
];

const countsIn = (recorder: Recorder) =>
  recorder.frames().map(({ containers: [{ size, links, unlinks }] }) => [size, links, unlinks]);

describe.each(SUBJECTS)("$name", (subject) => {
  test("has its size, links and unlinks counted in each frame", () => {
    const { world, recorder, step, report } = recorded({ capacity: 8 });
    const spawn = subject.define(world);
    const members: number[] = [];
    const model: number[][] = [];
    for (let frame = 0; frame < 20; frame++) {
      const links = Math.floor(6 * world.random());
      for (let i = 0; i < links; i++) members.push(spawn());
      const gone = members.splice(0, Math.floor(4 * world.random()));
      gone.forEach((e) => world.destroy(e));
      model.push([members.length, links, gone.length]);
      step();
    }
    const kept = model.slice(-8);
    const mean = (i: number) => kept.reduce((sum, row) => sum + row[i], 0) / 8;
    expect(countsIn(recorder)).toEqual(kept);
    const { kind, ...rest } = report("subject");
    expect(subject.name.split(" ")).toContain(kind);
    expect(rest).toMatchObject({
      size: members.length,
      links: mean(1),
      unlinks: mean(2),
      hint: undefined,
    });
  });

  test.each([false, true])(
    "counts nothing for a restore or a load (transient: %s)",
    (transient) => {
      const { world, recorder, step } = recorded();
      const spawn = subject.define(world, transient);
      const first = [spawn(), spawn(), spawn()];
      const [saved, file, scene] = [snapshot(world), save(world), saveJSON(world)];
      step();
      world.destroy(first[0]);
      restore(world, saved);
      step();
      spawn();
      load(world, file);
      step();
      loadJSON(world, scene);
      step();
      expect(countsIn(recorder).map((row) => row.slice(1))).toEqual([
        [3, 0],
        [0, 1],
        [1, 0],
        [0, 0],
      ]);
    },
  );

  test("has bytes that grow with use, and is unchanged by being looked at", () => {
    const { world, report } = recorded();
    const spawn = subject.define(world);
    spawn();
    const small = report("subject").bytes;
    for (let i = 0; i < 200; i++) spawn();
    const [before, saved] = [checksum(world), snapshot(world)];
    expect(report("subject").bytes).toBeGreaterThan(small);
    expect(checksum(world)).toBe(before);
    spawn();
    report("subject");
    restore(world, saved);
    world.check();
    expect(checksum(world)).toBe(before);
  });
});

test("a list's bytes are two links and a bit for each entity, and a hook's are shared out", () => {
  const { world, report } = recorded();
  const hook = new Hook(world, "state");
  for (const tag of ["idle", "busy"]) new List(world, tag, { hook });
  new List(world, "alone");
  world.spawnMany(4000, world.prefab());
  expect(report("alone").bytes / 4000).toBeCloseTo(8 + 1 / 8, 1);
  // A shared hook also has 4 bytes to say which container an entity is in.
  expect(report("idle").bytes / 4000).toBeCloseTo((8 + 4) / 2 + 1 / 8, 1);
});

test("a move between containers counts in both, and one within a container in neither", () => {
  const { world, recorder, step } = recorded();
  const hook = new Hook(world, "state");
  const [idle, busy] = ["idle", "busy"].map((tag) => new List(world, tag, { hook }));
  const [a, b] = [world.spawn(idle), world.spawn(idle)];
  step();
  idle.pushBack(a);
  busy.insert(b);
  step();
  expect(recorder.frames()[1].containers).toEqual([
    { tag: "idle", size: 1, links: 0, unlinks: 1 },
    { tag: "busy", size: 1, links: 1, unlinks: 0 },
  ]);
});

test("links from before it began, or during a pause, are in no frame", () => {
  const { world, now, step } = recorded();
  const list = new List(world, "list");
  world.spawn(list);
  const recorder = new Recorder(world, { now });
  step();
  recorder.pause();
  world.spawn(list);
  recorder.resume();
  step();
  expect(countsIn(recorder)).toEqual([
    [1, 0, 0],
    [2, 0, 0],
  ]);
});

test("a container that comes late is averaged over its own frames", () => {
  const { world, recorder, step, report } = recorded();
  step(3);
  world.spawn(new List(world, "late"));
  expect(report("late")).toMatchObject({ size: 1, links: 0 });
  step(2);
  expect(recorder.frames().map(({ containers }) => containers.length)).toEqual([0, 0, 0, 1, 1]);
  expect(report("late").links).toBe(0.5);
});

test("a report calls none of a custom container's code", () => {
  const { world, report } = recorded();
  let calls = 0;
  const call = () => calls++;
  const structure = { link: call, unlink: call, save: call, load: call };
  world.spawn(new CustomContainer(world, "own", { structure }));
  calls = 0;
  expect(report("own")).toMatchObject({ size: 1, health: undefined });
  expect(calls).toBe(0);
});
