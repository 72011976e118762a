import { isObject } from "../../base/arguments.js";
import { shallowCopy } from "../../base/plain-data.js";
import type { StateStream } from "../../base/state-stream.js";
import { NONE, type Entity } from "../../world/entities/entity.js";
import type { ContainerContext } from "../common/context.js";
import type { KeySource } from "./key-source.js";

// Keys live in numbered slots, so that numbers are never boxed on their way to a comparison.
/** The key of a look-up and, for a range, its upper end. */
export const PROBE = 0;
export const HIGH_PROBE = 1;
export const keySlot = (entity: Entity): number => entity << 1;
export const stagedSlot = (entity: Entity): number => (entity << 1) | 1;

/** A container's copies of its keys. Each entity has its key, and a staged next one. */
export class Keys {
  /** The keys are in `numbers` if they are sure to be, in `parts` if composite, else in `values`. */
  readonly numbers: Float64Array | undefined;
  readonly parts: readonly Keys[] | undefined;
  readonly values: unknown[] = [undefined, undefined];
  private readonly origins: ObjectKeyFields | undefined;

  /** With `isOpaque`, the user's functions compare the keys, which may then be anything. */
  constructor(
    readonly source: KeySource,
    private readonly isOpaque: boolean,
  ) {
    const slots = stagedSlot(source.core.capacity) + 1;
    this.numbers = source.isNumeric ? new Float64Array(slots) : undefined;
    this.parts = source.parts?.map((part) => new Keys(part, isOpaque));
    const mayHoldObjects =
      isOpaque && (source.isFunction || source.field?.traits.column === "object");
    this.origins = mayHoldObjects
      ? new ObjectKeyFields(source.core, this.values, keySlot)
      : undefined;
  }

  /** Reads an entity's key into its staged slot. */
  stage(entity: Entity): void {
    if (this.numbers === undefined) this.stageOther(entity);
    else this.source.readNumber(entity, this.numbers, stagedSlot(entity));
  }

  /** Puts a key to look up in `PROBE` or `HIGH_PROBE`. */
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

  /** Lets go of the key in a slot. */
  release(slot: number): void {
    if (this.numbers === undefined) this.releaseOther(slot);
  }

  /** Whether a slot holds `NONE` from an `entity` column, which repeats even where keys may not. */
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

  /** A member's key, in the form that a look-up takes. A composite one is written to `tuple`. */
  ofMember(entity: Entity, tuple: unknown[]): unknown {
    tuple.length = this.parts?.length ?? 0;
    return this.at(keySlot(entity), tuple);
  }

  /** The key in a slot, for the user to keep. */
  copyAt(slot: number): unknown {
    return shallowCopy(this.at(slot, []));
  }

  /** Stages `key` in place of what the source gives. */
  stageAs(entity: Entity, key: unknown): void {
    for (const { numbers, values } of this.parts ?? [this]) {
      while (numbers === undefined && values.length <= stagedSlot(entity)) values.push(undefined);
    }
    this.probe(stagedSlot(entity), key);
  }

  /** A key that is an object is carried by reference: a container replaces one, and never edits it. */
  transferState(stream: StateStream): void {
    const { numbers, parts } = this;
    if (numbers !== undefined) stream.array(numbers, keySlot(stream.rows));
    else if (parts === undefined) stream.list(this.values);
    else for (let i = 0; i < parts.length; i++) parts[i].transferState(stream);
    this.origins?.transferState(stream);
  }

  reset(): void {
    const { parts } = this;
    if (parts === undefined) this.origins?.reset();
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
    if (this.isOpaque || !isTuple(key)) this.checkPart(key, entity);
    else for (let i = 0; i < key.length; i++) this.checkPart(key[i], entity);
  }

  private checkPart(key: unknown, entity: Entity | undefined): void {
    if (Number.isNaN(key)) this.source.refuse(key, "a number", entity);
    if (this.isOpaque || typeof key === "number" || typeof key === "string") return;
    if (typeof key === "bigint") return;
    const expected =
      "a number, a bigint, a string or an array of those, unless an option compares it";
    this.source.refuse(key, expected, entity);
  }
}

/** Whether a key is an array or a typed array, which counts part by part. */
export const isTuple = (key: unknown): key is ArrayLike<unknown> =>
  isObject(key) && (Array.isArray(key) || (ArrayBuffer.isView(key) && "length" in key));

/**
 * The copy of a key is shallow, so it may be, or share parts with, what an `object` field holds.
 * That object may be edited after a snapshot, and a restore puts a copy in the field. This notes
 * which keys came from a field, and takes them from it again after a restore.
 */
export class ObjectKeyFields {
  /** For each entity, one more than the index of its key's field in `core.registry.objectColumns`, or 0. */
  private readonly origins: Int32Array;

  constructor(
    private readonly core: ContainerContext,
    private readonly keys: unknown[],
    private readonly slotOf: (entity: Entity) => number,
  ) {
    this.origins = new Int32Array(core.capacity + 1);
    core.afterRestore.add(() => this.retake());
  }

  transferState(stream: StateStream): void {
    for (let e = 1; !stream.isRestoring && e < stream.rows; e++) this.origins[e] = this.originOf(e);
    stream.array(this.origins, stream.rows);
  }

  reset(): void {
    this.origins.fill(0, 0, this.core.entities.highest + 1);
  }

  private originOf(entity: Entity): number {
    const objectFields = this.core.registry.objectColumns;
    const key = this.keys[this.slotOf(entity)];
    for (let i = 0; isObject(key) && i < objectFields.length; i++) {
      if (isEntangled(key, objectFields[i].column[entity])) return i + 1;
    }
    return 0;
  }

  private retake(): void {
    const { core, keys, origins } = this;
    for (let e = 1; e <= core.entities.highest; e++) {
      if (origins[e] === 0) continue;
      keys[this.slotOf(e)] = shallowCopy(core.registry.objectColumns[origins[e] - 1].column[e]);
    }
  }
}

/** Whether `key` is `value`, or a shallow copy of it that shares an object with it. */
function isEntangled(key: object, value: unknown): boolean {
  if (key === value) return true;
  if (!isObject(value) || Object.getPrototypeOf(key) !== Object.getPrototypeOf(value)) return false;
  const [items, others]: unknown[][] = [Object.values(key), Object.values(value)];
  return (
    items.length === others.length &&
    items.some(isObject) &&
    items.every((item, i) => Object.is(item, others[i]))
  );
}
