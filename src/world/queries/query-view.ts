import type { Entity, Visitor } from "../entities/entity.js";
import { Heir, inherit } from "../../base/heir.js";
import { seal } from "../../base/internals.js";
import type { LazyQuery } from "./lazy-query.js";
import type { EntityArray, Query } from "./query.js";

/** All that a program sees of a query. */
export class QueryView extends Heir implements Query {
  readonly #query = inherit() as LazyQuery;

  constructor(query: LazyQuery) {
    super(query);
    seal(this, { query });
  }

  get [Symbol.toStringTag](): string {
    return "a query";
  }

  get size(): number {
    return this.#query.size;
  }

  get ids(): Int32Array {
    return this.#query.ids;
  }

  has(entity: Entity): boolean {
    return this.#query.has(entity);
  }

  first(): Entity {
    return this.#query.first();
  }

  each<Arg>(visit: Visitor<Arg>, arg?: Arg): void {
    this.#query.each(visit, arg);
  }

  collect(out?: EntityArray): number {
    return this.#query.collect(out);
  }

  runs<Arg>(visit: (start: Entity, end: Entity, arg: Arg) => unknown, arg?: Arg): void {
    this.#query.runs(visit, arg);
  }

  destroyAll(): void {
    this.#query.destroyAll();
  }

  [Symbol.iterator](): IterableIterator<Entity> {
    return this.#query[Symbol.iterator]();
  }
}
