import { groupCalls, outermostFirst, type Call } from "./call-log.js";
import type { FrameTime } from "./reports.js";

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
