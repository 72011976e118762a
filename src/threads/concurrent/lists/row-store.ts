/**
 * The inside of a `SplitListMap`: a split-ordered list whose elements are rows of shared columns. A
 * row is filled while no other thread can see it and is then published, so a change replaces the
 * whole row.
 */
import { fail } from "../../../base/errors.js";
import type { Given } from "../../../world/components/table.js";
import type { SharedBuffers } from "../../description.js";
import { ConcurrentSet } from "../concurrent-set.js";
import type { ConcurrentOptions } from "../options.js";
import { SetInternals } from "../set-internals.js";
import { find, INSERTED, type Operation, type StructureContext } from "../structure.js";
import { SharedColumns, type ColumnLayout } from "./shared-columns.js";
import { SPLIT_LIST_OPTIONS, SplitList, type SplitListSetOptions } from "./split-list.js";

/** Hands out the rows of a map, numbered from 1. A bit for each row has no ABA problem. */
class RowPool {
  /** The highest row. */
  readonly limit: number;
  private readonly taken: Int32Array;
  /**
   * The word that this thread tries first. It moves round, so that full words are not searched each
   * time.
   */
  private cursor = 0;

  constructor(buffers: SharedBuffers, rows: number) {
    this.taken = buffers.words(Math.ceil(rows / 32));
    this.limit = 32 * this.taken.length;
  }

  /**
   * Takes a free row. A map has more rows than nodes, so only very deeply nested calls can run out.
   */
  allocate(): number {
    const { taken } = this;
    for (let passed = 0; passed < 4 * taken.length;) {
      const bits = Atomics.load(taken, this.cursor);
      if (bits === -1) {
        this.cursor = (this.cursor + 1) % taken.length;
        passed++;
        continue;
      }
      const bit = ~bits & (bits + 1);
      if (Atomics.or(taken, this.cursor, bit) & bit) continue;
      return 32 * this.cursor + 32 - Math.clz32(bit);
    }
    return fail(
      "CONTAINER_FULL",
      "This SplitListMap has no free row. Raise `capacity`, or nest fewer calls in its callbacks.",
    );
  }

  free(row: number): void {
    Atomics.and(this.taken, (row - 1) >>> 5, ~(1 << ((row - 1) & 31)));
  }
}

export const MAP_KIND = "SplitListMap";

type RowWriter<Arg> = (row: number, arg: Arg) => unknown;
/** Values for a row, or a function that writes them. */
type RowSource<Arg> = Given | RowWriter<Arg>;

/**
 * How many rows each thread has beyond those in nodes, since a row is filled before it has a node.
 */
const SPARE_ROWS = 32;

/** A `SplitList` with its rows, each of which it frees when the row's node is reclaimed. */
class RowList extends SplitList {
  readonly rows: RowPool;
  readonly columns: SharedColumns;

  constructor(
    context: StructureContext,
    options: SplitListSetOptions & { readonly fields?: ColumnLayout },
  ) {
    super(context, options, (row) => this.rows.free(row));
    const { buffers, guard } = context;
    this.rows = new RowPool(buffers, this.pool.limit + guard.domain.threads * SPARE_ROWS);
    this.columns = new SharedColumns(buffers, this.rows.limit + 1, options.fields ?? []);
  }
}

const substitute: Operation<RowList> = (list, node, row) => list.substitute(node, row);

/**
 * A set whose elements are rows. `SplitListMap` wraps it, so that users cannot insert a bare
 * number.
 */
export class RowStore extends ConcurrentSet<typeof MAP_KIND> {
  readonly list: RowList;
  private readonly internals: SetInternals<typeof MAP_KIND, RowList>;
  /** The first `depth` items are the keys whose rows this thread's callbacks are writing. */
  private readonly writing: number[] = [];
  private depth = 0;

  constructor(options: ConcurrentOptions) {
    const ownOptions = [...SPLIT_LIST_OPTIONS, "fields"];
    const internals = new SetInternals(MAP_KIND, RowList, options, ownOptions, {
      takesWorld: false,
    });
    super(internals);
    this.internals = internals;
    this.list = internals.structure;
  }

  /**
   * Fills a row, and publishes it in place of the pinned `node`, or as a new entry if that is 0.
   * Returns false if `node` has been removed, or the key has been taken.
   */
  publish<Arg>(key: number, node: number, source: RowSource<Arg>, arg: Arg): boolean {
    const { internals } = this;
    const { rows, columns, pool } = this.list;
    internals.checkAttached();
    this.checkNotWriting(key);
    const row = rows.allocate();
    let isPublished = false;
    try {
      columns.initialize(row, node === 0 ? 0 : pool.element(node));
      if (typeof source === "function") this.fill(key, row, source, arg);
      else columns.write(row, source);
      if (node === 0) isPublished = internals.put(key, row, false, false) === INSERTED;
      else isPublished = internals.change(substitute, node, row, false) !== 0;
    } finally {
      if (!isPublished) rows.free(row);
    }
    return isPublished;
  }

  /** Publishes a changed copy of the key's row, and begins again if another thread came first. */
  copyAndUpdate<Arg>(key: number, source: RowSource<Arg>, arg: Arg): "inserted" | "changed" {
    const { internals } = this;
    for (;;) {
      const node = internals.run(find, key, 0, true);
      try {
        if (this.publish(key, node, source, arg)) return node === 0 ? "inserted" : "changed";
      } finally {
        if (node !== 0) internals.pool.unpin(node);
      }
      internals.contention.retry();
    }
  }

  /** Copies the values of the key's row, which is pinned meanwhile. */
  copy(key: number, out?: Record<string, unknown>): Given | undefined {
    const { pool, columns } = this.list;
    const node = this.internals.run(find, key, 0, true);
    if (node === 0) return undefined;
    try {
      return columns.read(pool.element(node), out);
    } finally {
      pool.unpin(node);
    }
  }

  private fill<Arg>(key: number, row: number, write: RowWriter<Arg>, arg: Arg): void {
    this.writing[this.depth++] = key;
    try {
      write(row, arg);
    } finally {
      this.depth--;
    }
  }

  /**
   * Refuses a write from the same key's own callback, which would make an update retry for ever.
   */
  private checkNotWriting(key: number): void {
    for (let i = 0; i < this.depth; i++) {
      if (this.writing[i] !== key) continue;
      fail(
        "REENTRANT_CALL",
        `Key ${key} of a ${MAP_KIND} cannot be written from its own update or emplace. ` +
          "Write to the row that the function is given.",
      );
    }
  }
}
