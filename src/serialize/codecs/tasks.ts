/** The codecs of task schedulers and of their flags. */
import { describe, fail } from "../../base/errors.js";
import type { Data } from "../../base/plain-data.js";
import type { FlagGroup } from "../../tasks/flags.js";
import type { Restart, SchedulerState } from "../../tasks/scheduler-state.js";
import { NONE } from "../../world/entities/entity.js";
import type { Codec, LoadContext, Purpose } from "../model/codec.js";
import { columnOf, corrupt, sheetOf, valuesIn, type Sheet } from "../model/sheet.js";

const CLOCK_COLUMNS = ["time", "error", "worldTime"];

/**
 * "restarts" has the restarting tasks, in order of starting. "timers" has one row, for the clock
 * that measures sleeps. That is not compared, since it affects only how they are rounded.
 */
export const tasksCodec: Codec<SchedulerState> = {
  save(state, purpose): Record<string, Sheet> {
    if (purpose === "compare") return { restarts: saveRestarts(state, purpose) };
    state.checkRewindOptions("NOT_SAVEABLE", "save");
    return { restarts: saveRestarts(state, purpose), timers: saveClock(state) };
  },

  load(state, sheets, context) {
    // A load resets every holder first, which leaves this state pending. Its tasks start once the
    // load has succeeded.
    const [restarts, timers] = [sheets.get("restarts"), sheets.get("timers")];
    if (restarts !== undefined) state.restarts = restartsIn(state, restarts, context);
    if (timers !== undefined) state.clock.set(clockIn(state, timers));
  },
};

/** For a comparison, a script that has no name and an arg that is not plain data count as empty. */
function saveRestarts(state: SchedulerState, purpose: Purpose): Sheet {
  const restarts = state.liveRestarts();
  // Reversed, so that a script with several names is saved under the first.
  const names = new Map([...state.scripts].reverse().map(([name, script]) => [script, name]));
  if (purpose === "save") {
    for (const task of restarts) checkSaveable(state, task, names.has(task.script));
  }
  const each = (key: "entity" | "priority" | "flags" | "isSuspended"): number[] =>
    restarts.map((task) => Number(task[key]));
  const scripts = restarts.map(({ script }) => names.get(script) ?? "");
  const taskNames = restarts.map(({ name }) => name);
  const args = restarts.map(({ arg, isArgPlain }) => (isArgPlain ? (arg as Data) : undefined));
  return sheetOf(restarts.length, {
    entity: columnOf("entity", each("entity")),
    script: columnOf("str", scripts),
    name: columnOf("str", taskNames),
    arg: columnOf("data", args),
    priority: columnOf("f64", each("priority")),
    flags: columnOf("u32", each("flags")),
    suspended: columnOf("bool", each("isSuspended")),
  });
}

function checkSaveable({ scheduler }: SchedulerState, task: Restart, isNamed: boolean): void {
  if (isNamed && task.isArgPlain) return;
  const title = `task "${task.name}"${task.entity === NONE ? "" : ` of entity ${task.entity}`}`;
  fail(
    "NOT_SAVEABLE",
    isNamed
      ? `Cannot save: the arg of ${title} is not plain data. Pass only arrays, plain objects, ` +
          `strings, numbers, bigints, booleans and null, with no cycle.`
      : `Cannot save: the function of ${title} has no name to be saved under. List it in the ` +
          `scripts option of ${scheduler.label}.`,
  );
}

function saveClock({ scheduler }: SchedulerState): Sheet {
  const clock = new Float64Array(CLOCK_COLUMNS.length);
  scheduler.timers.copyClock(clock);
  const isNew = clock[0] === 0 && clock[2] === scheduler.runtime.core.schedule.time;
  const columns = CLOCK_COLUMNS.map((name, i) => [name, columnOf("f64", [clock[i]])] as const);
  return isNew ? sheetOf(0) : sheetOf(1, Object.fromEntries(columns), false);
}

function restartsIn(state: SchedulerState, sheet: Sheet, context: LoadContext): Restart[] {
  const { label } = state.scheduler;
  const [scripts, names] = [valuesIn(sheet, "script", "str"), valuesIn(sheet, "name", "str")];
  const entities = valuesIn(sheet, "entity", "entity");
  const args = valuesIn(sheet, "arg", "data");
  const priorities = valuesIn(sheet, "priority", "f64");
  const flags = valuesIn(sheet, "flags", "u32");
  const suspensions = valuesIn(sheet, "suspended", "bool");
  for (const name of new Set(scripts)) {
    if (state.scripts.has(name)) continue;
    context.reportUnknown(`script ${describe(name)} of ${label}`, `${state.name}.${name}`);
  }
  return names.flatMap((name, i) => {
    const [script, priority] = [state.scripts.get(scripts[i]), priorities[i]];
    if (name === "" || !Number.isFinite(priority)) {
      corrupt(`${label} has a task ${describe(name)} of priority ${priority}`);
    }
    if (script === undefined) return [];
    const task = { entity: entities[i], name, script, priority, flags: flags[i] };
    return [{ ...task, arg: args[i], isArgPlain: true, isSuspended: suspensions[i] !== 0 }];
  });
}

function clockIn({ scheduler }: SchedulerState, sheet: Sheet): number[] {
  const clock = CLOCK_COLUMNS.map((name) => valuesIn(sheet, name, "f64")[0]);
  const [time, error, worldTime] = clock;
  if (!clock.every(Number.isFinite) || Math.abs(error) > time || worldTime < 0) {
    corrupt(`the clock of ${scheduler.label} reads ${clock.join(", ")}`);
  }
  return clock;
}

/** "flags" has one row, unless no flag is raised. */
export const flagsCodec: Codec<FlagGroup> = {
  save: ({ raised }) => ({
    flags: sheetOf(raised === 0 ? 0 : 1, { raised: columnOf("u32", [raised]) }),
  }),

  load(group, sheets) {
    const flags = sheets.get("flags");
    if (flags === undefined) return;
    if (flags.rows !== 1) corrupt(`${group.label} has ${flags.rows} rows`);
    // It does not call `raise`, because no task may wake until the load has succeeded.
    group.raised = valuesIn(flags, "raised", "u32")[0] | 0;
  },
};
