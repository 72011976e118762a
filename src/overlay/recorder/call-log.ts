import type { TimingKind } from "./reports.js";

export interface Call {
  readonly name: string;
  readonly kind: TimingKind;
  readonly start: number;
  readonly end: number;
  readonly tick: number;
}

/** Places in a call's record. */
export const START = 0;
export const END = 1;
export const TICK = 2;
const STRIDE = 3;

/** A ring of timed calls, numbered in the order that they ended. */
export class CallLog {
  /** The number of the oldest that is still wanted, and that of the next. */
  first = 0;
  end = 0;
  records: Float64Array;
  private names: string[];
  private kinds: TimingKind[];

  constructor(public capacity: number) {
    this.records = new Float64Array(STRIDE * capacity);
    this.names = new Array<string>(capacity).fill("");
    this.kinds = new Array<TimingKind>(capacity).fill("step");
  }

  get isFull(): boolean {
    return this.end - this.first === this.capacity;
  }

  /** Takes the next record, and returns its place in `records` for the caller to fill. */
  add(name: string, kind: TimingKind): number {
    const slot = this.end++ % this.capacity;
    this.names[slot] = name;
    this.kinds[slot] = kind;
    return STRIDE * slot;
  }

  /** Doubles a full ring. With two copies end to end, each number still finds its own record. */
  grow(): void {
    const { records, names, kinds } = this;
    this.records = new Float64Array(2 * records.length);
    this.records.set(records);
    this.records.set(records, records.length);
    this.names = names.concat(names);
    this.kinds = kinds.concat(kinds);
    this.capacity *= 2;
  }

  list(from: number, to: number): Call[] {
    const { records, names, kinds } = this;
    const calls: Call[] = [];
    for (let i = from; i < to; i++) {
      const slot = i % this.capacity;
      const at = STRIDE * slot;
      calls.push({
        name: names[slot],
        kind: kinds[slot],
        start: records[at + START],
        end: records[at + END],
        tick: records[at + TICK],
      });
    }
    return calls;
  }
}

/** Sorts calls that are in the order they ended, so that each comes before those inside it. */
export function outermostFirst(calls: readonly Call[]): Call[] {
  // Of two with the same times, the outer ended last. Two that took no time just ran in turn.
  const tie = (a: number, b: number): number => (calls[a].end > calls[a].start ? b - a : a - b);
  return Array.from(calls.keys())
    .sort((a, b) => calls[a].start - calls[b].start || calls[b].end - calls[a].end || tie(a, b))
    .map((place) => calls[place]);
}

/** The calls of each system, span and step. A system and a span may have the same name. */
export function groupCalls(calls: readonly Call[]): Call[][] {
  const groups: Call[][] = [];
  const [step, system, span] = [0, 1, 2].map(() => new Map<string, Call[]>());
  const byKind = { step, system, span };
  for (const call of calls) {
    const group = byKind[call.kind].get(call.name);
    if (group !== undefined) group.push(call);
    else byKind[call.kind].set(call.name, groups[groups.push([call]) - 1]);
  }
  return groups;
}
