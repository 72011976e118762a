import { checkName, checkOptions, checkRange, transientOption } from "../../base/arguments.js";
import { hide } from "../../base/internals.js";
import type { FieldColumns, FieldValues, Schema } from "../../world/components/component.js";
import { MAX_ENTITY, NONE, type Entity } from "../../world/entities/entity.js";
import type { isTerm, Term } from "../../world/membership/terms.js";
import { TargetTerms, type TargetTerm } from "../../world/queries/target-term.js";
import { coreOf, type World } from "../../world/world.js";
import { EdgeRows } from "./edge-rows.js";
import type { Edge, EdgeCallback, Edges, EdgeVisitor } from "./edges.js";
import { GraphLinker } from "./graph-linker.js";
import { GraphState } from "./graph-state.js";

/** The options of a `Graph`. */
export interface GraphOptions<S extends Schema = Schema> {
  /** The data on each edge: any field type but `entity`. */
  readonly fields?: S | undefined;
  /** The most edges at once: the world's capacity by default, and at most 2^24 - 1. */
  readonly capacity?: number | undefined;
  /** Leaves it out of snapshots, checksums and saves. A restore or load then empties it. */
  readonly transient?: boolean | undefined;
}

/**
 * A many-to-many relation with data on its edges: who likes whom, who owes what. An edge leads from
 * a source to a target, and goes when either is destroyed. As a query term, the graph matches the
 * entities that have an edge to anyone.
 */
export class Graph<S extends Schema = Record<string, never>> implements Term {
  /** Its name in the world, which saves know it by. */
  readonly tag: string;
  /** One column for each field, indexed by edge. */
  readonly data: FieldColumns<S>;
  /** Only in types. */
  declare readonly [isTerm]: true;
  readonly #state: GraphState;
  readonly #edges: Edges;
  readonly #linker: GraphLinker;
  readonly #terms: TargetTerms;

  /** Adds a graph to the world, under a tag that nothing else there has. */
  constructor(world: World, tag: string, options: GraphOptions<S> = {}) {
    const core = coreOf(world);
    checkName(tag, core.registry.names);
    const label = `Graph "${tag}"`;
    checkOptions(label, options, ["fields", "capacity", "transient"]);
    const { fields = {}, capacity = core.capacity } = options;
    checkRange(`The capacity of ${label}`, capacity, 1, MAX_ENTITY);
    const isTransient = transientOption(label, options);
    const rows = new EdgeRows(core, fields, { name: tag, label, rows: capacity + 1 });
    const state = new GraphState(rows, isTransient);
    const data = {};
    rows.expose(data, (field) => ({ value: field.column }));
    this.tag = tag;
    this.data = Object.freeze(data) as FieldColumns<S>;
    hide(this, state);
    this.#state = state;
    this.#edges = state.edges;
    this.#linker = new GraphLinker(state);
    this.#terms = new TargetTerms(this.#linker);
    core.registry.add({
      name: tag,
      state,
      saved: { kind: "graph", inner: state },
      objectColumns: rows.objectColumns,
      isTransient,
      check: () => this.check(),
    });
  }

  /** Its kind and tag, as messages give them. */
  get [Symbol.toStringTag](): string {
    return this.#state.membership.label;
  }

  /** How many entities have an edge to anyone. */
  get size(): number {
    return this.#state.membership.size;
  }

  /** How many edges it has. O(1). */
  get edgeCount(): number {
    return this.#edges.all.size;
  }

  /** Whether an entity has an edge to anyone. */
  has(entity: Entity): boolean {
    return this.#state.membership.has(this.#acceptEntity(entity));
  }

  /**
   * A term that matches the entities with an edge to `target`. As a part of a spawn, it gives the
   * new entity such an edge. Once `target` is dead the term matches nothing, even if its number is
   * reused, and a spawn with it throws.
   */
  to(target: Entity): TargetTerm {
    return this.#terms.to(target);
  }

  /**
   * Adds an edge, starting from the defaults. If the pair has one, this is `set`. Returns the edge,
   * or `NONE` if an observer has removed it already.
   * @throws {HookworkError} `GRAPH_FULL`, or `DEAD_ENTITY` if an end is dead or being destroyed.
   */
  link(source: Entity, target: Entity, values?: Partial<FieldValues<S>> & object): Edge {
    return this.#linker.link(source, target, values);
  }

  /** Removes the edge from `source` to `target`. Returns false if there is none. */
  unlink(source: Entity, target: Entity): boolean {
    const edge = this.find(source, target);
    if (edge === NONE) return false;
    this.#state.core.lock.check();
    this.#linker.unlink(edge, false);
    return true;
  }

  /** Removes the edges from `source`, and counts them. A safe walk, O(those edges). */
  unlinkFrom(source: Entity): number {
    return this.#linker.unlinkAll(this.#edges.walksFrom, this.firstFrom(source));
  }

  /** Removes the edges to `target`, and counts them. A safe walk, O(those edges). */
  unlinkTo(target: Entity): number {
    return this.#linker.unlinkAll(this.#edges.walksTo, this.firstTo(target));
  }

  /** Removes every edge. A safe walk, O(edges). */
  clear(): void {
    this.#linker.unlinkAll(this.#edges.walksOfAll, this.#edges.all.first());
  }

