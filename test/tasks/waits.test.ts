import { NONE, TaskMutex, Tasks } from "hookwork";
import { expect, test } from "vitest";
import { expectError } from "../support/errors.js";
import { awaiting, doze, holding, scene } from "./scene.js";

test("waitAny gives the flags that ended it, and waitAll needs them together", () => {
  const { start, step, alarm } = scene();
  const any = start(awaiting((self) => self.waitAny(alarm, (1 << 31) | 1)));
  const all = start(awaiting((self) => self.waitAll(alarm, 2 ** 31 + 1)));
  step();
  alarm.raise((1 << 31) | 4);
  alarm.clear();
  alarm.raise(1);
  step();
  expect([any.result, all.state]).toEqual([2 ** 31, "waiting"]);
  alarm.raise(2 ** 31);
  step();
  expect([all.result, alarm.value]).toEqual([2 ** 31 + 1, 2 ** 31 + 1]);
});

test("a flag that is consumed wakes only the best task", () => {
  const { start, step, alarm } = scene();
  const eater = awaiting((self) => self.waitAny(alarm, 1, { consume: true }));
  const eaters = [0, 1, 1].map((priority) => start(eater, priority));
  step();
  alarm.raise(3);
  expect(eaters.map(({ state }) => state)).toEqual(["waiting", "ready", "waiting"]);
  expect(alarm.value).toBe(2);
});

test("each task has flags of its own", () => {
  const { start, step } = scene();
  const [a, b] = [0, 0].map(() => start(awaiting((self) => self.waitAny(self.flags, 1))));
  a.flags.raise(1);
  step();
  expect([a.result, b.state]).toEqual([1, "waiting"]);
});

test("a wait that times out gives 0 or false", () => {
  const { start, step, alarm, door } = scene();
  const holder = start(holding(door));
  const waiters = [
    start(awaiting((self) => self.waitAll(alarm, 1, { timeout: 0.5 }))),
    start(awaiting((self) => self.lock(door, { timeout: 0.5 }))),
    start(awaiting((self) => self.join(holder, { timeout: 0.5 }))),
  ];
  step(30);
  expect(waiters.some(({ isDone }) => isDone)).toBe(false);
  step();
  expect(waiters.map(({ result }) => result)).toEqual([0, false, false]);
});

test("priority passes along a chain of mutexes, and follows every change", () => {
  const { start, step, door, gate } = scene();
  const low = start(holding(door));
  const middle = start(holding(gate, door));
  step();
  const hasty = start(
    awaiting((self) => self.lock(gate, { timeout: 1 / 60 })),
    9,
  );
  const high = start(holding(gate), 5);
  const seen = [step, step, () => (high.priority = 7), () => high.cancel()].map((change) => {
    change();
    return [low.effectivePriority, middle.effectivePriority];
  });
  expect(seen.join(" ")).toBe("9,9 5,5 7,7 0,0");
  expect([low.priority, hasty.result]).toEqual([0, false]);
});

test("a mutex goes to the best waiter, from whichever Tasks", () => {
  const { world, start, step, door } = scene();
  const others = new Tasks(world, "others");
  const line = [start(holding(door)), start(holding(door)), start(holding(door))];
  line.splice(1, 0, others.start(NONE, holding(door), { priority: 1 }));
  step();
  expect(line[0].effectivePriority).toBe(1);
  for (const task of line) {
    expect(door.owner).toBe(task);
    task.kill();
  }
  expect(door.owner).toBeUndefined();
});

test("priority passes down a chain of 20,000 mutexes", () => {
  const { world, start, step, door } = scene();
  const mutexes = Array.from({ length: 20_000 }, (_, i) => new TaskMutex(world, `m${i}`));
  const chain = mutexes.map((mutex, i) =>
    start(function* (self) {
      yield* self.lock(mutex);
      yield;
      yield* holding(mutexes[i + 1] ?? door)(self);
    }),
  );
  step(2);
  chain[0].priority = 3;
  expect(door.owner?.effectivePriority).toBe(3);
});

test("a cycle of locks and joins is refused, and spelt out", () => {
  const { tasks, hero, start, step, door, gate } = scene();
  const first = start(function* first(self) {
    yield* self.lock(door);
    yield;
    yield* self.lock(gate, { timeout: 5 });
  });
  start(function* second(self) {
    yield* self.lock(gate);
    yield* self.join(third);
  });
  const third = tasks.start(hero, holding(door), { name: "third" });
  step();
  expectError(
    step,
    "DEADLOCK",
    'Task "first" of entity 1 would wait for TaskMutex "gate", held by task "second" of entity 1, ' +
      'which waits for the end of task "third" of entity 1, which waits for TaskMutex "door", ' +
      'held by task "first" of entity 1.',
  );
  expect(first.state).toBe("failed");
  expect(door.owner).toBe(third);
});

test("joining oneself or locking twice is a deadlock, unless it only looks", () => {
  const { start, step, door } = scene();
  const task = start(function* (self) {
    yield* self.lock(door);
    expectError(() => self.lock(door), "DEADLOCK");
    expectError(() => self.join(self.task), "DEADLOCK");
    return yield* self.lock(door, { timeout: 0 });
  });
  step();
  expect([task.result, door.owner]).toEqual([false, undefined]);
});

test("a task that is done can be joined at once", () => {
  const { start, step } = scene();
  const victim = start(doze);
  victim.kill();
  const joiner = start(awaiting((self) => self.join(victim)));
  step();
  expect(joiner.result).toBe(true);
});
