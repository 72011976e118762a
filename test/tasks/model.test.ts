import fc from "fast-check";
import { List, NONE, TaskFlags, TaskInterrupt, TaskMutex, Tasks, World } from "hookwork";
import type { Entity, Task, TaskContext } from "hookwork";
import { expect, test } from "vitest";
import { die, forAll, PATIENT, pick, upTo, weighted } from "../support/property.js";
import { NaiveFlags, NaiveRuntime, NaiveMutex, NaiveTasks } from "./naive.js";

const CALLS = {
  ...{ start: 4, raise: 4, lower: 1, prioritise: 3, suspend: 1, resume: 2, interrupt: 2 },
  ...{ detach: 1, cancel: 1, kill: 1, destroy: 1, walk: 1 },
};
const WAITS = { next: 6, sleep: 8, waitAny: 5, waitAll: 3, lock: 22, unlock: 5, join: 4, throw: 1 };
const operations = (weights: Record<string, number>) =>
  fc.record({ name: weighted(weights), a: die, b: die, c: die });
type Operation = { name: string; a: number; b: number; c: number };

const inner = operations({ ...CALLS, ...WAITS });
const games = fc.record({
  scripts: fc.array(fc.record({ body: upTo(14, inner), cleanup: upTo(2, inner) }), {
    minLength: 4,
    maxLength: 8,
  }),
  moves: upTo(70, operations({ ...CALLS, start: 16, step: 24, clear: 1 })),
  limit: fc.constantFrom(2, Infinity),
});
type Game = typeof games extends fc.Arbitrary<infer Sample> ? Sample : never;

const real = (world: World, limit: number) => ({
  schedulers: [new Tasks(world, "a"), new Tasks(world, "b", { maxResumptions: limit })],
  flags: ["f", "g"].map((name) => new TaskFlags(world, name)),
  mutexes: ["m", "n", "o"].map((name) => new TaskMutex(world, name)),
});

function naive(world: World, limit: number) {
  const runtime = new NaiveRuntime();
  const schedulers = [new NaiveTasks(runtime, Infinity), new NaiveTasks(runtime, limit)];
  world.onAdd(world.query(), (e) => runtime.dying.delete(e));
  world.onRemove(world.query(), (e) => runtime.dying.add(e));
  schedulers.forEach((tasks, i) => {
    world.system(`tasks ${i}`, (dt) => tasks.run(dt));
    world.onRemove(world.query(), (e) => tasks.cancelAll(e));
  });
  // A step that fails in the first system still passes for the second.
  world.system("clock", (dt) => schedulers.forEach((s) => (s.time = world.time - dt)), {
    phase: "early",
  });
  const flags = [new NaiveFlags(runtime), new NaiveFlags(runtime)];
  const mutexes = [new NaiveMutex(), new NaiveMutex(), new NaiveMutex()];
  return { schedulers, flags, mutexes } as unknown as ReturnType<typeof real>;
}

const nameOf = (error: unknown) =>
  error instanceof TaskInterrupt ? `interrupt ${error.reason}` : (error as { code: string }).code;

/** Plays a game, and returns everything that could be seen of it. */
function play({ scripts, moves, limit }: Game, build: typeof real) {
  const world = new World({ capacity: 400 });
  const trace: string[] = [];
  const Actor = world.component("Actor", {}, { dispose: (e) => trace.push(`dispose ${e}`) });
  const cast = new List(world, "cast");
  const { schedulers, flags, mutexes } = build(world, limit);
  const tasks: Task[] = [];
  const someone = (roll: number): Entity => pick([...cast, NONE], roll);
  const recent = (roll: number): Task | undefined => pick(tasks.slice(-8), roll);

  function call({ name, a, b, c }: Operation, own?: Task): unknown {
    const task = own && c % 4 === 0 ? own : recent(a);
    if (name === "start" && tasks.length < 60) {
      const e = a % 3 === 0 ? world.spawn(Actor, cast) : someone(a >> 2);
      const options = { name: `t${tasks.length}`, priority: c % 4 };
      tasks.push(pick(schedulers, c >> 2).start(e, (self) => act(self, b), options));
    } else if (name === "raise") pick(flags, a).raise(b % 8);
    else if (name === "lower") pick(flags, a).clear(b % 8);
    else if (name === "prioritise" && task) task.priority = b % 6;
    else if (name === "interrupt") return task?.interrupt(b);
    else if (name === "destroy") return world.destroy(someone(a));
    else if (name === "clear") world.clear();
    else if (name === "step") world.step((a % 3) / 4);
    else if (name === "walk") {
      const visit = ({ name: seen }: Task) =>
        trace.push(`${seen} ${call({ name: pick(["start", "kill", "detach"], c), a: a++, b, c })}`);
      if (b % 2) pick(schedulers, a).each(visit);
      else pick(schedulers, a).eachOf(someone(c), visit);
    } else if (/suspend|resume|detach|cancel|kill/.test(name)) return task?.[name as "kill"]();
    return undefined;
  }

  function* perform(self: TaskContext, operation: Operation): Generator<unknown, unknown> {
    const { name, a, b, c } = operation;
    const timeout = pick([Infinity, Infinity, 0, 0.25, 0.5, 1], c);
    if (name === "next") return yield;
    if (name === "sleep") return yield* self.sleep((a % 5) / 4);
    if (name === "lock") return yield* self.lock(pick(mutexes, a), { timeout });
    if (name === "unlock") return self.unlock(pick(mutexes, a));
    if (name === "join") return yield* self.join(recent(a)!, { timeout });
    if (name === "throw") throw Object.assign(new Error(), { code: `fault ${a}` });
    if (name !== "waitAny" && name !== "waitAll") return call(operation, self.task);
    return yield* self[name](pick(flags, a), 1 + (b % 7), { timeout, consume: a % 4 < 2 });
  }

  function* follow(self: TaskContext, steps: Operation[]) {
    for (const step of steps) {
      try {
        const outcome = yield* perform(self, step);
        trace.push(`${self.task.name} ${step.name}: ${outcome}`);
      } catch (error) {
        trace.push(`${self.task.name} ${step.name} threw ${nameOf(error)}`);
        if (step.b % 5 === 0) throw error;
      }
      if (step.c % 16 === 0) look();
    }
  }

  function* act(self: TaskContext, roll: number) {
    const { body, cleanup } = pick(scripts, roll);
    try {
      try {
        yield* follow(self, body);
        return roll;
      } finally {
        yield* follow(self, cleanup);
      }
    } finally {
      trace.push(`${self.task.name} leaves ${world.has(self.entity, Actor)}`);
    }
  }

  function look() {
    world.check();
    const rows = [
      tasks.map((t) => [t.state, t.entity, t.effectivePriority, t.resumptions, t.result]),
      schedulers.map((s) => [s.size, [...cast].map((e) => s.count(e))]),
      flags.map((group) => group.value),
      mutexes.map((mutex) => mutex.owner?.name),
    ];
    trace.push(rows.join(" | "));
  }

  for (const move of moves) {
    try {
      trace.push(`${move.name}: ${call(move)}`);
    } catch (error) {
      trace.push(`${move.name} threw ${nameOf(error)}`);
    }
    look();
  }
  return trace;
}

test("tasks do what a scheduler that scans arrays does, whoever calls what", PATIENT, () => {
  forAll(games, 200, (game) => {
    const trace = play(game, real);
    expect(trace).toEqual(play(game, naive));
    expect(trace.join()).not.toContain("BROKEN_INVARIANT");
  });
});
