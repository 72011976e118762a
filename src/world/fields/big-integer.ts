import { allocate, type Allocator } from "../../base/memory.js";
import type { StateStream } from "../../base/state-stream.js";
import { defaultable, type PlainFieldType } from "./numbers.js";
import { refuseValue, type Field } from "./field.js";

type Kind = "i64" | "u64";

class BigIntegerField implements Field {
  readonly column: BigInt64Array | BigUint64Array;
  /** Holds the saved value, which a plain property would box. */
  private readonly saved: BigInt64Array | BigUint64Array;
  private readonly lowest: bigint;
  private readonly highest: bigint;

  constructor(
    rows: number,
    readonly label: string,
    readonly kind: Kind,
    private readonly initial: bigint,
    memory: Allocator,
  ) {
    this.lowest = kind === "i64" ? -(2n ** 63n) : 0n;
    this.highest = this.lowest + 2n ** 64n - 1n;
    this.check(initial);
    const Column = kind === "i64" ? BigInt64Array : BigUint64Array;
    this.column = allocate<typeof this.column>(Column, rows, memory);
    this.saved = new Column(1);
  }

  check(value: unknown): void {
    const { lowest, highest } = this;
    if (typeof value === "bigint" && value >= lowest && value <= highest) return;
    const range = `from ${String(lowest)}n to ${String(highest)}n`;
    refuseValue(this.label, `a bigint ${range} (${this.kind})`, value);
  }

  read(row: number): bigint {
    return this.column[row];
  }

  write(row: number, value: unknown): void {
    this.column[row] = value as bigint;
  }

  reset(row: number): void {
    this.column[row] = this.initial;
  }

  copyRow(from: number, to: number): void {
    this.column[to] = this.column[from];
  }

  save(row: number): void {
    this.saved[0] = this.column[row];
  }

  undo(row: number): void {
    this.column[row] = this.saved[0];
  }

  transferState(stream: StateStream, rows: number): void {
    stream.array(this.column, rows);
  }
}

function bigInteger<Column>(kind: Kind): PlainFieldType<bigint, Column> {
  return defaultable<bigint, Column>(0n, (initial) => ({
    kind,
    create: (rows, label, memory) => new BigIntegerField(rows, label, kind, initial, memory),
  }));
}

/** A bigint from -2^63 to 2^63 - 1. */
export const i64: PlainFieldType<bigint, BigInt64Array> = /* @__PURE__ */ bigInteger("i64");

/** A bigint from 0 to 2^64 - 1. */
export const u64: PlainFieldType<bigint, BigUint64Array> = /* @__PURE__ */ bigInteger("u64");
