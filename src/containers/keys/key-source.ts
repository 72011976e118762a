/**
 * The options that say where a key or a priority comes from, and the class that reads it from
 * there.
 */
import { refuse } from "../../base/arguments.js";
import { describe, fail } from "../../base/errors.js";
import type { AnyComponent } from "../../world/components/component.js";
import type { Entity } from "../../world/entities/entity.js";
import type { Field, FieldTraits } from "../../world/fields/field.js";
import { NumberField } from "../../world/fields/numbers.js";
import type { ContainerSetup } from "../common/container.js";
import type { ContainerContext } from "../common/context.js";

/** Where a key comes from: a column, or a function that reads the components named in `reads`. */
export type KeyOf<Key> = ArrayLike<Key> | ((entity: Entity) => Key) | KeyColumns<Key>;

/** The columns of a composite key, most significant first. */
export type KeyColumns<Key> = { readonly [I in keyof Key]: ArrayLike<Key[I]> } & readonly [
  unknown,
  ...unknown[],
];

/**
 * Options whose key is composite. Each constructor has an overload for these first, because
 * TypeScript would otherwise take the array of columns for one column.
 */
export type CompositeKeyOptions<Options, Key> = Omit<Options, "key"> & {
  readonly key: KeyColumns<Key>;
};

/**
 * Checks an option that must be a column, adds it to the setup's `inputs`, and returns its field.
 * `what` names the option in messages.
 */
export function addColumnInput(setup: ContainerSetup, what: string, column: unknown): Field {
  const input = setup.core.components.byColumn.get(column);
  if (input === undefined) refuse(what, "a column of this world, such as Position.x", column);
  if (input.field.traits.column === "array") {
    fail(
      "INVALID_ARGUMENT",
      `${what} cannot be ${input.field.label}: a fixedArray has several items for each entity. ` +
        `Use a field that has one.`,
    );
  }
  setup.inputs.push(input);
  return input.field;
}

/** Checks the `reads` option, and adds its components to the setup's `inputs`. */
export function addComponentInputs(
  { core, label, inputs }: ContainerSetup,
  reads: unknown = [],
): void {
  if (!Array.isArray(reads))
    refuse(`The reads option of ${label}`, "an array of components", reads);
  for (const component of reads as AnyComponent[]) {
    inputs.push({ store: core.components.storeOf(component) });
  }
}

/**
 * Reads the key or the priority of an entity, from a column, several columns or the user's
 * function.
 */
export class KeySource {
  readonly core: ContainerContext;
  /** The sources of a composite key's parts. */
  readonly parts: readonly KeySource[] | undefined;
  /** The field, if it is a column of numbers. */
  private readonly numberField: NumberField | undefined;
  /**
   * The column, if its numbers have 32 or 64 bits. That makes four types of array, which is the
   * most that V8 reads inline at one place in the code.
   */
  private readonly wideColumn: ArrayLike<number> | undefined;
  /** How the column rounds a fraction, if it does. */
  private readonly round: FieldTraits["round"];
  /** The field, if it is one column. */
  readonly field: Field | undefined;
  /** The user's function, if it is one. */
  private readonly compute: ((entity: Entity) => unknown) | undefined;

  /**
   * Checks `source`, which is the user's option, and adds its columns to `setup.inputs`. With no
   * `source`, the key is the entity's number. `what` names the option in messages.
   */
  constructor(
    setup: ContainerSetup,
    readonly what: string,
    source: unknown,
  ) {
    const core = (this.core = setup.core);
    if (typeof source === "function") this.compute = source as (entity: Entity) => unknown;
    else if (Array.isArray(source) && source.length > 0 && !core.components.byColumn.has(source)) {
      // Each part must be a column, and not a function or another array.
      for (const column of source) addColumnInput({ ...setup, inputs: [] }, what, column);
      this.parts = source.map((column) => new KeySource(setup, what, column));
    } else if (source !== undefined) this.field = addColumnInput(setup, what, source);
    this.numberField = this.field instanceof NumberField ? this.field : undefined;
    const column = this.numberField?.column;
    this.wideColumn = column !== undefined && column.BYTES_PER_ELEMENT >= 4 ? column : undefined;
    this.round = this.field?.traits.round;
  }

  /** Whether it is sure to give numbers. */
  get isNumeric(): boolean {
    if (this.isFunction || this.parts !== undefined) return false;
    return this.field === undefined || this.field.traits.column === "number";
  }

  /** Whether it is a column of 64-bit integers, which a double would round. */
  get isBigInt(): boolean {
    return this.field?.traits.column === "bigint";
  }

  /** Whether it is an `entity` column. */
  get isEntity(): boolean {
    return this.field?.traits.value === "entity";
  }

  get isFunction(): boolean {
    return this.compute !== undefined;
  }

  /** Reads a key that is not composite. The user's function runs with the world locked. */
  read(entity: Entity): unknown {
    if (this.compute !== undefined) return this.core.lock.run(this.compute, entity);
    return this.field === undefined ? entity : this.field.column[entity];
  }

  /**
   * Reads a key that must be a number into `out[at]`. V8 would box a fraction that was returned.
   */
  readNumber(entity: Entity, out: Float64Array, at: number): void {
    const { wideColumn } = this;
    // Only NaN differs from itself. `readOther` reads it again, and refuses it.
    if (wideColumn === undefined || (out[at] = wideColumn[entity]) !== out[at]) {
      this.readOther(entity, out, at);
    }
  }

  private readOther(entity: Entity, out: Float64Array, at: number): void {
    if (this.numberField === undefined) this.computeNumber(entity, out, at);
    else this.numberField.copyTo(out, at, entity);
    if (Number.isNaN(out[at])) this.refuse(NaN, "a number", entity);
  }

  private computeNumber(entity: Entity, out: Float64Array, at: number): void {
    const value = this.read(entity);
    out[at] = typeof value === "number" ? value : this.refuse(value, "a number", entity);
  }

  /** Checks a number to look up, and puts it in `out[at]`, rounded as the column would round it. */
  probeNumber(value: unknown, out: Float64Array, at: number): void {
    if (typeof value !== "number" || value !== value) this.refuse(value, "a number");
    out[at] = this.round === undefined ? value : this.round(value);
  }

  /** Throws `INVALID_KEY` for the key of `entity` or, with no entity, for the key of a look-up. */
  refuse(value: unknown, expected: string, entity?: Entity): never {
    const whose = entity === undefined ? "in a look-up" : `for entity ${entity}`;
    const cause = `${this.what} is ${describe(value)} ${whose}.`;
    fail("INVALID_KEY", `${cause} It must be ${expected}${adviceFor(this.field, value)}.`);
  }
}

/**
 * More words for a message, if the user gave a boolean or an enumeration's name where the column
 * holds a number for it.
 */
function adviceFor(field: Field | undefined, value: unknown): string {
  if (field?.traits.value === "boolean" && typeof value === "boolean") {
    return ": 1 or 0, as in the column";
  }
  if (field?.traits.choices === undefined || typeof value !== "string") return "";
  return `: the name's code, which is the enumeration's .codes[${describe(value)}]`;
}
