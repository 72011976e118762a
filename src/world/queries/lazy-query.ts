import type { AscendingSet } from "../../algorithms/ascending-set.js";
import { checkFunction } from "../../base/arguments.js";
import type { Core } from "../core.js";
import type { Entity, Visitor } from "../entities/entity.js";
import type { Filter } from "../membership/filter.js";
import type { Listener } from "../membership/journal.js";
import { QueryView } from "./query-view.js";
import { checkRoom, type EntityArray, type Query } from "./query.js";
import { Stack } from "../../algorithms/stack.js";
import { WalkIterator } from "./iterator.js";
import { Walks } from "./walks.js";

/** What a query needs of the set that holds its matches. */
type Matches = Pick<
  AscendingSet,
  "size" | "has" | "add" | "delete" | "first" | "next" | "prev" | "copyTo" | "copyRunsTo"
>;

/** The start and end of each run, and how many calls of `runs` are reading them. */
interface RunList {
  readonly edges: Stack;
  readers: number;
}

const createRunList = (): RunList => ({ edges: new Stack(), readers: 0 });

type RunVisitor<Arg> = (start: Entity, end: Entity, arg: Arg) => unknown;

/** A callback that throws leaves its count behind, which costs no more than a new list. */
function visitRuns<Arg>(list: RunList, visit: RunVisitor<Arg>, arg: Arg): void {
  const { items, top } = list.edges;
  list.readers++;
  for (let i = 0; i < top; i += 2) visit(items[i], items[i + 1], arg);
  list.readers--;
}

/** Works its matches out when it is read, and keeps them up to date only while it is walked. */
export abstract class LazyQuery<Set extends Matches = Matches> implements Query, Listener {
  abstract readonly ids: Int32Array;
  readonly view: Query = new QueryView(this);
  protected readonly core: Core;
  /** The journal's count when `matches` was last right. */
  private seen = 0;
  private areIdsStale = true;
  private runList = createRunList();
  private areRunsStale = true;
  private isListening = false;

  constructor(
    readonly filter: Filter,
    protected readonly matches: Set,
    private readonly walks = new Walks(filter.core, matches),
  ) {
    this.core = filter.core;
  }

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
    // A step holds the numbers already. V8 makes a loop three times slower when it inlines it into a
    // `try`; the simple-iter benchmark guards this.
    if (schedule.isStepping) return visitRuns(list, visit, arg as Arg);
    entities.hold();
    try {
      visitRuns(list, visit, arg as Arg);
    } finally {
      entities.release();
    }
  }

  destroyAll(): void {
    const { destroyer, stack } = this.core;
    if (destroyer.destroyIfPlain(this.refreshRuns().edges)) return;
    const { matches } = this;
    matches.copyTo(stack.reserve(matches.size), stack.top);
    destroyer.destroyMany(matches.size);
  }

  notice(entity: Entity): boolean {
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

  /** Puts `matches` right, which they were when the journal stood at `seen`. */
  protected abstract catchUp(seen: number): void;

  /** How many changes are quicker to catch up on than to start afresh. */
  protected abstract lookback(): number;

  /** Puts `matches` right about one entity. */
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
    // A call further out must go on seeing the runs as they were.
    if (this.runList.readers !== 0) this.runList = createRunList();
    const { edges } = this.runList;
    edges.top = 0;
    edges.top = matches.copyRunsTo(edges.reserve(2 * matches.size), 0);
    this.areRunsStale = false;
    return this.runList;
  }
}
