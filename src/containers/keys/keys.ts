import { isObject, refuse } from "../../base/arguments.js";
import { shallowCopy } from "../../base/plain-data.js";
import type { StateStream } from "../../base/state-stream.js";
import { NONE, type Entity } from "../../world/entities/entity.js";
import type { ContainerSetup } from "../common/container.js";
import type { ContainerContext } from "../common/context.js";
import { addComponentInputs, KeySource } from "./key-source.js";

// Keys are stored in numbered slots, and comparisons take slots, so that no number is ever boxed on
// its way to one. Each entity has two slots. Those of entity 0, which is `NONE`, serve look-ups.

/** The slot for the key that is being looked up, or for the lower end of a range. */
export const PROBE = 0;
/** The slot for the upper end of a range. */
export const HIGH_PROBE = 1;
/** The slot for the key by which a member is linked. */
export const keySlot = (entity: Entity): number => entity << 1;
/** The slot for a key that has been read and checked, but is not yet in use. */
export const stagedSlot = (entity: Entity): number => (entity << 1) | 1;

/**
 * A container's copies of its members' keys. A key is taken in two steps: `stage` reads it, and may
 * throw; `commit` puts it in use, and cannot fail.
 *
 * Numeric keys are the hot case. Each method keeps the other cases in a second method, named
 * `…Other`, so that it stays small enough for V8 to inline.
 */
export class Keys {
  /** The slots, if every key is sure to be a number. */
  readonly numbers: Float64Array | undefined;
  /** The slots of each part, if the key is composite. */
  readonly parts: readonly Keys[] | undefined;
  /** The slots in any other case. The array grows as entities are staged. */
  readonly values: unknown[] = [undefined, undefined];
  /**
   * Reused arrays in which the user's functions receive composite keys. Those functions may make
   * look-ups themselves, so there are two arrays for each depth of nesting.
   */
  private readonly tuples: unknown[][] = [];
  private readonly objectFields: ObjectKeyFields | undefined;

  /** `allowsAnyKey` is for a container whose keys are compared by the user's functions. */
  constructor(
    readonly source: KeySource,
    private readonly allowsAnyKey: boolean,
  ) {
    const slots = stagedSlot(source.core.capacity) + 1;
    this.numbers = source.isNumeric ? new Float64Array(slots) : undefined;
    this.parts = source.parts?.map((part) => new Keys(part, allowsAnyKey));
    const mayHoldObjects =
      allowsAnyKey && (source.isFunction || source.field?.traits.column === "object");
    this.objectFields = mayHoldObjects ? new ObjectKeyFields(source.core, this.values) : undefined;
  }

  /** Reads an entity's key into its staged slot. */
  stage(entity: Entity): void {
    if (this.numbers === undefined) this.stageOther(entity);
    else this.source.readNumber(entity, this.numbers, stagedSlot(entity));
  }

  /** Checks a key that the user gave, and puts it in a slot, usually `PROBE` or `HIGH_PROBE`. */
  probe(slot: number, key: unknown): void {
    if (this.numbers === undefined) this.probeOther(slot, key);
    else this.source.probeNumber(key, this.numbers, slot);
  }

  /** Makes an entity's staged key its key. */
  commit(entity: Entity): void {
    const { numbers } = this;
    if (numbers === undefined) this.commitOther(entity);
    else numbers[keySlot(entity)] = numbers[stagedSlot(entity)];
  }

  /** Empties a slot, so that a string or object in it can be collected. */
  release(slot: number): void {
    if (this.numbers === undefined) this.releaseOther(slot);
  }

  /**
   * Whether the key in a slot, or a part of it, is `NONE` from an `entity` column. Like NULL in a
   * database, such a key may repeat in a unique container.
   */
  isNull(slot: number): boolean {
    const { parts } = this;
    if (parts === undefined) return this.source.isEntity && this.numbers?.[slot] === NONE;
    for (let i = 0; i < parts.length; i++) if (parts[i].isNull(slot)) return true;
    return false;
  }

