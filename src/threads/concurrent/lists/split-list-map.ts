import { checkFunction, isObject, refuse } from "../../../base/arguments.js";
import type { FieldColumns, FieldValues } from "../../../world/components/component.js";
import { attachedContents, type Description } from "../../description.js";
import { toKey, type ElementVisitor } from "../concurrent-set.js";
import type { Counters } from "../contention.js";
import type { Extracted } from "../extracted.js";
import { optionsToAttach, type AttachOptions } from "../options.js";
import type { Reclaimer } from "../reclamation/reclaimers.js";
import type { Matcher } from "../structure.js";
import { MAP_KIND, RowStore } from "./row-store.js";
import { layoutOf, type NumberSchema } from "./shared-columns.js";
import type { SplitListSetOptions } from "./split-list.js";

/** The options of a `SplitListMap`. */
export interface SplitListMapOptions<S extends NumberSchema = NumberSchema> extends Omit<
  SplitListSetOptions,
  "world"
> {
  /** The columns, as in a component, but only numbers and `bool`. */
  readonly fields: S;
}

/**
 * A `SplitListSet` that owns its elements, which are rows of the columns in `data`. A row is reused
 * once it is removed, so read it only while it is held: in a visit, a read section or an extract.
 */
export class SplitListMap<S extends NumberSchema = NumberSchema> {
  /** The columns, indexed by row. */
  readonly data: FieldColumns<S>;
  readonly #store: RowStore;

  /** Makes an empty map, in shared memory where there is any. */
  constructor(options: SplitListMapOptions<S>) {
    if (!isObject(options)) refuse(`The options of ${MAP_KIND}`, "an object", options);
    // In options that come from a description, `fields` is a `ColumnLayout` already.
    const plain =
      attachedContents(options) !== undefined
        ? options
        : { ...options, fields: layoutOf(options.fields) };
    this.#store = new RowStore(plain);
    this.data = this.#store.list.columns.data as FieldColumns<S>;
  }

  /** The same map, in this thread. `S` is the type of its `fields`. Give its disposer again. */
  static attach<S extends NumberSchema = NumberSchema>(
    description: Description<"SplitListMap">,
    options?: AttachOptions,
  ): SplitListMap<S> {
    return new SplitListMap(
      optionsToAttach(MAP_KIND, description, options) as SplitListMapOptions<S>,
    );
  }

  /** Post this to another thread, and pass it to `attach` there. */
  get description(): Description<"SplitListMap"> {
    return this.#store.description;
  }

  /** This thread's handle on the reclaimer that decides when its nodes and rows are reused. */
  get reclaimer(): Reclaimer {
    return this.#store.reclaimer;
  }

  /** How many rows are sure to fit. */
  get capacity(): number {
    return this.#store.capacity;
  }

  /** How many rows it has. Exact when no change is under way. */
  get size(): number {
    return this.#store.size;
  }

  /** The totals of all threads. They stay 0 without the option `counters`. */
  get counters(): Counters {
    return this.#store.counters;
  }

  /** A power of two, which grows as a `SplitListSet`'s does. */
  get bucketCount(): number {
    return this.#store.list.bucketCount;
  }

  /** The most rows that the buckets average before they double. */
  get loadFactor(): number {
    return this.#store.list.loadFactor;
  }

  /**
   * Inserts these values, with defaults for the rest. False if the key is taken.
   * @throws {HookworkError} `CONTAINER_FULL`, which changes nothing.
   */
  insert(key: number, values: Partial<FieldValues<S>> = {}): boolean {
    if (!isObject(values)) refuse("The values of a row", "an object", values);
    return this.#store.publish(toKey(key), 0, values, undefined);
  }

  /**
   * As `insert`, but `init` writes the row, which starts from the defaults and which no one else
   * can see yet. If another thread takes the key while `init` runs, the row is dropped.
   */
  emplace(key: number, init: ElementVisitor): boolean;
  emplace<Arg>(key: number, init: ElementVisitor<Arg>, arg: Arg): boolean;
  emplace<Arg>(key: number, init: ElementVisitor<Arg>, arg?: Arg): boolean {
    checkFunction("init", init);
    return !this.has(key) && this.#store.publish(toKey(key), 0, init, arg as Arg);
  }

