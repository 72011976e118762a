import { NONE, TaskFlags, TaskMutex, Tasks, type Task, type TaskContext } from "hookwork";
import { expectTypeOf, test } from "vitest";
import { world } from "./game.js";

const tasks = new Tasks(world, "tasks");

function* walk(self: TaskContext, distance: number) {
  yield* self.sleep(distance);
  return `walked ${distance}`;
}

test("a task has the types of its function's argument and result", () => {
  expectTypeOf(tasks.start(NONE, walk, { arg: 3 })).toEqualTypeOf<Task<string>>();
  // @ts-expect-error the function needs its argument
  tasks.start(NONE, walk);
  // @ts-expect-error the argument is a number
  tasks.start(NONE, walk, { arg: "far" });
  // @ts-expect-error a task is not async
  tasks.start(NONE, async function* () {});
});

test("each wait has the type of its answer", () => {
  const task = tasks.start(NONE, function* (self) {
    yield;
    expectTypeOf(yield* self.waitAny(new TaskFlags(world, "alarm"), 1)).toBeNumber();
    expectTypeOf(yield* self.waitAll(self.flags, 1)).toBeNumber();
    expectTypeOf(yield* self.join(tasks.start(NONE, walk, { arg: 1 }))).toBeBoolean();
    return yield* self.lock(new TaskMutex(world, "door"));
  });
  expectTypeOf(task.result).toEqualTypeOf<boolean | undefined>();
});
