import { NONE, TaskInterrupt, type Task } from "hookwork";
import { expect, test } from "vitest";
import { coreOf } from "../../src/world/world.js";
import { attempt, boom } from "../support/errors.js";
import { awaiting, doze, guarded, holding, scene } from "./scene.js";

test("a suspended task's sleep goes on, but it runs only once resumed", () => {
  const { start, step } = scene();
  const task = start(awaiting((self) => self.sleep(0.1)));
  step();
  expect([task.suspend(), task.suspend()]).toEqual([true, false]);
  step(20);
  expect([task.state, task.resume(), task.state]).toEqual(["suspended", true, "ready"]);
});

test("an interrupt is thrown into the wait, and cancels a task that does not catch it", () => {
  const { start, step, log } = scene();
  const task = start(function* (self) {
    try {
      yield* doze(self);
    } catch (error) {
      log.push(error instanceof TaskInterrupt && error.reason);
    }
    yield* doze(self);
  });
  for (const reason of ["hit", "hit again"]) {
    step();
    task.interrupt(reason);
  }
  step();
  expect([log, task.state, task.error]).toEqual([["hit"], "cancelled", undefined]);
});

test("a task that has been handed a mutex hears so before an interrupt", () => {
  const { start, step, door, log } = scene();
  const holder = start(holding(door));
  const task = start(function* (self) {
    log.push(yield* self.lock(door));
    yield;
  });
  step();
  holder.kill();
  task.interrupt();
  step();
  expect([log, task.state]).toEqual([[true], "cancelled"]);
});

test("cancel runs finally blocks at once, and a yield in one skips only the rest of it", () => {
  const { start, step, door, log } = scene();
  const task = start(function* (self) {
    yield* self.lock(door);
    try {
      try {
        yield* guarded(() => log.push("inner"))(self);
      } finally {
        yield* self.sleep(1);
        log.push("skipped");
      }
    } finally {
      log.push(door.owner?.state);
    }
  });
  step();
  expect([task.cancel(), task.cancel(), task.kill()]).toEqual([true, false, false]);
  expect([log, task.state, door.owner]).toEqual([["inner", "running"], "cancelled", undefined]);
});

test("kill runs no finally block", () => {
  const { start, step } = scene();
  const task = start(guarded(boom));
  step();
  task.kill();
  expect(task.state).toBe("killed");
});

test("a destroy cancels tasks before any dispose, but not a detached one", () => {
  const { world, Health, hero, start, step, log } = scene();
  world.add(hero, world.component("Sprite", {}, { dispose: () => log.push("dispose") }));
  const script = guarded((self) => log.push(world.get(self.entity, Health).points));
  const [owned, detached] = [start(script), start(script)];
  step();
  detached.detach();
  world.clear();
  expect(log).toEqual([100, "dispose"]);
  expect([owned.state, detached.state, detached.entity]).toEqual(["cancelled", "sleeping", NONE]);
});

test("a task that destroys its own entity runs on to its next yield", () => {
  const { world, start, step, log } = scene();
  const task = start(function* (self) {
    log.push(world.destroy(self.entity));
    yield* guarded(() => log.push("finally"))(self);
    log.push("never");
  });
  step();
  expect([log, task.state]).toEqual([[true, "finally"], "cancelled"]);
});

test("a task started on a dying entity is cancelled before it runs", () => {
  const { world, hero, start, step, log, tasks } = scene();
  start(guarded(() => log.push(start(awaiting(boom)).state)));
  step();
  world.destroy(hero);
  expect([log, tasks.size]).toEqual([["cancelled"], 0]);
});

test("the tasks of a spawn that fails are cancelled before its dispose", () => {
  const { world, tasks, log } = scene();
  const Sprite = world.component("Sprite", {}, { dispose: (e) => log.push(tasks.count(e)) });
  const init = (e: number, i: number) => (tasks.start(e, doze), i === 1 && boom());
  attempt(() => world.spawnMany(2, world.prefab(Sprite), init));
  expect([log, tasks.size]).toEqual([[0, 0], 0]);
  world.spawnMany(1, world.prefab(), init);
  expect(tasks.size).toBe(1);
  world.clear();
  expect(tasks.size).toBe(0);
});

test("20,000 tasks can each cancel the next from a finally block", () => {
  const { start, step, tasks } = scene();
  const chain: Task[] = [];
  for (let i = 0; i < 20_000; i++) chain.push(start(guarded(() => chain[i + 1]?.cancel())));
  step();
  chain[0].cancel();
  expect(tasks.size).toBe(0);
});

test("a task that will not return is dropped", () => {
  const { start, step } = scene();
  const task = start(function* () {
    for (;;) {
      try {
        yield;
      } finally {
        // eslint-disable-next-line no-unsafe-finally
        continue;
      }
    }
  });
  step();
  task.cancel();
  expect(task.state).toBe("cancelled");
});

test("only an entity that has a task is taken off the quick way of destroying", () => {
  const { world, hero, Health, start } = scene();
  const bystander = world.spawn(Health);
  start(doze);
  expect([hero, bystander].map((e) => coreOf(world).signatures.needsTransaction(e))).toEqual([
    true,
    false,
  ]);
});
