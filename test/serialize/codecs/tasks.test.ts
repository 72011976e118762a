import fc from "fast-check";
import { checksum, NONE, onRestore, restore, snapshot, TaskFlags, TaskMutex } from "hookwork";
import { f32, Tasks, World, type Task, type TaskContext, type TasksOptions } from "hookwork";
import { describe, expect, it } from "vitest";
import { LoadContext } from "../../../src/serialize/model/codec.js";
import { columnOf, type Column } from "../../../src/serialize/model/sheet.js";
import { imageOf, loadImage } from "../../../src/serialize/world-image.js";
import { coreOf } from "../../../src/world/world.js";
import { boom, expectBoom, expectError } from "../../support/errors.js";
import { die, forAll, PATIENT, pick, upTo, weighted } from "../../support/property.js";
import { checkedWorld } from "../../support/worlds.js";
import { awaiting, doze, guarded, holding, sceneIn } from "../../tasks/scene.js";
import { expectSame, transfer } from "../replicas.js";

const RESTART = { rewind: "restart" } as const;
const COSMETIC = { rewind: "cosmetic" } as const;

function scene(options?: TasksOptions) {
  const world = checkedWorld();
  const Health = world.component("Health", { points: f32(100) });
  return sceneIn({ world, Health, Frozen: world.component("Frozen") }, options);
}

function liveIn(tasks: Tasks) {
  const live: Task[] = [];
  tasks.each((task) => void live.push(task));
  return live;
}

describe("a task with no rewind option", () => {
  it("is named by snapshot and save for as long as it is live, and is not hashed", () => {
    const { world, start } = scene();
    const sum = checksum(world);
    const task = start(doze);
    expectError(() => snapshot(world), "NOT_REWINDABLE", '"doze" of entity 1', "rewind");
    expectError(() => transfer(world, world), "NOT_SAVEABLE", '"doze" of entity 1');
    expect(checksum(world)).toBe(sum);
    task.cancel();
    snapshot(world);
  });

  it("is cancelled by a restore while the old data is there, and lets go of its mutex", () => {
    const { world, Health, hero, door, start, step, log } = scene();
    const saved = snapshot(world);
    const tasks = [start(guarded(() => log.push(Health.points[hero]))), start(holding(door))];
    step();
    Health.points[hero] = 5;
    restore(world, saved);
    expect(tasks.map((task) => task.state)).toEqual(["cancelled", "cancelled"]);
    expect([log, door.owner]).toEqual([[5], undefined]);
  });
});

it("refuses a bad rewind or scripts option, and changes nothing", () => {
  const { world, tasks } = scene();
  expectError(
    () => tasks.start(NONE, doze, { rewind: "x" as never }),
    "INVALID_ARGUMENT",
    "rewind",
  );
  for (const scripts of [null, [doze], new Map(), { doze: 1 }]) {
    expectError(() => new Tasks(world, "more", { scripts } as never), "INVALID_ARGUMENT", "cript");
  }
  new Tasks(world, "more");
});

describe("a restarting task", () => {
  it("comes back as it was set, before onRestore, even if it has ended since", () => {
    const { world, tasks, hero, step, log } = scene();
    const first = tasks.start(hero, doze, { ...RESTART, name: "first" });
    tasks.start(hero, doze, { ...RESTART, priority: 2 }).detach();
    first.priority = 7;
    first.flags.raise(2 ** 31);
    first.suspend();
    step();
    const [saved, sum] = [snapshot(world), checksum(world)];
    world.destroy(hero);
    tasks.start(NONE, doze, RESTART);
    onRestore(world, () => log.push(tasks.size));
    restore(world, saved);
    expect(
      liveIn(tasks).map((t) => [t.name, t.entity, t.priority, t.flags.value, t.state]),
    ).toEqual([
      ["first", hero, 7, 2 ** 31, "suspended"],
      ["doze", NONE, 2, 0, "ready"],
    ]);
    expect([log, checksum(world)]).toEqual([[2], sum]);
    world.destroy(hero);
    expect(tasks.size).toBe(1);
  });

  it("gets a fresh copy of an arg that is plain data, and any other arg itself", () => {
    const { world, tasks, Frozen, step, log } = scene();
    function* count(_: TaskContext, arg: { left: number[] }) {
      for (;;) yield void log.push(arg.left[0]--);
    }
    tasks.start(NONE, count, { ...RESTART, arg: { left: [3] } });
    const cycle: unknown[] = [];
    cycle.push(cycle, cycle);
    const [args, seen] = [[Frozen, cycle, { world }], new Set()];
    for (const arg of args) {
      tasks.start(NONE, (self, given) => (seen.add(given), doze(self)), { ...RESTART, arg });
    }
    step();
    const saved = snapshot(world);
    for (let i = 0; i < 2; i++) {
      step();
      restore(world, saved);
    }
    step();
    expect([log, seen.size]).toEqual([[3, 2, 2, 2], 3]);
    expect(checksum(world)).toBeTypeOf("number");
  });

  it("counts in the checksum", () => {
    const { world, tasks } = scene();
    const sums = [checksum(world)];
    const task = tasks.start(NONE, doze, RESTART);
    for (const change of [() => 0, () => task.suspend(), () => task.flags.raise(1)]) {
      change();
      sums.push(checksum(world));
    }
    expect(new Set(sums).size).toBe(4);
  });

  it("is saved only with a listed script and a plain arg", () => {
    const { world, tasks, hero, alarm } = scene({ scripts: { doze } });
    const stray = tasks.start(hero, holding(), RESTART);
    expectError(() => transfer(world, world), "NOT_SAVEABLE", '"holder" of entity 1', "scripts");
    stray.kill();
    tasks.start(hero, doze, { ...RESTART, arg: { alarm } });
    expectError(() => transfer(world, world), "NOT_SAVEABLE", '"doze" of entity 1', "arg");
  });

  it("is loaded by the name of its script, which the world must know", () => {
    const a = scene({ scripts: { nap: doze, rest: doze } });
    const [b, c] = [scene(), scene({ scripts: { nap: doze } })];
    a.tasks.start(a.hero, doze, RESTART);
    expectError(() => transfer(a.world, b.world), "UNKNOWN_NAME", 'script "nap" of Tasks "tasks"');
    expect(transfer(a.world, b.world, { ignoreUnknown: true }).dropped).toEqual(["tasks.nap"]);
    transfer(a.world, c.world);
    expect([b.tasks.size, c.tasks.count(c.hero)]).toEqual([0, 1]);
  });

  it("starts although a finally block or another's function throws", () => {
    const { world, tasks, start, step } = scene();
    let calls = 0;
    tasks.start(NONE, (self) => (calls++ === 1 ? boom() : doze(self)), RESTART);
    tasks.start(NONE, doze, RESTART);
    const saved = snapshot(world);
    expectBoom(() => restore(world, saved));
    expect(tasks.size).toBe(1);
    start(guarded(() => JSON.parse("")));
    step();
    expect(() => restore(world, saved)).toThrow('Task "guard" of entity 1');
    expect(tasks.size).toBe(2);
  });
});

