import { NONE, STOP, Tasks, type Task, type TaskContext } from "hookwork";
import { expect, test } from "vitest";
import { expectError } from "../support/errors.js";
import { awaiting, doze, scene } from "./scene.js";

function* chatter(self: TaskContext, log: unknown[]) {
  for (;;) yield void log.push(self.task.name);
}

function chatters(priorities: Record<string, number>, options = {}) {
  const { tasks, log, step } = scene(options);
  const started = Object.entries(priorities).map(([name, priority]) =>
    tasks.start(NONE, chatter, { name, priority, arg: log }),
  );
  const heard = () => (step(), log.splice(0).join(""));
  return { started, heard };
}

test("higher priorities run first, and equals in turn", () => {
  const { started, heard } = chatters({ a: 0, b: 2, c: 0, d: -1.5 });
  expect([heard(), heard()]).toEqual(["bacd", "bacd"]);
  started[3].priority = 1;
  expect(heard()).toBe("bdac");
});

test("those that maxResumptions leaves over go first in the next step", () => {
  const { heard } = chatters({ a: 0, b: 0, c: 0 }, { maxResumptions: 2 });
  expect([heard(), heard(), heard()]).toEqual(["ab", "ca", "bc"]);
});

test("a task has its function's name, its result and its statistics", () => {
  let time = 0;
  const { start, step, hero } = scene({ now: () => time });
  const task = start(function* count(self) {
    time += 2;
    yield;
    time += 3;
    return self.task.state;
  });
  expect(task).toMatchObject({ name: "count", entity: hero, state: "ready", resumptions: 0 });
  step(3);
  expect(task).toMatchObject({ state: "finished", isDone: true, result: "running" });
  expect(task).toMatchObject({ resumptions: 2, timeUsed: 5 });
});

test("a task started by another first runs in the next step", () => {
  const { start, step } = scene();
  const parent = start(
    awaiting((self) =>
      self.join(
        start(
          awaiting(() => []),
          9,
        ),
      ),
    ),
  );
  step();
  expect(parent.state).toBe("waiting");
  step();
  expect(parent.result).toBe(true);
});

test.each([0, 0.1, 12_345.678, 1e9, 1e11])("a second is 60 steps from time %d on", (age) => {
  const { world, start, step, log } = scene();
  world.step(age);
  start(function* (self) {
    for (const time of [1, 1, 0.1, Math.fround(0.1), 100, 0, 1.001]) {
      const { tick } = world;
      yield* self.sleep(time);
      log.push(world.tick - tick);
    }
  });
  step(6200);
  expect(log).toEqual([60, 60, 6, 6, 6000, 1, 61]);
});

test("sleeps follow game time through the steps that the system misses", () => {
  let isOn = true;
  const { start, step } = scene({ every: 2, when: () => isOn });
  const task = start(awaiting((self) => self.sleep(1)));
  step(2);
  isOn = false;
  step(30);
  isOn = true;
  step(29);
  expect(task.state).toBe("sleeping");
  step();
  expect(task.state).toBe("finished");
});

test("two tasks that wake each other have one turn each in a step", () => {
  const { start, step, alarm } = scene();
  const [ping, pong] = [1, 2].map((own) =>
    start(function* (self) {
      for (;;) {
        alarm.raise(3 - own);
        yield* self.waitAny(alarm, own, { consume: true });
      }
    }),
  );
  step(5);
  expect([ping.resumptions, pong.resumptions]).toEqual([5, 5]);
});

test("a task whose waits are all over at once gives way after 1,000", () => {
  const { start, step, alarm, log } = scene();
  alarm.raise(1);
  start(function* (self) {
    for (;;) yield* (log.push(0), self.waitAny(alarm, 1));
  });
  step();
  expect(log).toHaveLength(1000);
});

test("a wait works without the star", () => {
  const { start, step, door } = scene();
  const task = start(function* (self) {
    yield self.sleep(1 / 60);
    return [yield self.lock(door), yield* self.waitAny(self.flags, 1, { timeout: 0 })];
  });
  step(2);
  expect(task.result).toEqual([true, 0]);
});

test("walks go in order of starting, skip what ends or starts meanwhile, and can stop", () => {
  const { world, tasks, hero, log } = scene();
  const other = world.spawn();
  const [a, b, c, d] = [hero, hero, other, hero].map((e) => tasks.start(e, doze));
  tasks.eachOf(hero, (task) => log.push(task) && b.kill() && tasks.start(hero, doze));
  tasks.each((task, last: Task) => (log.push(task), task === last && STOP), c);
  expect(log.map((task) => [a, b, c, d].indexOf(task as Task))).toEqual([0, 3, 0, 2]);
  expect([tasks.size, tasks.count(hero), tasks.count(other), tasks.count(99)]).toEqual([
    4, 3, 1, 0,
  ]);
});

test("there may be more tasks than entities", () => {
  const { world, start, step, tasks } = scene();
  for (let i = 0; i < 3000; i++) start(awaiting((self) => self.sleep((1 + (i % 3)) / 60)));
  step(3);
  world.check();
  expect(tasks.size).toBe(1000);
});

test("a Tasks that is refused takes no name", () => {
  const { world } = scene();
  for (const options of [{ maxResumptions: 0 }, { now: 1 }, { phase: "x" }, { budget: 1 }]) {
    expectError(() => new Tasks(world, "more", options as never), "INVALID_ARGUMENT", "more");
  }
  expectError(() => new Tasks(world, "door"), "DUPLICATE_NAME");
  new Tasks(world, "more", { before: "tasks" });
  expect(world.systems.map(({ name }) => name)).toEqual(["more", "tasks"]);
});
