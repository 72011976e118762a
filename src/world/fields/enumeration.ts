import { refuse } from "../../base/arguments.js";
import { describe, fail } from "../../base/errors.js";
import {
  fieldType,
  refuseValue,
  TypedField,
  type FieldSite,
  type FieldTraits,
  type PlainFieldType,
} from "./field.js";

/** A field type that holds one of some names. Call it with one to make that the default. */
export interface Enumeration<Name extends string> extends PlainFieldType<Name, Uint8Array> {
  /** The name of each code. */
  readonly names: readonly Name[];
  /** The code of each name, which is what the column holds. */
  readonly codes: Readonly<Record<Name, number>>;
}

const MAX_NAMES = 256;

interface EnumerationTraits extends FieldTraits {
  readonly choices: readonly string[];
  readonly codes: ReadonlyMap<unknown, number>;
}

class EnumerationField extends TypedField<Uint8Array> {
  declare readonly traits: EnumerationTraits;

  constructor(site: FieldSite, traits: FieldTraits, initial: unknown) {
    super(site, traits, initial, Uint8Array);
  }

  check(value: unknown): void {
    if (!this.traits.codes.has(value)) refuseValue(this.label, this.describeChoices(), value);
  }

  read(row: number): string {
    const { choices } = this.traits;
    const code = this.column[row];
    if (code < choices.length) return choices[code];
    fail(
      "INVALID_VALUE",
      `${this.label}[${row}] is ${code}, which is not the code of ${this.describeChoices()}. ` +
        `Write only the enumeration's codes to its column.`,
    );
  }

  write(row: number, value: unknown): void {
    this.column[row] = this.traits.codes.get(value) ?? 0;
  }

  private describeChoices(): string {
    return `one of ${this.traits.choices.map(describe).join(", ")}`;
  }
}

/** One of up to 256 names to `get` and `set`; its index in the column. The first is the default. */
export function enumeration<const Name extends string>(names: readonly Name[]): Enumeration<Name> {
  checkNames(names);
  const choices = Object.freeze([...names]);
  const codes = new Map(choices.map((name, code) => [name, code]));
  const traits: EnumerationTraits = {
    name: "enumeration",
    shortName: "enum",
    value: "string",
    column: "number",
    savedAs: "str",
    isEncoded: true,
    choices,
    codes,
  };
  return Object.assign(fieldType<Name, Uint8Array>(EnumerationField, traits, choices[0]), {
    names: choices,
    codes: Object.freeze(Object.fromEntries(codes) as Record<Name, number>),
  });
}

function checkNames(names: unknown): void {
  if (!Array.isArray(names)) refuse("The names of an enumeration", "an array of strings", names);
  if (names.length < 1 || names.length > MAX_NAMES) {
    refuse("The number of names in an enumeration", `from 1 to ${MAX_NAMES}`, names.length);
  }
  for (const [code, name] of (names as unknown[]).entries()) {
    if (typeof name !== "string") refuse("A name in an enumeration", "a string", name);
    if (names.indexOf(name) !== code) {
      fail("DUPLICATE_NAME", `An enumeration has the name ${describe(name)} twice. Remove one.`);
    }
  }
}