describe("a cosmetic task", () => {
  it("runs on if its entity survives, or it has none", () => {
    const { world, tasks, hero } = scene();
    const reborn = world.spawn();
    const saved = snapshot(world);
    world.destroy(reborn);
    const owners = [hero, NONE, world.spawn(), world.spawn()];
    const started = owners.map((e) => tasks.start(e, doze, COSMETIC));
    restore(world, saved);
    world.check();
    expect(started.map((task) => task.isDone)).toEqual([false, false, true, true]);
    world.destroy(hero);
    expect(liveIn(tasks)).toEqual([started[1]]);
    tasks.start(world.spawn(), doze, COSMETIC);
    transfer(world, world);
    expect(liveIn(tasks)).toEqual([started[1]]);
  });

  it.each([0, 600])("sleeps what it had left, after a jump to tick %i", (tick) => {
    const [{ world, tasks, step }, other] = [scene(), scene()];
    other.step(tick);
    step(300);
    const sleeper = awaiting((self) => self.sleep(1));
    const task = tasks.start(NONE, sleeper, COSMETIC);
    step(21);
    transfer(other.world, world);
    step(39);
    expect(task.isDone).toBe(false);
    step();
    expect(task.isDone).toBe(true);
  });

  it("wakes for flags that come back up", () => {
    const { world, tasks, alarm, step } = scene();
    alarm.raise(2);
    const saved = snapshot(world);
    alarm.clear();
    const waiter = awaiting((self) => self.waitAny(alarm, 2));
    const task = tasks.start(NONE, waiter, COSMETIC);
    step();
    restore(world, saved);
    step();
    expect([task.result, alarm.value]).toEqual([2, 2]);
  });
});

describe("a restore", () => {
  it("leaves behind no task that a finally block or a dispose starts or orphans", () => {
    const { world, tasks, hero, start, step } = scene();
    const friend = world.spawn();
    const saved = snapshot(world);
    const meddle = (victim: number) => {
      tasks.start(NONE, doze, RESTART);
      tasks.start(world.spawn(), doze, COSMETIC);
      tasks.start(NONE, doze, { ...COSMETIC, name: "fade" });
      world.destroy(victim);
    };
    world.spawn(world.component("Bomb", {}, { dispose: () => meddle(friend) }));
    start(guarded(() => meddle(hero)));
    for (const e of [hero, friend]) tasks.start(e, doze, COSMETIC);
    step();
    restore(world, saved);
    expect(liveIn(tasks).map((task) => task.name)).toEqual(["fade", "fade"]);
  });

  it("resets the Tasks and flags that were defined since", () => {
    const world = checkedWorld();
    const hero = world.spawn();
    const saved = snapshot(world);
    const [tasks, alarm] = [new Tasks(world, "tasks"), new TaskFlags(world, "alarm")];
    alarm.raise(1);
    tasks.start(hero, doze, RESTART);
    const glow = tasks.start(hero, doze, COSMETIC);
    world.step(1);
    restore(world, saved);
    expect([liveIn(tasks), alarm.value]).toEqual([[glow], 0]);
    world.destroy(hero);
    expect(glow.isDone).toBe(true);
  });
});

