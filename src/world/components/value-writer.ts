import type { Entity } from "../entities/entity.js";
import type { Field } from "../fields/field.js";
import { NumberField } from "../fields/numbers.js";

/** A checked value for a field, or `undefined` for its default. */
export interface FieldValue {
  readonly field: Field;
  readonly value: unknown;
}

/**
 * Writes the same values to some plain fields again and again: a component's defaults, or a
 * prefab's.
 */
export class ValueWriter {
  /** The `f32`, `i32` and `u32` columns, all viewed as integers so that one loop can write them. */
  private readonly columns: Int32Array[] = [];
  /** The bits of the value for each of those columns. */
  private readonly words: Int32Array;
  private readonly others: FieldValue[] = [];
  /**
   * The first four columns and words again, with the last repeated if there are fewer. V8 writes
   * these faster than it runs a loop. The entity-cycle benchmark guards this.
   */
  private readonly a: Int32Array;
  private readonly b: Int32Array;
  private readonly c: Int32Array;
  private readonly d: Int32Array;
  private readonly wordA: number;
  private readonly wordB: number;
  private readonly wordC: number;
  private readonly wordD: number;
  /** How many fields those four stand for, and how many are left. */
  private readonly headCount: number;
  private readonly restCount: number;

  constructor(values: readonly FieldValue[]) {
    this.words = new Int32Array(values.length);
    const floats = new Float32Array(this.words.buffer);
    for (const { field, value } of values) {
      if (field instanceof NumberField && field.column.BYTES_PER_ELEMENT === 4) {
        const { buffer, byteOffset, length } = field.column;
        const at = this.columns.push(new Int32Array(buffer, byteOffset, length)) - 1;
        (field.kind === "f32" ? floats : this.words)[at] = (value ?? field.initial) as number;
      } else this.others.push({ field, value });
    }
    this.headCount = Math.min(this.columns.length, 4);
    this.restCount = values.length - this.headCount;
    const head = [0, 1, 2, 3].map((i) => Math.min(i, this.headCount - 1));
    [this.a, this.b, this.c, this.d] = head.map((i) => this.columns.at(i) ?? this.words);
    [this.wordA, this.wordB, this.wordC, this.wordD] = head.map((i) => this.words.at(i) ?? 0);
  }

  write(entity: Entity): void {
    if (this.headCount !== 0) {
      this.a[entity] = this.wordA;
      this.b[entity] = this.wordB;
      this.c[entity] = this.wordC;
      this.d[entity] = this.wordD;
    }
    if (this.restCount !== 0) this.writeRest(entity);
  }

  writeRun(start: Entity, end: Entity): void {
    const { columns, words } = this;
    for (let i = 0; i < columns.length; i++) columns[i].fill(words[i], start, end);
    for (let e = start; e < end && this.others.length !== 0; e++) this.writeOthers(e);
  }

  private writeRest(entity: Entity): void {
    const { columns, words } = this;
    for (let i = this.headCount; i < columns.length; i++) columns[i][entity] = words[i];
    this.writeOthers(entity);
  }

  private writeOthers(entity: Entity): void {
    for (let i = 0; i < this.others.length; i++) {
      const { field, value } = this.others[i];
      if (value === undefined) field.reset(entity);
      else field.write(entity, value);
    }
  }
}
