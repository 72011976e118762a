/** Works out the statistics of recorded calls, both over all the frames and for a single frame. */
import { groupCalls, outermostFirst, type Call } from "./call-log.js";
import type { FrameTime, Timing, TimingKind } from "./reports.js";

export const STEP_NAME = "step";

/**
 * A `Timing` for each of `systems` in their order, then for any removed systems, then for the step,
 * and then for the spans in order of name. `resolution` is what the clock rounds to, or 0.
 */
export function timingsOf(
  calls: readonly Call[],
  systems: readonly string[],
  resolution: number,
): Timing[] {
  const groups = groupCalls(calls);
  const list = (kind: TimingKind, known: readonly string[]): Timing[] => {
    const byName = new Map(
      groups.filter(([call]) => call.kind === kind).map((group) => [group[0].name, group]),
    );
    const names = new Set([...known, ...Array.from(byName.keys()).sort()]);
    return Array.from(names, (name) => summarise(name, kind, byName.get(name) ?? [], resolution));
  };
  return [...list("system", systems), ...list("step", [STEP_NAME]), ...list("span", [])];
}

function summarise(
  name: string,
  kind: TimingKind,
  calls: readonly Call[],
  resolution: number,
): Timing {
  const times = new Float64Array(calls.map(({ start, end }) => end - start));
  const total = times.reduce((sum, time) => sum + time, 0);
  const last = times.at(-1) ?? 0;
  times.sort();
  const percentile = (percent: number): number =>
    times.at(Math.ceil((percent * times.length) / 100) - 1) ?? 0;
  // One tick of the clock can fall within a call however short it is, so only a time of two ticks
  // or more says anything. The half tick allows for errors of floating point.
  const ifMeasurable = (time: number): number | undefined =>
    time > 1.5 * resolution ? time : undefined;
  return {
    name,
    kind,
    calls: calls.length,
    total,
    mean: ifMeasurable(total) && total / calls.length,
    last: ifMeasurable(last),
    median: ifMeasurable(percentile(50)),
    p99: ifMeasurable(percentile(99)),
    worst: ifMeasurable(percentile(100)),
    isCoarse: calls.length > 0 && percentile(50) <= 9.5 * resolution,
  };
}

/** Sums the calls of one frame, by system, span and step. */
export function frameTimes(calls: readonly Call[]): FrameTime[] {
  const sorted = outermostFirst(calls);
  const ownTimes = ownTimesOf(sorted);
  return groupCalls(sorted).map((group) => ({
    name: group[0].name,
    kind: group[0].kind,
    calls: group.length,
    total: group.reduce((sum, { start, end }) => sum + (end - start), 0),
    own: group.reduce((sum, call) => sum + (ownTimes.get(call) ?? 0), 0),
  }));
}

/**
 * The time that each call took, less that of the calls inside it. Spans may overlap without
 * nesting, so each moment is charged to whichever open call began last.
 */
function ownTimesOf(sorted: readonly Call[]): Map<Call, number> {
  const ownTimes = new Map<Call, number>();
  const open: Call[] = [];
  let time = -Infinity;

  /** Charges the time up to `to` to the open calls, and closes those that have ended by then. */
  function advance(to: number): void {
    for (let call = open.at(-1); call !== undefined; call = open.at(-1)) {
      const until = Math.max(time, Math.min(call.end, to));
      ownTimes.set(call, (ownTimes.get(call) ?? 0) + (until - time));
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
  return ownTimes;
}
