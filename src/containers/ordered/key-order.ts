import { checkFunction } from "../../base/arguments.js";
import { describe, fail } from "../../base/errors.js";
import { isTuple, type Keys } from "../keys/keys.js";

/** Negative if `a` comes first, positive if `b` does, and zero if they are one key. */
export type Comparator<Key> = (a: Key, b: Key) => number;

/** Compares the keys in a container's slots. */
export class KeyOrder {
  /** The keys, if they are numbers in their natural order, for loops to compare directly. */
  readonly plain: Float64Array | undefined;
  /** A look-up by something other than a key: its comparator, and its one or two probes. */
  private matcher: Comparator<unknown> | undefined = undefined;
  private readonly probes: unknown[] = [undefined, undefined];
  /** How many comparators are running, one inside another. */
  callDepth = 0;
  /** The arrays in which they are given composite keys: two for each depth. */
  private readonly tuples: unknown[][] = [];

  constructor(
    readonly keys: Keys,
    private readonly comparator: Comparator<unknown> | undefined,
  ) {
    this.plain = comparator === undefined ? keys.numbers : undefined;
  }

  /** Puts something to look up in a probe slot. Returns the slot to give `compare` first. */
  probe(slot: number, probe: unknown, matcher: unknown): number {
    if (matcher === undefined) {
      this.keys.probe(slot, probe);
      return slot;
    }
    checkFunction("The comparator of a look-up", matcher);
    this.matcher = matcher as Comparator<unknown>;
    this.probes[slot] = probe;
    return ~slot;
  }

  /** Compares the keys in two slots: -1, 0 or 1. */
  compare(a: number, b: number): number {
    const { plain } = this;
    if (plain === undefined || a < 0) return this.compareOther(a, b);
    return plain[a] < plain[b] ? -1 : plain[a] > plain[b] ? 1 : 0;
  }

  private compareOther(a: number, b: number): number {
    const { keys, comparator, matcher, probes } = this;
    if (a < 0 && matcher !== undefined) {
      const low = probes[0];
      const high = probes[1];
      const order = this.call(matcher, probes[~a], this.keyAt(b, 1));
      // The comparator may have made a look-up of its own.
      this.matcher = matcher;
      probes[0] = low;
      probes[1] = high;
      return order;
    }
    if (comparator !== undefined) {
      return this.call(comparator, this.keyAt(a, 0), this.keyAt(b, 1));
    }
    const { parts } = keys;
    if (parts === undefined) return this.compareValues(keys.values[a], keys.values[b]);
    for (let i = 0; i < parts.length; i++) {
      const { numbers, values } = parts[i];
      if (numbers === undefined) {
        const order = this.compareValues(values[a], values[b]);
        if (order !== 0) return order;
      } else if (numbers[a] !== numbers[b]) return numbers[a] < numbers[b] ? -1 : 1;
    }
    return 0;
  }

  private keyAt(slot: number, side: number): unknown {
    return this.keys.at(slot, (this.tuples[2 * this.callDepth + side] ??= []));
  }

  private compareValues(a: unknown, b: unknown): number {
    if (isTuple(a) && isTuple(b)) {
      for (let i = 0; i < a.length && i < b.length; i++) {
        const order = this.compareValues(a[i], b[i]);
        if (order !== 0) return order;
      }
      return Math.sign(a.length - b.length);
    }
    if (typeof a !== typeof b) {
      fail(
        "INVALID_KEY",
        `${this.keys.source.what}: cannot order ${describe(a)} and ${describe(b)}. ` +
          `Use keys of one type, or give a compare option.`,
      );
    }
    return a === b ? 0 : (a as string) < (b as string) ? -1 : 1;
  }

  private call(comparator: Comparator<unknown>, a: unknown, b: unknown): number {
    const { core, what } = this.keys.source;
    let order: unknown;
    this.callDepth++;
    try {
      order = core.lock.run(comparator, a, b);
    } finally {
      this.callDepth--;
    }
    // `a - b` is NaN for two equal infinities, which is no fault of the comparator.
    if (typeof order !== "number" || (Number.isNaN(order) && a !== b)) {
      fail("INVALID_KEY", `${what}: compare returned ${describe(order)}. Return a number.`);
    }
    return order < 0 ? -1 : order > 0 ? 1 : 0;
  }
}
