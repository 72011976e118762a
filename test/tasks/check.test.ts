import { f32, World } from "hookwork";
import { test } from "vitest";
import { internalsOf } from "../../src/base/internals.js";
import type { Scheduler } from "../../src/tasks/scheduler.js";
import type { TaskInternals } from "../../src/tasks/task-internals.js";
import { expectError } from "../support/errors.js";
import { awaiting, holding, sceneIn } from "./scene.js";

/** One task holds the door, one waits for it, and two have timers. */
function setUp() {
  const world = new World({ capacity: 8 });
  const { start, door, step } = sceneIn({
    world,
    Health: world.component("Health", { points: f32 }),
  });
  const nap = awaiting((self) => self.sleep(100));
  const [holder, waiter, sleeper, last] = [holding(door), holding(door), nap, nap].map(
    (script) => internalsOf(start(script)) as TaskInternals,
  );
  step();
  world.check();
  const scheduler = holder.scheduler as Scheduler;
  return { world, holder, waiter, sleeper, last, ...scheduler };
}

// Nothing public does such damage, so these reach inside.
test.each<[string, (scene: ReturnType<typeof setUp>) => unknown]>([
  ["its list of tasks is torn", ({ lists }) => lists.all.counts[0]++],
  ["it lists a dead task", ({ runtime, waiter }) => (runtime.tasks[waiter.slot] = undefined)],
  ["its timers are torn", ({ runtime, last }) => (runtime.timers.heapKeys[2 * last.slot] = -1)],
  ["is not in its queue", ({ holder }) => (holder.status = "ready")],
  ["disagrees with the timers", ({ sleeper }) => (sleeper.hasTimer = false)],
  ["has the wrong priority", ({ sleeper }) => sleeper.effectivePriority++],
  ["under another priority", ({ runtime, waiter }) => runtime.queues.heapKeys[2 * waiter.slot]++],
  ["does not own", ({ holder, sleeper }) => (holder.held!.owner = sleeper)],
  ["waits for what has happened", ({ holder }) => (holder.held = holder.held!.owner = undefined)],
  ["a timer has no task", ({ lists, last }) => lists.remove(last)],
  ["a queue holds a stray", ({ ready, sleeper }) => ready.push(sleeper)],
  ["the tasks of entity 1 are listed wrongly", ({ sleeper }) => (sleeper.entity = 2)],
  ["missing from its entity's list", ({ lists, last }) => lists.owned.unlink(1, last.slot)],
])("check reports of a damaged scheduler: %s", (mention, corrupt) => {
  const scene = setUp();
  corrupt(scene);
  expectError(() => scene.world.check(), "BROKEN_INVARIANT", '"tasks"', mention);
});
