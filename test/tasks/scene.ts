import { TaskFlags, TaskMutex, Tasks, type TaskContext, type TasksOptions } from "hookwork";
import { gameWorld } from "../support/worlds.js";

export type Script = (self: TaskContext) => Generator<unknown, unknown>;

/** A world with one entity, and a log for its tasks to write in. */
export const scene = (options?: TasksOptions) => sceneIn(gameWorld(), options);

export function sceneIn<Game extends Pick<ReturnType<typeof gameWorld>, "world" | "Health">>(
  game: Game,
  options?: TasksOptions,
) {
  const { world } = game;
  const tasks = new Tasks(world, "tasks", options);
  const hero = world.spawn(game.Health);
  return {
    ...game,
    tasks,
    hero,
    alarm: new TaskFlags(world, "alarm"),
    door: new TaskMutex(world, "door"),
    gate: new TaskMutex(world, "gate"),
    log: [] as unknown[],
    start: (script: Script, priority = 0) => tasks.start(hero, script, { priority }),
    step(count = 1) {
      for (let i = 0; i < count; i++) world.step(1 / 60);
    },
  };
}

export function* doze(self: TaskContext) {
  yield* self.sleep(Infinity);
}

/** A script that takes these mutexes in order, and keeps them. */
export const holding = (...mutexes: TaskMutex[]) =>
  function* holder(self: TaskContext) {
    for (const mutex of mutexes) yield* self.lock(mutex);
    yield* doze(self);
  };

/** A script that sleeps until it is ended, and then calls `cleanup`. */
export const guarded = (cleanup: (self: TaskContext) => unknown) =>
  function* guard(self: TaskContext) {
    try {
      yield* doze(self);
    } finally {
      cleanup(self);
    }
  };

/** A script that waits once, and whose result is the answer. */
export const awaiting = (wait: (self: TaskContext) => Iterable<unknown, unknown>) =>
  function* waiter(self: TaskContext) {
    return yield* wait(self);
  };