  /**
   * Swaps in a copy of the key's row (or the defaults) with `change` made to it, so that no reader
   * sees half of a change, and none is lost. A function is called again whenever the key's row has
   * changed meanwhile.
   * @throws {HookworkError} `REENTRANT_CALL` if the function writes that key itself.
   */
  update(key: number, change: Partial<FieldValues<S>> | ElementVisitor): "inserted" | "changed";
  update<Arg>(key: number, change: ElementVisitor<Arg>, arg: Arg): "inserted" | "changed";
  update<Arg>(
    key: number,
    change: Partial<FieldValues<S>> | ElementVisitor<Arg>,
    arg?: Arg,
  ): "inserted" | "changed" {
    return this.#store.copyAndUpdate(toKey(key), change, arg as Arg);
  }

  /** A copy of the values under `key`, in `out` if that is given; or undefined. */
  get(key: number, out?: Partial<FieldValues<S>>): FieldValues<S> | undefined {
    if (out !== undefined && !isObject(out)) refuse("The object to fill", "an object", out);
    return this.#store.copy(toKey(key), out) as FieldValues<S> | undefined;
  }

  /** The row under `key`, or `NONE`. It is not reused while `visit` runs. */
  find(key: number, visit?: ElementVisitor): number;
  find<Arg>(key: number, visit: ElementVisitor<Arg> | undefined, arg: Arg): number;
  find<Arg>(key: number, visit?: ElementVisitor<Arg>, arg?: Arg): number {
    return this.#store.find(key, visit, arg as Arg);
  }

  /** As `find`, for a row that `matcher` says is equal to `probe`. */
  findWith<Probe>(probe: Probe, matcher: Matcher<Probe>, visit?: ElementVisitor): number;
  findWith<Probe, Arg>(
    probe: Probe,
    matcher: Matcher<Probe>,
    visit: ElementVisitor<Arg> | undefined,
    arg: Arg,
  ): number;
  findWith<Probe, Arg>(
    probe: Probe,
    matcher: Matcher<Probe>,
    visit?: ElementVisitor<Arg>,
    arg?: Arg,
  ): number {
    return this.#store.findWith(probe, matcher, visit, arg as Arg);
  }

  /** Whether any row is under `key`. */
  has(key: number): boolean {
    return this.#store.has(key);
  }

  /** Removes the row under `key`, and says whether there was one. */
  erase(key: number): boolean {
    return this.#store.erase(key);
  }

  /** As `erase`, but only if it is this very row. */
  unlink(key: number, row: number): boolean {
    return this.#store.unlink(key, row);
  }

  /** Removes a row, and holds it. An earlier result given as `reuse` is released first. */
  extract(key: number, reuse?: Extracted): Extracted | undefined {
    return this.#store.extract(key, reuse);
  }

  /** Removes the rows one by one. Those that are inserted meanwhile may stay. */
  clear(): void {
    this.#store.clear();
  }

  /**
   * Visits once each key that is there throughout, and perhaps those that come or go meanwhile,
   * until `visit` returns `STOP`. A row is not reused during its visit.
   */
  each(visit: (row: number, key: number) => unknown): void;
  each<Arg>(visit: (row: number, key: number, arg: Arg) => unknown, arg: Arg): void;
  each<Arg>(visit: (row: number, key: number, arg: Arg) => unknown, arg?: Arg): void {
    this.#store.each(visit, arg as Arg);
  }

  /** Throws `BROKEN_INVARIANT` if it is corrupt. Call it only while no one is changing it. */
  check(): void {
    this.#store.check();
  }

  /** Ends this thread's use of it. Other threads will dispose of what cannot be disposed of yet. */
  detach(): void {
    this.#store.detach();
  }
}
