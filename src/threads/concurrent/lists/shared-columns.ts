/**
 * The columns of a `SplitListMap`. A row is written before it is published and only read
 * afterwards, so plain reads and writes are enough. It is not a `Table`, because a table belongs to
 * a world.
 */
import { isObject, refuse } from "../../../base/arguments.js";
import { describe, fail } from "../../../base/errors.js";
import { internalsAs } from "../../../base/internals.js";
import type { Given } from "../../../world/components/table.js";
import { FieldSpec } from "../../../world/fields/field.js";
import type { FieldType } from "../../../world/fields/field.js";
import {
  NumberField,
  numberTraits,
  type NumberColumn,
  type NumberKind,
} from "../../../world/fields/numbers.js";
import type { SharedBuffers } from "../../description.js";

/** Fields of the types `i8` to `f64`, and `bool`. */
export type NumberSchema = Readonly<Record<string, FieldType<number | boolean, ArrayBufferView>>>;

/** A schema as plain data, which a description can carry. */
export type ColumnLayout = readonly { name: string; kind: NumberKind; initial: unknown }[];

/**
 * The types that a map can have. They go by name, since another thread must rebuild each from its
 * name.
 */
const NUMBER_KINDS = ["i8", "u8", "i16", "u16", "i32", "u32", "f32", "f64", "bool"];

/** Checks the option `fields`, and turns it into plain data. */
export function layoutOf(schema: NumberSchema): ColumnLayout {
  if (!isObject(schema) || Array.isArray(schema)) {
    refuse("fields", "an object such as { cost: f32 }", schema);
  }
  return Object.entries<FieldType | undefined>(schema).map(([name, type]) => {
    const spec = internalsAs(type, FieldSpec);
    if (spec === undefined || !NUMBER_KINDS.includes(spec.traits.name)) {
      const expected = `one of ${NUMBER_KINDS.join(", ")}`;
      refuse(`The type of field "${name}"`, expected, spec?.traits.name ?? type);
    }
    return { name, kind: spec.traits.name as NumberKind, initial: spec.initial };
  });
}

export class SharedColumns {
  readonly data: Readonly<Record<string, NumberColumn>>;
  private readonly names: string[];
  private readonly fields: NumberField[];

  constructor(buffers: SharedBuffers, rows: number, layout: ColumnLayout) {
    this.names = layout.map(({ name }) => name);
    const memory = (bytes: number): ArrayBufferLike => buffers.words(Math.ceil(bytes / 4)).buffer;
    this.fields = layout.map(({ name, kind, initial }) => {
      const place = { core: { memory }, label: `Field "${name}"`, rows };
      return new NumberField(place, numberTraits(kind), initial);
    });
    this.data = Object.freeze(
      Object.fromEntries(this.names.map((name, i) => [name, this.fields[i].column])),
    );
  }

  /** Gives `row` the values of row `from`, or the defaults if that is 0. */
  initialize(row: number, from: number): void {
    for (const field of this.fields) {
      if (from === 0) field.reset(row);
      else field.copyRow(from, row);
    }
  }

  /** Checks and stores values, in a row that is thrown away if this throws. */
  write(row: number, values: Given): void {
    const { names, fields } = this;
    if (!isObject(values)) refuse("The values of a row", "an object such as { cost: 1 }", values);
    for (const name in values) {
      if (names.includes(name)) continue;
      const known = names.join(", ") || "none";
      fail(
        "UNKNOWN_FIELD",
        `This SplitListMap has no field ${describe(name)}. Its fields: ${known}.`,
      );
    }
    for (let i = 0; i < names.length; i++) {
      const name = names[i];
      const value = values[name];
      if (value === undefined || (name in Object.prototype && !Object.hasOwn(values, name)))
        continue;
      fields[i].check(value);
      fields[i].write(row, value);
    }
  }

  /** Copies a row into `out`, or else into a new object. */
  read(row: number, out: Record<string, unknown> = { ...this.data }): Given {
    const { names, fields } = this;
    for (let i = 0; i < names.length; i++) out[names[i]] = fields[i].read(row);
    return out;
  }
}
