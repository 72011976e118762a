import {
  fieldType,
  refuseValue,
  TypedField,
  type FieldSite,
  type FieldTraits,
  type PlainFieldType,
} from "./field.js";

/** The field types whose values are 64-bit bigints. */

const RANGES = {
  i64: [-0x8000000000000000n, 0x7fffffffffffffffn],
  u64: [0n, 0xffffffffffffffffn],
} as const;

type Kind = keyof typeof RANGES;

class BigIntegerField extends TypedField<BigInt64Array | BigUint64Array> {
  constructor(site: FieldSite, traits: FieldTraits, initial: unknown) {
    super(site, traits, initial, traits.name === "i64" ? BigInt64Array : BigUint64Array);
  }

  check(value: unknown): void {
    const { name } = this.traits;
    const range = RANGES[name as Kind];
    if (typeof value === "bigint" && value >= range[0] && value <= range[1]) return;
    refuseValue(this.label, `a bigint from ${range.join("n to ")}n (${name})`, value);
  }

  read(row: number): bigint {
    return this.column[row];
  }

  write(row: number, value: unknown): void {
    this.column[row] = value as bigint;
  }
}

const bigIntegerType = <Column>(name: Kind): PlainFieldType<bigint, Column> =>
  fieldType<bigint, Column>(
    BigIntegerField,
    { name, value: "bigint", column: "bigint", savedAs: name },
    0n,
  );

/** A bigint from -2^63 to 2^63 - 1. */
export const i64: PlainFieldType<bigint, BigInt64Array> = /* @__PURE__ */ bigIntegerType("i64");
/** A bigint from 0 to 2^64 - 1. */
export const u64: PlainFieldType<bigint, BigUint64Array> = /* @__PURE__ */ bigIntegerType("u64");