  /** The edge from `source` to `target`, or `NONE`. */
  find(source: Entity, target: Entity): Edge {
    return this.#edges.find(this.#acceptEntity(source), this.#acceptEntity(target));
  }

  /** Whether there is an edge from `source` to `target`. Expected O(1). */
  hasEdge(source: Entity, target: Entity): boolean {
    return this.find(source, target) !== NONE;
  }

  /**
   * A copy of an edge's values. It allocates: in a hot loop, read the columns of `data`.
   * @throws {HookworkError} `DEAD_EDGE` if it is not in the graph.
   */
  get(edge: Edge): FieldValues<S> {
    return this.#state.rows.get(this.#state.checkEdge(edge)) as FieldValues<S>;
  }

  /**
   * Writes some fields of an edge, and calls the `onChange` observers.
   * @throws {HookworkError} `DEAD_EDGE` if it is not in the graph.
   */
  set(edge: Edge, values: Partial<FieldValues<S>> & object): void {
    this.#state.core.lock.check();
    this.#state.checkEdge(edge);
    this.#state.rows.check(values);
    this.#linker.set(edge, values);
  }

  /** The entity that an edge leads from, or `NONE` if it is not in the graph. */
  sourceOf(edge: Edge): Entity {
    return this.#edges.sourceOf(this.#state.acceptEdge(edge));
  }

  /** The entity that an edge leads to, or `NONE` if it is not in the graph. */
  targetOf(edge: Edge): Entity {
    return this.#edges.targetOf(this.#state.acceptEdge(edge));
  }

  /** How many edges lead from `source`. O(1). */
  countFrom(source: Entity): number {
    return this.#edges.outgoing.counts[this.#acceptEntity(source)];
  }

  /** How many edges lead to `target`. O(1). */
  countTo(target: Entity): number {
    return this.#edges.incoming.counts[this.#acceptEntity(target)];
  }

  /** The oldest edge from `source`, or `NONE`. */
  firstFrom(source: Entity): Edge {
    return this.#edges.outgoing.first(this.#acceptEntity(source));
  }

  /** The oldest edge to `target`, or `NONE`. */
  firstTo(target: Entity): Edge {
    return this.#edges.incoming.first(this.#acceptEntity(target));
  }

  /**
   * The next edge with the same source, or `NONE`.
   * @throws {HookworkError} `DEAD_EDGE` if `edge` is not in the graph.
   */
  nextFrom(edge: Edge): Edge {
    return this.#edges.outgoing.next(this.#state.checkEdge(edge));
  }

  /**
   * The next edge with the same target, or `NONE`.
   * @throws {HookworkError} `DEAD_EDGE` if `edge` is not in the graph.
   */
  nextTo(edge: Edge): Edge {
    return this.#edges.incoming.next(this.#state.checkEdge(edge));
  }

  /** A safe walk over the edges from `source`, in order of linking. O(those edges). */
  eachFrom(source: Entity, visit: EdgeVisitor): void;
  eachFrom<Arg>(source: Entity, visit: EdgeVisitor<Arg>, arg: Arg): void;
  eachFrom<Arg>(source: Entity, visit: EdgeVisitor<Arg>, arg?: Arg): void {
    this.#edges.walksFrom.each(this.firstFrom(source), visit, arg as Arg);
  }

  /** A safe walk over the edges to `target`, in order of linking. O(those edges). */
  eachTo(target: Entity, visit: EdgeVisitor): void;
  eachTo<Arg>(target: Entity, visit: EdgeVisitor<Arg>, arg: Arg): void;
  eachTo<Arg>(target: Entity, visit: EdgeVisitor<Arg>, arg?: Arg): void {
    this.#edges.walksTo.each(this.firstTo(target), visit, arg as Arg);
  }

  /** A safe walk over every edge, in ascending numbers. O(edges). */
  eachEdge(visit: EdgeVisitor): void;
  eachEdge<Arg>(visit: EdgeVisitor<Arg>, arg: Arg): void;
  eachEdge<Arg>(visit: EdgeVisitor<Arg>, arg?: Arg): void {
    this.#edges.walksOfAll.each(this.#edges.all.first(), visit, arg as Arg);
  }

  /**
   * Calls `observer` for each new edge, once it is linked. Returns a function that unsubscribes.
   */
  onLink(observer: EdgeCallback): () => void {
    return this.#state.events.linked.subscribe(observer);
  }

  /**
   * Calls `observer` after `set`, and after a `link` with values on an edge that was there.
   * Returns a function that unsubscribes.
   */
  onChange(observer: EdgeCallback): () => void {
    return this.#state.events.changed.subscribe(observer);
  }

  /**
   * Calls `observer` for each edge that is about to be removed, whatever the cause, while its ends
   * and data are still there. Returns a function that unsubscribes.
   */
  onUnlink(observer: EdgeCallback): () => void {
    return this.#state.events.unlinked.subscribe(observer);
  }

  /**
   * Verifies the graph's invariants. It is slow, and meant for tests.
   * @throws {HookworkError} `BROKEN_INVARIANT` for the first that does not hold.
   */
  check(): void {
    this.#state.check();
    this.#terms.check();
  }

  /** Checks an argument, and returns a safe index: itself, or `NONE` if it is out of range. */
  #acceptEntity(entity: Entity): Entity {
    return this.#state.core.entities.accepts(entity, this.#state.membership.label) ? entity : NONE;
  }
}