  /** The key in a slot, as the user's functions see it. A composite one is written to `tuple`. */
  at(slot: number, tuple: unknown[]): unknown {
    const { numbers, parts } = this;
    if (parts === undefined) return numbers === undefined ? this.values[slot] : numbers[slot];
    for (let i = 0; i < parts.length; i++) tuple[i] = parts[i].at(slot, tuple);
    return tuple;
  }

  /** The key in a slot, to be the first (0) or second (1) argument of a user's function. */
  argumentAt(slot: number, argument: number): unknown {
    const { tuples } = this;
    const index = 2 * this.source.core.lock.depth + argument;
    while (tuples.length <= index) tuples.push([]);
    return this.at(slot, tuples[index]);
  }

  /** A copy of the key in a slot, which the user may keep. */
  copyAt(slot: number): unknown {
    return shallowCopy(this.at(slot, []));
  }

  /**
   * Stages `key` in place of what the source would give. A load uses it to bring back a saved key.
   */
  stageAs(entity: Entity, key: unknown): void {
    for (const { numbers, values } of this.parts ?? [this]) {
      while (numbers === undefined && values.length <= stagedSlot(entity)) values.push(undefined);
    }
    this.probe(stagedSlot(entity), key);
  }

  /**
   * Keys that are objects are transferred by reference, since a container replaces them and never
   * edits them.
   */
  transferState(stream: StateStream): void {
    const { numbers, parts } = this;
    if (numbers !== undefined) stream.array(numbers, keySlot(stream.rows));
    else if (parts === undefined) stream.list(this.values);
    else for (let i = 0; i < parts.length; i++) parts[i].transferState(stream);
    this.objectFields?.transferState(stream);
  }

  reset(): void {
    const { parts } = this;
    if (parts === undefined) this.objectFields?.reset();
    else for (let i = 0; i < parts.length; i++) parts[i].reset();
  }

  private stageOther(entity: Entity): void {
    const { parts, values } = this;
    if (parts !== undefined) {
      for (let i = 0; i < parts.length; i++) parts[i].stage(entity);
      return;
    }
    const key = this.source.read(entity);
    this.check(key, entity);
    while (values.length <= stagedSlot(entity)) values.push(undefined);
    values[stagedSlot(entity)] = shallowCopy(key);
  }

  private commitOther(entity: Entity): void {
    const { parts, values } = this;
    if (parts !== undefined) for (let i = 0; i < parts.length; i++) parts[i].commit(entity);
    else {
      values[keySlot(entity)] = values[stagedSlot(entity)];
      values[stagedSlot(entity)] = undefined;
    }
  }

  private releaseOther(slot: number): void {
    const { parts } = this;
    if (parts === undefined) this.values[slot] = undefined;
    else for (let i = 0; i < parts.length; i++) parts[i].release(slot);
  }

  private probeOther(slot: number, key: unknown): void {
    const { parts, source } = this;
    if (parts === undefined) {
      if (typeof key !== "bigint" && source.isBigInt) source.refuse(key, "a bigint, such as 7n");
      this.check(key, undefined);
      this.values[slot] = key;
    } else if (isTuple(key) && key.length === parts.length) {
      for (let i = 0; i < parts.length; i++) parts[i].probe(slot, key[i]);
    } else source.refuse(key, `an array of ${parts.length} values, one for each column`);
  }

  private check(key: unknown, entity: Entity | undefined): void {
    if (this.allowsAnyKey || !isTuple(key)) this.checkPart(key, entity);
    else for (let i = 0; i < key.length; i++) this.checkPart(key[i], entity);
  }

