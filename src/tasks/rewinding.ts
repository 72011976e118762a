/** Takes all of a world's `Tasks` through a restore together, since a task may use any of them. */
import { DeferredError } from "../base/errors.js";
import { checkScheduler } from "./check.js";
import type { Kernel } from "./runtime.js";
import type { Scripts } from "./restarts.js";
import { SchedulerState } from "./scheduler-state.js";
import type { Scheduler } from "./scheduler.js";

/** Makes a `Tasks` part of snapshots and saves. */
export function enlistScheduler(name: string, scheduler: Scheduler, scripts: Scripts): void {
  const { core, states } = scheduler.kernel;
  const state = new SchedulerState(name, scheduler, scripts);
  const check = (): void => checkScheduler(scheduler);
  core.registry.add({ name, state, saved: { kind: "tasks", inner: state }, check });
  if (states.push(state) === 1) listen(scheduler.kernel);
  states.sort((a, b) => (a.name < b.name ? -1 : 1));
}

function listen(kernel: Kernel): void {
  const { core, states } = kernel;
  const errors = new DeferredError();
  core.beforeRestore.add((rewinding) => {
    kernel.rewinding = rewinding;
    for (let i = 0; i < states.length; i++) states[i].cancelDoomed(rewinding.errors);
  });
  core.afterRestore.add(() => {
    kernel.rewinding = undefined;
    for (let i = 0; i < states.length; i++) states[i].settle();
    // A script that is a plain function may destroy and spawn, and no task must go to a stranger.
    core.entities.hold();
    for (let i = 0; i < states.length; i++) states[i].startStaged(errors);
    core.entities.release();
    errors.rethrow();
  });
}
