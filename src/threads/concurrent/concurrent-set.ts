/**
 * The public methods that all lock-free sets share. They check arguments, and call `SetInternals`.
 */
import { checkFunction, checkRange, isObject, refuse } from "../../base/arguments.js";
import { broken, describe, fail } from "../../base/errors.js";
import { STOP } from "../../world/entities/entity.js";
import type { Description } from "../description.js";
import type { Counters } from "./contention.js";
import type { Extracted } from "./extracted.js";
import type { Reclaimer } from "./reclamation/reclaimers.js";
import type { SetInternals } from "./set-internals.js";
import { find, INSERTED, remove, type ConcurrentStructure, type Matcher } from "./structure.js";

/** A callback for an element, or a map's row, which is held while it runs. */
export type ElementVisitor<Arg = undefined> = (element: number, arg: Arg) => unknown;

const findWith = <Probe>(
  structure: ConcurrentStructure,
  probe: Probe,
  matcher: Matcher<Probe>,
): number => structure.findWith(probe, matcher, matcher.keyOf ? toKey(matcher.keyOf(probe)) : 0);

/** Checks a key, and turns -0 into 0. */
export function toKey(key: unknown): number {
  if (typeof key === "number" && !Number.isNaN(key)) return key + 0;
  return fail("INVALID_KEY", `A key must be a number other than NaN, not ${describe(key)}.`);
}

function toElement(element: number): number {
  checkRange("An element", element, 1, 2 ** 31 - 1);
  return element;
}

/** What all lock-free containers offer: elements under unique keys, for many threads at once. */
export abstract class ConcurrentSet<Kind extends string = string> {
  readonly #internals: SetInternals<Kind, ConcurrentStructure>;

  /** @internal */
  protected constructor(internals: SetInternals<Kind, ConcurrentStructure>) {
    this.#internals = internals;
  }

  /** Post this to another thread, and pass it to `attach` there. */
  get description(): Description<Kind> {
    return this.#internals.description;
  }

  /** This thread's handle on the reclaimer that decides when its nodes are reused. */
  get reclaimer(): Reclaimer {
    return this.#internals.reclaimer;
  }

  /** How many elements are sure to fit. */
  get capacity(): number {
    return this.#internals.capacity;
  }

  /** How many elements it has. Exact when no change is under way. */
  get size(): number {
    return this.#internals.size;
  }

  /** The totals of all threads. They stay 0 without the option `counters`. */
  get counters(): Counters {
    return this.#internals.contention.counters;
  }

  /**
   * Inserts unless the key is taken, and returns the element that holds it afterwards.
   * @throws {HookworkError} `CONTAINER_FULL`, which changes nothing.
   */
  insert(key: number, element: number): number {
    return this.#internals.put(toKey(key), toElement(element), false, false) || element;
  }

  /** Inserts. If the key is taken, calls `change` on its element or, without one, replaces it. */
  update(key: number, element: number, change?: ElementVisitor): "inserted" | "changed";
  update<Arg>(
    key: number,
    element: number,
    change: ElementVisitor<Arg>,
    arg: Arg,
  ): "inserted" | "changed";
  update<Arg>(
    key: number,
    element: number,
    change?: ElementVisitor<Arg>,
    arg?: Arg,
  ): "inserted" | "changed" {
    const visits = change !== undefined;
    if (visits) checkFunction("change", change);
    const found = this.#internals.put(toKey(key), toElement(element), !visits, visits);
    if (found === INSERTED) return "inserted";
    this.#visit(found, change, arg as Arg);
    return "changed";
  }

  /** The element under `key`, or `NONE`. It is not disposed of while `visit` runs. */
  find(key: number, visit?: ElementVisitor): number;
  find<Arg>(key: number, visit: ElementVisitor<Arg> | undefined, arg: Arg): number;
  find<Arg>(key: number, visit?: ElementVisitor<Arg>, arg?: Arg): number {
    if (visit !== undefined) checkFunction("visit", visit);
    return this.#visit(this.#internals.run(find, toKey(key), 0, !!visit), visit, arg as Arg);
  }

  /** As `find`, for an element that `matcher` says is equal to `probe`. */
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
    const internals = this.#internals;
    if (!isObject(matcher)) refuse("A matcher", "an object", matcher);
    checkFunction("compare", matcher.compare);
    const { isHashed } = internals.structure;
    if (isHashed || matcher.keyOf !== undefined) checkFunction("keyOf", matcher.keyOf);
    if (visit !== undefined) checkFunction("visit", visit);
    return this.#visit(internals.run(findWith<Probe>, probe, matcher, !!visit), visit, arg as Arg);
  }

  /** Whether any element is under `key`. */
  has(key: number): boolean {
    return this.#internals.run(find, toKey(key), 0, false) !== 0;
  }

  /** Removes the element under `key`, and says whether there was one. */
  erase(key: number): boolean {
    return this.#internals.take(remove, toKey(key), 0, false) !== 0;
  }

  /** As `erase`, but only if it is this very element. */
  unlink(key: number, element: number): boolean {
    return this.#internals.take(remove, toKey(key), toElement(element), false) !== 0;
  }

  /** Removes an element, and holds it. An earlier result given as `reuse` is released first. */
  extract(key: number, reuse?: Extracted): Extracted | undefined {
    return this.#internals.extract(remove, toKey(key), reuse);
  }

  /** Removes the elements one by one. Those that are inserted meanwhile may stay. */
  clear(): void {
    this.each((_element, key) => void this.erase(key));
  }

  /**
   * Visits once each key that is there throughout, and perhaps those that come or go meanwhile,
   * until `visit` returns `STOP`. An element is not disposed of during its visit.
   */
  each(visit: (element: number, key: number) => unknown): void;
  each<Arg>(visit: (element: number, key: number, arg: Arg) => unknown, arg: Arg): void;
  each<Arg>(visit: (element: number, key: number, arg: Arg) => unknown, arg?: Arg): void {
    checkFunction("visit", visit);
    const internals = this.#internals;
    const { pool } = internals;
    let node = internals.after(0);
    try {
      while (node !== 0 && visit(pool.element(node), pool.key(node), arg as Arg) !== STOP) {
        const visited = node;
        node = internals.after(visited);
        pool.unpin(visited);
      }
    } finally {
      if (node !== 0) pool.unpin(node);
    }
  }

  /** Throws `BROKEN_INVARIANT` if it is corrupt. Call it only while no one is changing it. */
  check(): void {
    const internals = this.#internals;
    internals.checkAttached();
    const count = internals.structure.check();
    if (count === internals.size) return;
    broken(internals.kind, `its size is ${internals.size}, but it holds ${count}`);
  }

  /** Ends this thread's use of it. Other threads will dispose of what cannot be disposed of yet. */
  detach(): void {
    this.#internals.detach();
  }

  /**
   * Visits and returns an element. With a `visit`, `found` is a pinned node. Without, it is the
   * element.
   */
  #visit<Arg>(found: number, visit: ElementVisitor<Arg> | undefined, arg: Arg): number {
    if (found === 0 || visit === undefined) return found;
    const { pool } = this.#internals;
    const element = pool.element(found);
    try {
      visit(element, arg);
    } finally {
      pool.unpin(found);
    }
    return element;
  }
}
