import { checkFunction, isObject, refuse } from "../../world/arguments.js";
import type { FieldType } from "../../world/field-types.js";
import type { Description } from "../memory.js";
import { toKey } from "./concurrent-set.js";
import type { Counters } from "./contention.js";
import type { Extracted } from "./extracted.js";
import { attachment, type AttachOptions } from "./options.js";
import type { Reclaimer } from "./reclaimers.js";
import { MAP_KIND, RowStore } from "./row-store.js";
import { layoutOf, type NumberSchema } from "./shared-columns.js";
import type { SplitListOptions } from "./split-list.js";
import type { Matcher } from "./structure.js";

export interface SplitListMapOptions<S extends NumberSchema = NumberSchema> extends Omit<
  SplitListOptions,
  "world"
> {
  /** The columns, as in a component, but only numbers and `bool`. */
  readonly fields: S;
}

type Row<S> = {
  -readonly [Name in keyof S]: S[Name] extends FieldType<infer Value> ? Value : never;
};
type Columns<S> = {
  readonly [Name in keyof S]: S[Name] extends FieldType<unknown, infer Column> ? Column : never;
};
type Visit<Arg> = (row: number, arg: Arg) => unknown;

/** Options that came from a description, whose fields are a layout already. */
const described = new WeakSet<object>();

/**
 * A `SplitListSet` that owns its elements, which are rows of the columns in `data`. A row is reused
 * once it is removed, so read it only while it is held: in a visit, a read section or an extract.
 * The methods without a comment are the set's.
 */
export class SplitListMap<S extends NumberSchema = NumberSchema> {
  /** The columns, indexed by row. */
  readonly data: Columns<S>;
  readonly #store: RowStore;

  constructor(options: SplitListMapOptions<S>) {
    if (!isObject(options)) refuse(`The options of ${MAP_KIND}`, "an object", options);
    const plain = described.has(options)
      ? options
      : { ...options, fields: layoutOf(options.fields) };
    this.#store = new RowStore(plain);
    this.data = this.#store.list.columns.data as Columns<S>;
  }

  /** The same map, in this thread. `S` is the type of its `fields`. Give its disposer again. */
  static attach<S extends NumberSchema = NumberSchema>(
    description: Description<typeof MAP_KIND>,
    options?: AttachOptions,
  ): SplitListMap<S> {
    const attached = attachment(MAP_KIND, description, options);
    described.add(attached);
    return new SplitListMap(attached as SplitListMapOptions<S>);
  }

  get description(): Description<typeof MAP_KIND> {
    return this.#store.description;
  }

  get reclaimer(): Reclaimer {
    return this.#store.reclaimer;
  }

  get capacity(): number {
    return this.#store.capacity;
  }

  get size(): number {
    return this.#store.size;
  }

  get counters(): Counters {
    return this.#store.counters;
  }

  get bucketCount(): number {
    return this.#store.list.bucketCount;
  }

  get loadFactor(): number {
    return this.#store.list.loadFactor;
  }

  /**
   * Inserts these values, with defaults for the rest. False if the key is taken.
   * @throws {HookworkError} `CONTAINER_FULL`, which changes nothing.
   */
  insert(key: number, values: Partial<Row<S>> = {}): boolean {
    if (!isObject(values)) refuse("The values of a row", "an object", values);
    return this.#store.publish(toKey(key), 0, values, undefined);
  }

  /**
   * As `insert`, but `init` writes the row, which starts from the defaults and which no one else
   * can see yet. If another thread takes the key while `init` runs, the row is dropped.
   */
  emplace<Arg = undefined>(key: number, init: Visit<Arg>, arg?: Arg): boolean {
    checkFunction("init", init);
    return !this.has(key) && this.#store.publish(toKey(key), 0, init, arg as Arg);
  }

  /**
   * Swaps in a copy of the key's row (or the defaults) with `change` made to it, so that no reader
   * sees half of a change, and none is lost. A function is called again whenever the key's row has
   * changed meanwhile.
   * @throws {HookworkError} `REENTRANT_CALL` if the function writes that key itself.
   */
  update<Arg = undefined>(
    key: number,
    change: Partial<Row<S>> | Visit<Arg>,
    arg?: Arg,
  ): "inserted" | "changed" {
    return this.#store.revise(toKey(key), change, arg as Arg);
  }

  /** A copy of the values under `key`, in `out` if that is given; or undefined. */
  get(key: number, out?: Partial<Row<S>>): Row<S> | undefined {
    if (out !== undefined && !isObject(out)) refuse("The object to fill", "an object", out);
    return this.#store.copy(toKey(key), out) as Row<S> | undefined;
  }

  find<Arg = undefined>(key: number, visit?: Visit<Arg>, arg?: Arg): number {
    return this.#store.find(key, visit, arg);
  }

  findWith<Probe, Arg = undefined>(
    probe: Probe,
    matcher: Matcher<Probe>,
    visit?: Visit<Arg>,
    arg?: Arg,
  ): number {
    return this.#store.findWith(probe, matcher, visit, arg);
  }

  has(key: number): boolean {
    return this.#store.has(key);
  }

  erase(key: number): boolean {
    return this.#store.erase(key);
  }

  unlink(key: number, row: number): boolean {
    return this.#store.unlink(key, row);
  }

  extract(key: number, reuse?: Extracted): Extracted | undefined {
    return this.#store.extract(key, reuse);
  }

  clear(): void {
    this.#store.clear();
  }

  each<Arg = undefined>(visit: (row: number, key: number, arg: Arg) => unknown, arg?: Arg): void {
    this.#store.each(visit, arg);
  }

  check(): void {
    this.#store.check();
  }

  detach(): void {
    this.#store.detach();
  }
}
