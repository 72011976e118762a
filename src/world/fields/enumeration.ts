import { allocate, type Allocator } from "../../base/memory.js";
import type { StateStream } from "../../base/state-stream.js";
import { refuse } from "../../base/arguments.js";
import { describe, fail } from "../../base/errors.js";
import { defaultable, type PlainFieldType } from "./numbers.js";
import { refuseValue, type Field } from "./field.js";

/** A field type that holds one of some names. Call it with one to make that the default. */
export interface Enumeration<Name extends string> extends PlainFieldType<Name, Uint8Array> {
  /** The name of each code. */
  readonly names: readonly Name[];
  /** The code of each name, which is what the column holds. */
  readonly codes: Readonly<Record<Name, number>>;
}

const MAX_NAMES = 256;

class EnumerationField implements Field {
  readonly kind = "enumeration";
  readonly column: Uint8Array;
  private readonly codes: ReadonlyMap<unknown, number>;
  private saved = 0;

  constructor(
    rows: number,
    readonly label: string,
    readonly names: readonly string[],
    private readonly initial: string,
    memory: Allocator,
  ) {
    this.codes = new Map(names.map((name, code) => [name, code]));
    this.check(initial);
    this.column = allocate(Uint8Array, rows, memory);
  }

  check(value: unknown): void {
    if (!this.codes.has(value)) refuseValue(this.label, this.describeChoices(), value);
  }

  read(row: number): string {
    const code = this.column[row];
    if (code < this.names.length) return this.names[code];
    fail(
      "INVALID_VALUE",
      `${this.label}[${row}] is ${code}, which is not the code of ${this.describeChoices()}. ` +
        `Write only the enumeration's codes to its column.`,
    );
  }

  write(row: number, value: unknown): void {
    this.column[row] = this.codes.get(value) ?? 0;
  }

  reset(row: number): void {
    this.write(row, this.initial);
  }

  copyRow(from: number, to: number): void {
    this.column[to] = this.column[from];
  }

  save(row: number): void {
    this.saved = this.column[row];
  }

  undo(row: number): void {
    this.column[row] = this.saved;
  }

  transferState(stream: StateStream, rows: number): void {
    stream.array(this.column, rows);
  }

  private describeChoices(): string {
    return `one of ${this.names.map(describe).join(", ")}`;
  }
}

/** One of up to 256 names to `get` and `set`; its index in the column. The first is the default. */
export function enumeration<const Name extends string>(names: readonly Name[]): Enumeration<Name> {
  checkNames(names);
  const kept = Object.freeze([...names]);
  const codes = Object.fromEntries(kept.map((name, code) => [name, code])) as Record<Name, number>;
  const type = defaultable<Name, Uint8Array>(kept[0], (initial) => ({
    kind: "enumeration",
    create: (rows, label, memory) => new EnumerationField(rows, label, kept, initial, memory),
  }));
  return Object.assign(type, { names: kept, codes: Object.freeze(codes) });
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
