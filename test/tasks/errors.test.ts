import { Heap, NONE, Tasks, World, type Task, type TaskContext } from "hookwork";
import { expect, test } from "vitest";
import { attempt, expectError } from "../support/errors.js";
import { awaiting, doze, guarded, scene, type Script } from "./scene.js";

const throwing = (value: unknown) => () => {
  throw value;
};

test("a task that throws fails alone, and the step names it", () => {
  const { start, step } = scene();
  const error = new RangeError("too far");
  const tasks = [start(awaiting(throwing(error))), start(awaiting(throwing(7))), start(doze)];
  expect(attempt(step).error).toBe(error);
  expect(error.message).toBe('System "tasks": Task "waiter" of entity 1: too far');
  expect(tasks.map(({ state }) => state)).toEqual(["failed", "failed", "sleeping"]);
  expect(tasks.map((task) => task.error)).toEqual([error, 7, undefined]);
  step();
});

test("a finally block that throws fails its task, and the destroy completes", () => {
  const { world, hero, start, step } = scene();
  const tasks = [start(guarded(throwing(7))), start(doze)];
  step();
  expectError(() => world.destroy(hero), "TASK_FAILED", '"guard" of entity 1', 7);
  expect([...tasks.map(({ state }) => state), world.size]).toEqual(["failed", "cancelled", 0]);
});

test.each<[string, Script]>([
  ["not yielded", awaiting((self) => (self.sleep(1), self.sleep(1)))],
  ["not yielded", awaiting((self) => (self.sleep(1), [undefined]))],
  ["not yielded", awaiting((self) => (self.sleep(1), []))],
  ["yielded 5", awaiting(() => [5])],
  ["yielded Generator", awaiting((self) => [doze(self)])],
  ["yielded Promise", awaiting(() => [Promise.resolve()])],
  ["a wait that is over", awaiting((self) => Array(2).fill(self.sleep(0)))],
])("a wrong yield fails the task, and its finally blocks run: %s (%#)", (mention, script) => {
  const { start, step, log } = scene();
  const task = start(function* (self) {
    try {
      yield* script(self);
    } finally {
      log.push("finally");
    }
  });
  expectError(() => step(2), "INVALID_YIELD", mention);
  expect([task.state, log]).toEqual(["failed", ["finally"]]);
});

test("start refuses bad arguments, and leaves no task", () => {
  const { tasks, hero } = scene();
  for (const script of [async function* () {}, async () => {}, () => 5, doze(null!), null]) {
    expectError(() => tasks.start(hero, script as never), "INVALID_ARGUMENT", "function");
  }
  for (const options of [{ priority: NaN }, { name: "" }, { args: 1 }, null]) {
    expectError(() => tasks.start(hero, doze, options as never), "INVALID_ARGUMENT");
  }
  expectError(() => tasks.start(9, doze), "DEAD_ENTITY");
  expectError(() => tasks.start(undefined as never, doze), "INVALID_ENTITY");
  expect(tasks.size).toBe(0);
});

test("a wait with bad arguments throws inside the task, which can go on", () => {
  const { start, step, alarm, door } = scene();
  const foreign = scene();
  const task = start(function* (self) {
    for (const call of [
      () => self.sleep(-1),
      () => self.sleep(NaN),
      () => self.waitAny(alarm, 0),
      () => self.waitAll(alarm, 2 ** 32),
      () => self.waitAny(door as never, 1),
      () => self.waitAny(alarm, 1, { consume: 1 as never }),
      () => self.lock(alarm as never),
      () => self.lock(door, { timeout: -1 }),
      () => self.lock(door, { consume: true } as never),
      () => self.join(doze as never),
      () => alarm.raise(0.5),
      () => (self.task.priority = Infinity),
    ]) {
      expectError(call, "INVALID_ARGUMENT");
    }
    expectError(() => self.lock(foreign.door), "WRONG_WORLD", "door");
    expectError(() => self.waitAny(foreign.alarm, 1), "WRONG_WORLD", "alarm");
    expectError(() => self.join(foreign.start(doze)), "WRONG_WORLD", "doze");
    expectError(() => self.unlock(door), "NOT_LOCK_OWNER", "door");
    yield;
  });
  step(2);
  expect(task.state).toBe("finished");
});

test("a context works only while its task runs", () => {
  const { start, step, log } = scene();
  start((self) => (log.push(self), doze(self)));
  step();
  expectError(() => (log[0] as TaskContext).sleep(1), "TASK_NOT_RUNNING", "sleep");
});

test("a key function may not change tasks", () => {
  const { world, hero, tasks, start, alarm } = scene();
  const task = start(doze);
  const methods = ["suspend", "resume", "interrupt", "detach", "cancel", "kill"] as const;
  const priority = () => {
    for (const method of methods) expectError(() => task[method](), "REENTRANT_CALL");
    expectError(() => (task.priority = 1), "REENTRANT_CALL");
    expectError(() => alarm.raise(1), "REENTRANT_CALL");
    expectError(() => tasks.start(NONE, doze), "REENTRANT_CALL");
    return 0;
  };
  new Heap(world, "heap", { priority, reads: [] }).insert(hero);
  expect(task.state).toBe("ready");
});

test("a clock that fails loses no task", () => {
  const times = [0, NaN];
  const { start, step } = scene({ now: () => times.shift() ?? 0 });
  const tasks = [start(doze), start(doze)];
  expectError(step, "INVALID_ARGUMENT", "now");
  step();
  expect(tasks.map(({ state }) => state)).toEqual(["sleeping", "sleeping"]);
});

test("an error that is thrown again in a later step names only its latest task", () => {
  const { tasks, step } = scene();
  const shared = new Error("boom");
  for (const name of ["a", "a", "b"]) {
    tasks.start(NONE, awaiting(throwing(shared)), { name });
    expect(attempt(step).error).toBe(shared);
    expect(shared.message).toBe(`System "tasks": Task "${name}": boom`);
    expect(shared.stack?.split("\n")[0]).toBe(`Error: ${shared.message}`);
  }
});

test("an error that many tasks throw in one step keeps a short message", () => {
  const { world, tasks, step } = scene();
  const shared = new Error("boom");
  for (let i = 0; i < 50; i++) tasks.start(world.spawn(), awaiting(throwing(shared)));
  expect(attempt(step).error).toBe(shared);
  expect(shared.message.length).toBeLessThan(150);
});

test("a line of 100,000 tasks can each join the one before", () => {
  const world = new World();
  const tasks = new Tasks(world, "tasks");
  function* follow(self: TaskContext, leader: Task) {
    yield* self.join(leader);
  }
  const first = tasks.start(NONE, doze);
  let last = first;
  for (let i = 0; i < 100_000; i++) last = tasks.start(NONE, follow, { arg: last });
  world.step(1);
  first.cancel();
  world.step(1);
  expect([last.state, tasks.size]).toEqual(["finished", 0]);
});

test("a finally block that destroys its entity does not see the number reused", () => {
  const { world, start, step, log } = scene();
  const task = start(
    guarded((self) => {
      world.destroy(self.entity);
      world.spawn();
      log.push(world.isAlive(self.entity));
    }),
  );
  step();
  task.cancel();
  expect(log).toEqual([false]);
});

test("a loop over a query cannot go on after a wait", () => {
  const { world, Health, start, step } = scene();
  start(function* (self) {
    for (const entity of world.query(Health)) yield* self.sleep(entity / 1000);
  });
  step();
  expectError(step, "ITERATOR_CLOSED");
});
