import type { Ordering } from "../../algorithms/sort.js";
import { checkFunction } from "../../base/arguments.js";
import { describe, fail } from "../../base/errors.js";
import type { Entity } from "../../world/entities/entity.js";
import { isTuple, stagedSlot, type Keys } from "../keys/keys.js";
import type { Comparator } from "../keys/lookup-structure.js";

/**
 * The order of an ordered container's keys: the user's `compare` option, or else the default order.
 * It takes the slots that `Keys` keeps them in, and not the keys themselves, so that no number is
 * boxed.
 */
export class KeyOrder implements Ordering {
  /** The keys, if they are numbers in the default order. Hot loops compare these directly. */
  readonly numbers: Float64Array | undefined;
  /** The comparator that was passed to the latest look-up that had one. */
  private matcher: Comparator<unknown> | undefined = undefined;
  /** What that look-up is searching for, at the indices `PROBE` and `HIGH_PROBE`. */
  private readonly probes: unknown[] = [undefined, undefined];
  /** How many calls of the user's comparators are in progress, each inside the one before. */
  callDepth = 0;

  constructor(
    readonly keys: Keys,
    private readonly comparator: Comparator<unknown> | undefined,
  ) {
    this.numbers = comparator === undefined ? keys.numbers : undefined;
  }

  /**
   * Stores what a look-up is searching for, and returns the first argument for `compare`. That is
   * `slot` for a key, and the negative `~slot` for a probe that comes with its own comparator.
   */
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

  /** Compares the keys in two slots, and returns -1, 0 or 1. `a` may be a result of `probe`. */
  compare(a: number, b: number): number {
    const { numbers } = this;
    if (numbers === undefined || a < 0) return this.compareGeneral(a, b);
    return numbers[a] < numbers[b] ? -1 : numbers[a] > numbers[b] ? 1 : 0;
  }

  /** Orders two entities by their staged keys, for a sort. */
  isBefore(a: Entity, b: Entity): boolean {
    return this.compare(stagedSlot(a), stagedSlot(b)) < 0;
  }

  private compareGeneral(a: number, b: number): number {
    const { keys, comparator, matcher, probes } = this;
    if (a < 0 && matcher !== undefined) {
      const low = probes[0];
      const high = probes[1];
      const order = this.callComparator(matcher, probes[~a], keys.argumentAt(b, 1));
      // The comparator may have made a look-up of its own, which overwrites these.
      this.matcher = matcher;
      probes[0] = low;
      probes[1] = high;
      return order;
    }
    if (comparator !== undefined) {
      return this.callComparator(comparator, keys.argumentAt(a, 0), keys.argumentAt(b, 1));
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

  /** The default order: `<` for two values of one type, and part by part for two arrays. */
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

  private callComparator(comparator: Comparator<unknown>, a: unknown, b: unknown): number {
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