  private checkPart(key: unknown, entity: Entity | undefined): void {
    if (Number.isNaN(key)) this.source.refuse(key, "a number", entity);
    if (this.allowsAnyKey || typeof key === "number" || typeof key === "string") return;
    if (typeof key === "bigint") return;
    const expected =
      "a number, a bigint, a string or an array of those, unless an option compares it";
    this.source.refuse(key, expected, entity);
  }
}

/** The options that describe a container's keys, as the user gave them. */
export interface KeyOptions {
  readonly key?: unknown;
  readonly reads?: unknown;
  readonly unique?: unknown;
  readonly compare?: unknown;
}

/** Throws if the `key` option is missing. */
export function checkKeyGiven({ label }: ContainerSetup, { key }: KeyOptions): void {
  if (key === undefined) refuse(`The key of ${label}`, "a column, columns or a function", key);
}

/** Checks the `key` and `reads` options, and makes the keys that they describe. */
export function createKeys(
  setup: ContainerSetup,
  options: KeyOptions,
  allowsAnyKey: boolean,
): Keys {
  const keys = new Keys(
    new KeySource(setup, `The key of ${setup.label}`, options.key),
    allowsAnyKey,
  );
  addComponentInputs(setup, options.reads);
  return keys;
}

/** Checks the `unique` option, and returns it. */
export function readUnique({ label }: ContainerSetup, { unique = false }: KeyOptions): boolean {
  if (typeof unique === "boolean") return unique;
  refuse(`The unique option of ${label}`, "a boolean", unique);
}

/** Whether a key is an array or a typed array. Such keys are compared and hashed item by item. */
export const isTuple = (key: unknown): key is ArrayLike<unknown> =>
  isObject(key) && (Array.isArray(key) || (ArrayBuffer.isView(key) && "length" in key));

/**
 * Keeps keys that are objects right across a restore. A container's copy of a key is shallow, so it
 * may be the very object that an `object` field holds, or share parts with it. The user may edit
 * that object after a snapshot, which would spoil the key that the snapshot refers to. So each
 * snapshot notes which field each key came from. A restore puts an unedited copy in the field, and
 * this class then reads the key from there again.
 */
class ObjectKeyFields {
  /** For each entity, one more than its field's index in `registry.objectColumns`, or 0. */
  private readonly fieldOf: Int32Array;

  constructor(
    private readonly core: ContainerContext,
    private readonly keys: unknown[],
  ) {
    this.fieldOf = new Int32Array(core.capacity + 1);
    core.afterRestore.add(() => this.rereadKeys());
  }

  transferState(stream: StateStream): void {
    for (let e = 1; !stream.isRestoring && e < stream.rows; e++) {
      this.fieldOf[e] = this.findField(e);
    }
    stream.array(this.fieldOf, stream.rows);
  }

  reset(): void {
    this.fieldOf.fill(0, 0, this.core.entities.highest + 1);
  }

  private findField(entity: Entity): number {
    const { objectColumns } = this.core.registry;
    const key = this.keys[keySlot(entity)];
    for (let i = 0; isObject(key) && i < objectColumns.length; i++) {
      if (sharesObjects(key, objectColumns[i].column[entity])) return i + 1;
    }
    return 0;
  }

  private rereadKeys(): void {
    const { core, keys, fieldOf } = this;
    for (let e = 1; e <= core.entities.highest; e++) {
      if (fieldOf[e] === 0) continue;
      keys[keySlot(e)] = shallowCopy(core.registry.objectColumns[fieldOf[e] - 1].column[e]);
    }
  }
}

/** Whether `key` is `value`, or is a shallow copy of it that has an object in common with it. */
function sharesObjects(key: object, value: unknown): boolean {
  if (key === value) return true;
  if (!isObject(value) || Object.getPrototypeOf(key) !== Object.getPrototypeOf(value)) return false;
  const [items, others]: unknown[][] = [Object.values(key), Object.values(value)];
  return (
    items.length === others.length &&
    items.some(isObject) &&
    items.every((item, i) => Object.is(item, others[i]))
  );
}
