import type { TimingKind } from "./reports.js";

/** One timed run of a system, a span or a step. `tick` is the world's tick when it ended. */
export interface Call {
  readonly name: string;
  readonly kind: TimingKind;
  readonly start: number;
  readonly end: number;
  readonly tick: number;
}

/** The offsets of the numbers in a call's record. */
export const START = 0;
export const END = 1;
export const TICK = 2;
const STRIDE = 3;

/**
 * A ring buffer of timed calls. Calls are numbered in the order that they ended, and a call's slot
 * is its number modulo the capacity. Adding a call allocates nothing.
 */
export class CallLog {
  /** The number of the oldest call that is kept. */
  first = 0;
  /** The number that the next call will get. */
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

  /**
   * Adds a call, and returns the offset of its record in `records`. The caller writes the times
   * there, because doubles would be boxed if they were passed as arguments.
   */
  add(name: string, kind: TimingKind): number {
    const slot = this.end++ % this.capacity;
    this.names[slot] = name;
    this.kinds[slot] = kind;
    return STRIDE * slot;
  }

  /**
   * Doubles the capacity of a full log. The contents are copied into both halves, so that each call
   * is found in whichever half its number selects.
   */
  grow(): void {
    const { records, names, kinds } = this;
    this.records = new Float64Array(2 * records.length);
    this.records.set(records);
    this.records.set(records, records.length);
    this.names = names.concat(names);
    this.kinds = kinds.concat(kinds);
    this.capacity *= 2;
  }

  /** Copies out the calls numbered from `from` up to, but not including, `to`. */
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

/**
 * Sorts calls by their start, each before those nested in it. They must be given in order of
 * ending.
 */
export function outermostFirst(calls: readonly Call[]): Call[] {
  // If two calls have the same start and end, the one that was logged later encloses the other. But
  // if they took no time, they are taken to have run one after the other.
  const tie = (a: number, b: number): number => (calls[a].end > calls[a].start ? b - a : a - b);
  return Array.from(calls.keys())
    .sort((a, b) => calls[a].start - calls[b].start || calls[b].end - calls[a].end || tie(a, b))
    .map((index) => calls[index]);
}

/** Groups calls by kind and name, since a system and a span may have the same name. */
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
