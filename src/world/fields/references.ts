import { checkFunction, checkOptions } from "../../base/arguments.js";
import { hide } from "../../base/internals.js";
import type { ChangeLock } from "../../base/lock.js";
import type { ObjectOptions } from "../../base/plain-data.js";
import type { StateStream } from "../../base/state-stream.js";
import {
  FieldSpec,
  fieldType,
  refuseValue,
  type Field,
  type FieldSite,
  type FieldTraits,
  type FieldType,
  type PlainFieldType,
} from "./field.js";

/** The field types whose columns are plain arrays: `str` and `object`. */

/** Its column grows to the highest row that has been written. */
abstract class ReferenceField implements Field {
  readonly label: string;
  readonly column: unknown[] = [];
  private remembered: unknown = undefined;

  constructor(
    site: FieldSite,
    readonly traits: FieldTraits,
    /** What a row holds while it is not in use. */
    private readonly empty: unknown,
  ) {
    this.label = site.label;
  }

  abstract check(value: unknown): void;
  abstract reset(row: number): void;

  read(row: number): unknown {
    return this.column[row];
  }

  write(row: number, value: unknown): void {
    // Writing far past the end would turn the array into a slow dictionary.
    while (this.column.length < row) this.release(this.column.length);
    this.column[row] = value;
  }

  copyRow(from: number, to: number): void {
    this.write(to, this.column[from]);
  }

  remember(row: number): void {
    this.remembered = this.column[row];
  }

  undo(row: number): void {
    this.column[row] = this.remembered;
  }

  transferState(stream: StateStream): void {
    stream.list(this.column);
  }

  release(row: number): void {
    if (row <= this.column.length) this.column[row] = this.empty;
    this.remembered = undefined;
  }
}

class StringField extends ReferenceField {
  constructor(
    site: FieldSite,
    traits: FieldTraits,
    private readonly initial: unknown,
  ) {
    super(site, traits, "");
    this.check(initial);
  }

  check(value: unknown): void {
    if (typeof value !== "string") refuseValue(this.label, "a string", value);
  }

  reset(row: number): void {
    this.write(row, this.initial);
  }
}

/** A string. */
export const str: PlainFieldType<string, string[]> = /* @__PURE__ */ fieldType(
  StringField,
  { name: "str", value: "string", column: "string", savedAs: "str" },
  "",
);

const OBJECT: FieldTraits = { name: "object", value: "object", column: "object", savedAs: "data" };

class ObjectField extends ReferenceField {
  private readonly lock: ChangeLock;

  constructor(
    site: FieldSite,
    private readonly factory: () => unknown,
    readonly options: ObjectOptions<unknown>,
  ) {
    super(site, OBJECT, undefined);
    this.lock = site.core.lock;
  }

  /** It takes any value. */
  check(): void {}

  reset(row: number): void {
    this.write(row, this.lock.run(this.factory));
  }
}

/** Any value. `factory` makes one for each entity that is not given its own. */
export function object<Value>(
  factory: () => Value,
  options: ObjectOptions<Value> = {},
): FieldType<Value, Value[]> {
  checkFunction("The factory of an object field", factory);
  checkOptions("an object field", options, ["copy", "encode", "decode"]);
  for (const [name, option] of Object.entries<unknown>({ ...options })) {
    if (option !== undefined) checkFunction(`The ${name} option of an object field`, option);
  }
  const kept = { ...options } as ObjectOptions<unknown>;
  return hide({}, new FieldSpec(OBJECT, (site) => new ObjectField(site, factory, kept)));
}