describe("a load", () => {
  it("needs no Tasks that had nothing to restart", () => {
    const { world, step } = scene();
    world.clear();
    step(3);
    transfer(world, checkedWorld());
  });

  it.each<[string, string, Column]>([
    ["restarts", "priority", columnOf("f64", [NaN])],
    ["restarts", "name", columnOf("str", [""])],
    ["restarts", "arg", columnOf("str", [""])],
    ["timers", "time", columnOf("f64", [-1])],
    ["flags", "raised", columnOf("f64", [1])],
  ])("that finds bad %s.%s leaves live tasks untouched", (role, name, column) => {
    const { world, tasks, hero, alarm, door, start, step } = scene({ scripts: { doze } });
    const napper = tasks.start(hero, doze, RESTART);
    alarm.raise(1);
    step();
    const image = imageOf(coreOf(world), "save");
    for (const { sheets } of image.sections) sheets.get(role)?.columns.set(name, column);
    alarm.clear();
    const live = [napper, start(holding(door)), start(awaiting((self) => self.waitAny(alarm, 1)))];
    step();
    expectError(() => loadImage(image, new LoadContext(coreOf(world), false)), "CORRUPT_SAVE");
    world.check();
    expect(live.map((task) => task.state)).toEqual(["sleeping", "sleeping", "waiting"]);
    expect([door.owner, alarm.value]).toEqual([live[1], 0]);
    world.destroy(hero);
    expect(tasks.size).toBe(0);
    restore(world, snapshot(world));
    expect(tasks.size).toBe(0);
  });
});

describe("random use of tasks", () => {
  const weights = { step: 8, start: 5, glow: 1, spawn: 2, destroy: 1, raise: 2, meddle: 3 };
  const moves = upTo(30, fc.tuple(weighted(weights), die));

  function game(isSecond: boolean) {
    const world = new World({ capacity: isSecond ? 200 : 100, seed: Number(isSecond) });
    const log: unknown[] = [];
    function* worker(self: TaskContext, arg: { n: number }) {
      try {
        for (let i = 0; i < 6; i++) {
          const n = arg.n++;
          log.push([world.tick, self.entity, self.task.name, n, world.random()]);
          if (n % 4 === 0) yield* self.sleep((n % 7) / 10);
          else if (n % 4 === 1)
            log.push(yield* self.waitAny(alarm, 3, { consume: true, timeout: 0.3 }));
          else if (n % 4 === 2) log.push(yield* self.waitAny(self.flags, 1, { timeout: 0.2 }));
          else if (yield* self.lock(door, { timeout: 0.4 })) {
            yield* self.sleep(0.1);
            self.unlock(door);
          }
        }
      } finally {
        alarm.raise(4);
      }
    }
    const scripts = { worker };
    const makeSlow = () => new Tasks(world, "slow", { scripts, every: 2, after: "fast" });
    const early = isSecond ? makeSlow() : undefined;
    const all = [new Tasks(world, "fast", { scripts }), early ?? makeSlow()];
    const [alarm, door] = [new TaskFlags(world, "alarm"), new TaskMutex(world, "door")];
    const glow = awaiting((self) => self.sleep(0.5));

    function play(list: [string, number][]) {
      log.length = 0;
      for (const [move, n] of list) {
        const [tasks, e] = [pick(all, n >> 2), world.isAlive(n % 4) ? n % 4 : NONE];
        const workers = liveIn(tasks).filter((task) => task.name !== "waiter");
        const options = { ...RESTART, name: `w${n}`, priority: n % 3, arg: { n: n >> 3 } };
        if (move === "step") world.step(0.1);
        else if (move === "start") tasks.start(e, worker, options);
        else if (move === "glow") tasks.start(e, glow, COSMETIC);
        else if (move === "spawn") world.spawn();
        else if (move === "destroy") world.destroy(e);
        else if (move === "raise") alarm.raise(n % 4);
        else if (workers.length > 0) {
          const task = pick(workers, n >> 5);
          if (n % 7 < 2) task.flags.raise(1);
          else if (n % 7 === 2) task.priority++;
          else task[pick(["suspend", "resume", "detach", "cancel"] as const, n)]();
        }
        log.push(alarm.value, door.owner?.name, workers.map((task) => task.state).join());
        world.check();
      }
      return [...log];
    }
    return { world, play };
  }

  it("runs the same after each restore, and after a load into a used world", PATIENT, () => {
    forAll(fc.tuple(moves, moves, moves), 100, ([first, then, other]) => {
      const [a, b] = [game(false), game(true)];
      a.play(first);
      b.play(other);
      const saved = snapshot(a.world);
      transfer(a.world, b.world);
      expectSame(a.world, b.world);
      const expected = b.play(then);
      for (let i = 0; i < 2; i++) {
        a.play(other);
        restore(a.world, saved);
        expect(a.play(then)).toEqual(expected);
        expectSame(a.world, b.world);
      }
    });
  });
});
