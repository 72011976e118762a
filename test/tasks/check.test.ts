import { f32, World } from "hookwork";
import { test } from "vitest";
import { recordOf } from "../../src/tasks/task.js";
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
  const [holder, waiter, sleeper, last] = [holding(door), holding(door), nap, nap].map((script) =>
    recordOf(start(script)),
  );
  step();
  world.check();
  const { scheduler } = holder;
  return { world, holder, waiter, sleeper, last, ...scheduler };
}

// Nothing public does such damage, so these reach inside.
test.each<[string, (scene: ReturnType<typeof setUp>) => unknown]>([
  ["its list of tasks is torn", ({ roster }) => roster.all.counts[0]++],
  ["it lists a dead task", ({ kernel, waiter }) => (kernel.records[waiter.slot] = undefined)],
  ["its timers are torn", ({ kernel, last }) => (kernel.timers.heapKeys[2 * last.slot] = -1)],
  ["is not in its queue", ({ holder }) => (holder.status = "ready")],
  ["disagrees with the timers", ({ sleeper }) => (sleeper.hasTimer = false)],
  ["has the wrong priority", ({ sleeper }) => sleeper.effectivePriority++],
  ["under another priority", ({ kernel, waiter }) => kernel.queues.heapKeys[2 * waiter.slot]++],
  ["does not own", ({ holder, sleeper }) => (holder.held!.owner = sleeper)],
  ["waits for what has happened", ({ holder }) => (holder.held = holder.held!.owner = undefined)],
  ["a timer has no task", ({ roster, last }) => roster.remove(last)],
  ["a queue holds a stray", ({ ready, sleeper }) => ready.push(sleeper)],
  ["the tasks of entity 1 are listed wrongly", ({ sleeper }) => (sleeper.entity = 2)],
  ["missing from its entity's list", ({ roster, last }) => roster.owned.unlink(1, last.slot)],
])("check reports of a damaged scheduler: %s", (mention, corrupt) => {
  const scene = setUp();
  corrupt(scene);
  expectError(() => scene.world.check(), "BROKEN_INVARIANT", '"tasks"', mention);
});
