import { isObject } from "../world/arguments.js";
import type { Core } from "../world/core.js";
import { NONE, type Entity } from "../world/entity.js";
import { describe, fail } from "../world/errors.js";
import type { KeySource } from "./key-source.js";

/** Negative if `a` comes first, positive if `b` does, and zero if they are one key. */
export type Comparator<Key> = (a: Key, b: Key) => number;

// Keys live in numbered slots, so that numbers are never boxed on their way to a comparison.
export const PROBE = 0;
export const keySlot = (entity: Entity): number => 2 * entity;
export const stagedSlot = (entity: Entity): number => 2 * entity + 1;

/** An ordered container's copies of its keys. Each entity has its key, and a staged next one. */
export class Keys {
  /** Holds the keys if they are sure to be numbers; otherwise `values` does. */
  private readonly numbers: Float64Array | undefined;
  private readonly values: unknown[] = [undefined];

  constructor(
    private readonly core: Core,
    private readonly source: KeySource,
    private readonly comparator: Comparator<unknown> | undefined,
  ) {
    if (source.isNumeric) this.numbers = new Float64Array(stagedSlot(core.capacity) + 1);
  }

  /** Reads an entity's key into its staged slot. */
  stage(entity: Entity): void {
    const { numbers, source, values } = this;
    if (numbers !== undefined) return source.readNumber(entity, numbers, stagedSlot(entity));
    const key = source.read(entity);
    this.checkKey(key, entity);
    while (values.length <= stagedSlot(entity)) values.push(undefined);
    values[stagedSlot(entity)] = isObject(key) ? copyOf(key) : key;
  }

  /** Puts a key to look up in the slot `PROBE`. */
  probe(key: unknown): void {
    if (this.numbers !== undefined) return this.source.probeNumber(key, this.numbers, PROBE);
    this.checkKey(key, undefined);
    this.values[PROBE] = key;
  }

  /** Exchanges an entity's key with its staged one. */
  swap(entity: Entity): void {
    const { numbers, values } = this;
    const at = keySlot(entity);
    if (numbers !== undefined) {
      const number = numbers[at];
      numbers[at] = numbers[at + 1];
      numbers[at + 1] = number;
    } else {
      const value = values[at];
      values[at] = values[at + 1];
      values[at + 1] = value;
    }
  }

  release(entity: Entity): void {
    if (this.numbers !== undefined) return;
    this.values[keySlot(entity)] = this.values[stagedSlot(entity)] = undefined;
  }

  /** Compares the keys in two slots: -1, 0 or 1. */
  compare(a: number, b: number): number {
    const { numbers } = this;
    if (numbers === undefined || this.comparator !== undefined) {
      return this.compareValues(this.at(a), this.at(b));
    }
    return numbers[a] < numbers[b] ? -1 : numbers[a] > numbers[b] ? 1 : 0;
  }

  /** Whether a slot holds `NONE` from an `entity` column, which repeats even where keys may not. */
  isBlank(slot: number): boolean {
    return this.source.isEntity && this.numbers?.[slot] === NONE;
  }

  at(slot: number): unknown {
    return this.numbers === undefined ? this.values[slot] : this.numbers[slot];
  }

  private compareValues(a: unknown, b: unknown): number {
    const { comparator, source } = this;
    if (comparator === undefined) {
      if (typeof a !== typeof b) {
        fail(
          "INVALID_KEY",
          `${source.what}: cannot order ${describe(a)} and ${describe(b)}. ` +
            `Use keys of one type, or give a compare option.`,
        );
      }
      return a === b ? 0 : (a as string) < (b as string) ? -1 : 1;
    }
    const order: unknown = this.core.callLocked(comparator, a, b);
    // `a - b` is NaN for two equal infinities, which is no fault of the comparator.
    if (typeof order !== "number" || (Number.isNaN(order) && a !== b)) {
      fail("INVALID_KEY", `${source.what}: compare returned ${describe(order)}. Return a number.`);
    }
    return order < 0 ? -1 : order > 0 ? 1 : 0;
  }

  private checkKey(key: unknown, entity: Entity | undefined): void {
    if (Number.isNaN(key)) this.source.refuse(key, "a number", entity);
    if (this.comparator === undefined && typeof key !== "number" && typeof key !== "string") {
      this.source.refuse(key, "a number or a string, unless there is a compare option", entity);
    }
  }
}

/** A shallow copy, since the original may be changed in place. A class's instance has to be kept. */
function copyOf(key: object): unknown {
  if (Array.isArray(key)) return key.slice();
  if (ArrayBuffer.isView(key) && "slice" in key) return (key as Uint8Array).slice();
  return Object.getPrototypeOf(key) === Object.prototype ? { ...key } : key;
}
