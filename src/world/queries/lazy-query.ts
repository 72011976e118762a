import type { AscendingSet } from "../../algorithms/ascending-set.js";
import { Stack } from "../../algorithms/stack.js";
import { checkFunction, refuseForeign } from "../../base/arguments.js";
import { Facade, internalsOf } from "../../base/internals.js";
import type { Entity, Visitor } from "../entities/entity.js";
import { Filter, type FilterContext } from "../membership/filter.js";
import type { JournalListener } from "../membership/journal.js";
import { clauseOf, type Term } from "../membership/terms.js";
import type { Destroyer } from "../transactions/destroyer.js";
import { checkRoom, type EntityArray, type Query } from "./query.js";
import { WalkIterator, Walks, type WalkContext } from "./walks.js";

/** What a query needs of its world. */
export interface QueryContext extends FilterContext, WalkContext {
  readonly destroyer: Destroyer;
  readonly schedule: { readonly isStepping: boolean };
}

/** What a query needs of the set that holds its matches. */
type Matches = Pick<
  AscendingSet,
  "size" | "has" | "add" | "delete" | "first" | "next" | "prev" | "copyTo" | "copyRunsTo"
>;

/**
 * The start and end of each run of consecutive matches, and how many calls of `runs` are reading
 * them.
 */
interface RunList {
  readonly edges: Stack;
  readers: number;
}

const createRunList = (): RunList => ({ edges: new Stack(), readers: 0 });

type RunVisitor<Arg> = (start: Entity, end: Entity, arg: Arg) => unknown;

/**
 * If `visit` throws, `readers` stays raised. The only cost is that the next refresh makes a new
 * list.
 */
function visitRuns<Arg>(list: RunList, visit: RunVisitor<Arg>, arg: Arg): void {
  const { items, top } = list.edges;
  list.readers++;
  for (let i = 0; i < top; i += 2) visit(items[i], items[i + 1], arg);
  list.readers--;
}

/**
 * The internals of a query. It does no work when an entity changes, but catches up from the journal
 * when it is next read. Only while it is being walked does it listen for each change.
 */
export abstract class LazyQuery<Set extends Matches = Matches> implements Query, JournalListener {
  abstract readonly ids: Int32Array;
  readonly view: Query = new QueryView(this);

  /** The journal's count when `matches` was last right. */
  private seen = 0;
  private areIdsStale = true;
  private runList = createRunList();
  private areRunsStale = true;
  private isListening = false;

  constructor(
    protected readonly core: QueryContext,
    readonly filter: Filter,
    protected readonly matches: Set,
    private readonly walks = new Walks(core, matches),
  ) {}

  get size(): number {
    return this.refresh().size;
  }

  has(entity: Entity): boolean {
    return this.core.entities.accepts(entity, "query.has") && this.filter.test(entity);
  }

  first(): Entity {
    return this.refresh().first();
  }

  each<Arg>(visit: Visitor<Arg>, arg?: Arg): void {
    this.walks.each(this.startListening(), visit, arg as Arg);
  }

  [Symbol.iterator](): IterableIterator<Entity> {
    return new WalkIterator(this.walks, this.startListening());
  }

  collect(out?: EntityArray): number {
    const matches = this.refresh();
    if (out !== undefined) {
      checkRoom(out, matches.size);
      matches.copyTo(out, 0);
      if (Array.isArray(out)) out.length = matches.size;
    } else if (this.areIdsStale) {
      matches.copyTo(this.ids, 0);
      this.areIdsStale = false;
    }
    return matches.size;
  }

  runs<Arg>(visit: RunVisitor<Arg>, arg?: Arg): void {
    checkFunction("The callback of runs", visit);
    const { entities, schedule } = this.core;
    const list = this.refreshRuns();
    // A step holds the numbers already. Holding them again would put the user's loop inside a
    // `try`, where V8 makes it three times slower. The simple-iter benchmark guards this.
    if (schedule.isStepping) visitRuns(list, visit, arg as Arg);
    else entities.whileHeld(visitRuns<Arg>, list, visit, arg as Arg);
  }

  destroyAll(): void {
    this.core.destroyer.destroyAll(this.matches, this.refreshRuns().edges);
  }

  onRecord(entity: Entity): boolean {
    if (this.walks.count === 0) return (this.isListening = false);
    this.seen = this.core.journal.count;
    this.review(entity);
    return true;
  }

  /** Whether the matches that it has kept are the true ones. */
  isSound(): boolean {
    const matches = this.refresh();
    let count = 0;
    for (let e = 1; e <= this.core.entities.highest; e++) {
      if (matches.has(e) !== this.filter.test(e)) return false;
      if (matches.has(e)) count++;
    }
    return count === matches.size;
  }

  /**
   * Updates `matches`, which were last right when the journal's count was `seen`. The ordinary
   * implementation is `BitsetQuery`, in query-cache.ts.
   */
  protected abstract catchUp(seen: number): void;

  /** The most journal entries that are quicker to read than recomputing every match. */
  protected abstract lookback(): number;

  /** Updates `matches` for one entity. */
  protected review(entity: Entity): void {
    const { matches, walks } = this;
    const isMatch = this.filter.test(entity);
    if (isMatch === matches.has(entity)) return;
    this.noteChange();
    if (isMatch) {
      matches.add(entity);
      walks.arrived(entity);
    } else {
      walks.leaving(entity);
      matches.delete(entity);
    }
  }

  protected noteChange(): void {
    this.areIdsStale = this.areRunsStale = true;
  }

  /** Gets ready for a walk, and returns the entity that it starts at. */
  private startListening(): Entity {
    const first = this.first();
    if (!this.isListening) this.core.journal.listen(this);
    this.isListening = true;
    return first;
  }

  private refresh(): Set {
    if (this.seen !== this.core.journal.count) this.update();
    return this.matches;
  }

  private update(): void {
    if (this.filter.hasChangedSince(this.seen)) this.catchUp(this.seen);
    this.seen = this.core.journal.keep(this.lookback());
  }

  private refreshRuns(): RunList {
    const matches = this.refresh();
    if (!this.areRunsStale) return this.runList;
    // An outer call of `runs` must go on seeing the runs as they were.
    if (this.runList.readers !== 0) this.runList = createRunList();
    const { edges } = this.runList;
    edges.top = 0;
    edges.top = matches.copyRunsTo(edges.reserve(2 * matches.size), 0);
    this.areRunsStale = false;
    return this.runList;
  }
}

/** The filter behind an argument that is a term or a query. */
export function filterOf<Context extends FilterContext>(
  core: Context,
  source: Term | Query,
): Filter<Context> {
  const query = internalsOf(source);
  if (!(query instanceof LazyQuery)) return new Filter(core, [clauseOf(source as Term)]);
  if (query.filter.core !== core) refuseForeign("this query");
  return query.filter as Filter<Context>;
}

/** The object that users hold for a query. */
class QueryView extends Facade implements Query {
  readonly #query = internalsOf(this) as LazyQuery;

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
