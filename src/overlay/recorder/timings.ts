import { groupCalls, outermostFirst, type Call } from "./call-log.js";
import type { FrameTime, Timing, TimingKind } from "./reports.js";

export const STEP_NAME = "step";

/**
 * The systems in the order that they run, then removed ones, then the step, then spans by name.
 * `grain` is what the clock rounds to, or 0.
 */
export function timingsOf(
  calls: readonly Call[],
  systems: readonly string[],
  grain: number,
): Timing[] {
  const groups = groupCalls(calls);
  const list = (kind: TimingKind, known: readonly string[]): Timing[] => {
    const byName = new Map(
      groups.filter(([call]) => call.kind === kind).map((group) => [group[0].name, group]),
    );
    const names = new Set([...known, ...Array.from(byName.keys()).sort()]);
    return Array.from(names, (name) => summarise(name, kind, byName.get(name) ?? [], grain));
  };
  return [...list("system", systems), ...list("step", [STEP_NAME]), ...list("span", [])];
}

function summarise(name: string, kind: TimingKind, calls: readonly Call[], grain: number): Timing {
  const times = new Float64Array(calls.map(({ start, end }) => end - start));
  const total = times.reduce((sum, time) => sum + time, 0);
  const last = times.at(-1) ?? 0;
  times.sort();
  const percentile = (percent: number): number =>
    times.at(Math.ceil((percent * times.length) / 100) - 1) ?? 0;
  // One tick of the clock can fall in a call however short, so it takes two to prove anything.
  const told = (time: number): number | undefined => (time > 1.5 * grain ? time : undefined);
  return {
    name,
    kind,
    calls: calls.length,
    total,
    mean: told(total) && total / calls.length,
    last: told(last),
    median: told(percentile(50)),
    p99: told(percentile(99)),
    worst: told(percentile(100)),
    isCoarse: calls.length > 0 && percentile(50) <= 9.5 * grain,
  };
}

/** Sums the calls of one frame. */
export function frameTimes(calls: readonly Call[]): FrameTime[] {
  const sorted = outermostFirst(calls);
  const owns = ownTimes(sorted);
  return groupCalls(sorted).map((group) => ({
    name: group[0].name,
    kind: group[0].kind,
    calls: group.length,
    total: group.reduce((sum, { start, end }) => sum + (end - start), 0),
    own: group.reduce((sum, call) => sum + (owns.get(call) ?? 0), 0),
  }));
}

/** Gives each moment to the open call that began last. Spans may overlap without nesting. */
function ownTimes(sorted: readonly Call[]): Map<Call, number> {
  const owns = new Map<Call, number>();
  const open: Call[] = [];
  let time = -Infinity;

  function advance(to: number): void {
    for (let call = open.at(-1); call !== undefined; call = open.at(-1)) {
      const until = Math.max(time, Math.min(call.end, to));
      owns.set(call, (owns.get(call) ?? 0) + (until - time));
      time = until;
      if (call.end > to) break;
      open.pop();
    }
    time = to;
  }

  for (const call of sorted) {
    advance(call.start);
    open.push(call);
  }
  advance(Infinity);
  return owns;
}
