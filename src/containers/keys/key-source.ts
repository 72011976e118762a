import { refuse } from "../../base/arguments.js";
import { describe, fail } from "../../base/errors.js";
import type { AnyComponent } from "../../world/components/component.js";
import type { Store } from "../../world/components/store.js";
import type { Entity } from "../../world/entities/entity.js";
import type { Field } from "../../world/fields/field.js";
import { NumberField } from "../../world/fields/numbers.js";
import type { ContainerContext } from "../common/context.js";

/** Where a key comes from: a column, or a function that reads the components named in `reads`. */
export type KeyOf<Key> = ArrayLike<Key> | ((entity: Entity) => Key) | KeyColumns<Key>;

/** The columns of a composite key, most significant first. */
export type KeyColumns<Key> = { readonly [I in keyof Key]: ArrayLike<Key[I]> } & readonly [
  unknown,
  ...unknown[],
];

/** Options whose key is composite. A constructor tries this first, or it would infer one column. */
export type CompositeKeyOptions<Options, Key> = Omit<Options, "key"> & {
  readonly key: KeyColumns<Key>;
};

/** One field that a container reads or, with no `slot`, a whole component. */
export interface KeyInput {
  readonly store: Store;
  readonly slot?: number;
}

/** The field behind an option that should be a column. Adds it to `reads`. */
export function addColumnInput(
  core: ContainerContext,
  what: string,
  column: unknown,
  reads: KeyInput[],
): Field {
  const home = core.components.byColumn.get(column);
  if (home === undefined) refuse(what, "a column of this world, such as Position.x", column);
  if (home.field.traits.column === "array") {
    fail(
      "INVALID_ARGUMENT",
      `${what} cannot be ${home.field.label}: a fixedArray has several items for each entity. ` +
        `Use a field that has one.`,
    );
  }
  reads.push(home);
  return home.field;
}

/** Adds the components of a `reads` option to `reads`. */
export function addComponentInputs(
  core: ContainerContext,
  label: string,
  components: readonly AnyComponent[] | undefined,
  reads: KeyInput[],
): void {
  const given: unknown = components;
  if (given !== undefined && !Array.isArray(given)) {
    refuse(`The reads option of ${label}`, "an array of components", given);
  }
  for (const component of components ?? [])
    reads.push({ store: core.components.storeOf(component) });
}

/** Reads the key, or the priority, of an entity. */
export class KeySource {
  /** The sources of a composite key's parts. */
  readonly parts: readonly KeySource[] | undefined;
  /** The field, if it is a column of numbers. */
  private readonly numbers: NumberField | undefined;
  /** The column, if it is of one of the four usual types, which is as many as V8 reads in line. */
  private readonly wide: ArrayLike<number> | undefined;
  private readonly isF32: boolean;
  readonly field: Field | undefined;
  private readonly compute: ((entity: Entity) => unknown) | undefined;

  /** `what` names it in messages. With no `source`, the key is the entity's number. */
  constructor(
    readonly core: ContainerContext,
    readonly what: string,
    source: unknown,
    reads: KeyInput[],
  ) {
    if (typeof source === "function") this.compute = source as (entity: Entity) => unknown;
    else if (Array.isArray(source) && source.length > 0 && !core.components.byColumn.has(source)) {
      for (const column of source) addColumnInput(core, what, column, []);
      this.parts = source.map((column) => new KeySource(core, what, column, reads));
    } else if (source !== undefined) this.field = addColumnInput(core, what, source, reads);
    this.numbers = this.field instanceof NumberField ? this.field : undefined;
    const column = this.numbers?.column;
    this.wide = column !== undefined && column.BYTES_PER_ELEMENT >= 4 ? column : undefined;
    this.isF32 = this.numbers?.kind === "f32";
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

  read(entity: Entity): unknown {
    if (this.compute !== undefined) return this.core.lock.run(this.compute, entity);
    return this.field === undefined ? entity : this.field.column[entity];
  }

  /** Reads a number into `out[at]`. */
  readNumber(entity: Entity, out: Float64Array, at: number): void {
    const { wide } = this;
    // Only NaN differs from itself, and is left for the other to refuse.
    if (wide === undefined || (out[at] = wide[entity]) !== out[at]) this.readOther(entity, out, at);
  }

  private readOther(entity: Entity, out: Float64Array, at: number): void {
    if (this.numbers === undefined) this.computeNumber(entity, out, at);
    else this.numbers.copyTo(out, at, entity);
    if (Number.isNaN(out[at])) this.refuse(NaN, "a number", entity);
  }

  private computeNumber(entity: Entity, out: Float64Array, at: number): void {
    const value = this.read(entity);
    out[at] = typeof value === "number" ? value : this.refuse(value, "a number", entity);
  }

  /** Puts a number to look up in `out[at]`, rounded as the column would round it. */
  probeNumber(value: unknown, out: Float64Array, at: number): void {
    if (typeof value !== "number" || value !== value) this.refuse(value, "a number");
    out[at] = this.isF32 ? Math.fround(value) : value;
  }

  refuse(value: unknown, expected: string, entity?: Entity): never {
    const whose = entity === undefined ? "in a look-up" : `for entity ${entity}`;
    const cause = `${this.what} is ${describe(value)} ${whose}.`;
    fail("INVALID_KEY", `${cause} It must be ${expected}${hintFor(this.field, value)}.`);
  }
}

/** For a value as `world.set` takes it, where the column holds a number. */
function hintFor(field: Field | undefined, value: unknown): string {
  if (field?.traits.value === "boolean" && typeof value === "boolean")
    return ": 1 or 0, as in the column";
  if (field?.traits.choices === undefined || typeof value !== "string") return "";
  return `: the name's code, which is the enumeration's .codes[${describe(value)}]`;
}
