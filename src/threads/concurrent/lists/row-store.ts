/** A split-ordered list that owns its elements: how the rows of a map are filled and swapped in. */
import { fail } from "../../../base/errors.js";
import type { Given } from "../../../world/components/table.js";
import { ConcurrentSet } from "../concurrent-set.js";
import { SetInternals, type Operation } from "../set-internals.js";
import type { ConcurrentOptions } from "../options.js";
import { RowPool } from "./row-pool.js";
import { SharedColumns, type ColumnLayout } from "./shared-columns.js";
import { SPLIT_OPTIONS, SplitList, type SplitListSetOptions } from "./split-list.js";
import { INSERTED, type Algorithm, type StructureContext } from "../structure.js";

export const MAP_KIND = "SplitListMap";

type RowWriter<Arg> = (row: number, arg: Arg) => unknown;
/** Values for a row, or a function that writes them. */
export type RowSource<Arg> = Given | RowWriter<Arg>;

/** Rows for each thread, beyond those in nodes: a row is filled before it has one. */
const SPARE_ROWS = 32;

class RowList extends SplitList {
  readonly rows: RowPool;
  readonly columns: SharedColumns;

  constructor(
    parts: StructureContext,
    options: SplitListSetOptions & { readonly fields?: ColumnLayout },
  ) {
    super(MAP_KIND, parts, options, (row) => {
      this.rows.free(row);
    });
    const { memory, guard } = parts;
    this.rows = new RowPool(memory, this.pool.limit + guard.domain.threads * SPARE_ROWS);
    this.columns = new SharedColumns(memory, this.rows.limit + 1, options.fields ?? []);
  }
}

const ALGORITHM: Algorithm<typeof MAP_KIND, RowList> = {
  kind: MAP_KIND,
  options: [...SPLIT_OPTIONS, "fields"],
  isHashed: true,
  ownsElements: true,
  build: (parts, options) => new RowList(parts, options),
};

const find: Operation<RowList, number, number> = (list, key) => list.find(key);
const substitute: Operation<RowList, number, number> = (list, node, row) =>
  list.substitute(node, row);

export class RowStore extends ConcurrentSet<typeof MAP_KIND> {
  readonly list: RowList;
  private readonly core: SetInternals<typeof MAP_KIND, RowList>;
  /** The first `depth` are the keys whose rows this thread's callbacks are writing. */
  private readonly writing: number[] = [];
  private depth = 0;

  constructor(options: ConcurrentOptions) {
    const core = new SetInternals(ALGORITHM, options);
    super(core);
    this.core = core;
    this.list = core.structure;
  }

  /** Fills a row and publishes it in place of `node`, which is pinned, or for 0 under a free key. */
  publish<Arg>(key: number, node: number, source: RowSource<Arg>, arg: Arg): boolean {
    const { core } = this;
    const { rows, columns, pool } = this.list;
    core.checkAttached();
    this.checkNotWriting(key);
    const row = rows.allocate();
    let isIn = false;
    try {
      columns.initialize(row, node === 0 ? 0 : pool.element(node));
      if (typeof source === "function") this.fill(key, row, source, arg);
      else columns.write(row, source);
      if (node === 0) isIn = core.put(key, row, false, false) === INSERTED;
      else isIn = core.change(substitute, node, row, false) !== 0;
    } finally {
      if (!isIn) rows.free(row);
    }
    return isIn;
  }

  /** Publishes a changed copy of the key's row, and begins again if another thread came first. */
  copyAndUpdate<Arg>(key: number, source: RowSource<Arg>, arg: Arg): "inserted" | "changed" {
    const { core } = this;
    for (;;) {
      const node = core.run(find, key, 0, true);
      try {
        if (this.publish(key, node, source, arg)) return node === 0 ? "inserted" : "changed";
      } finally {
        if (node !== 0) core.pool.unpin(node);
      }
      core.contention.retry();
    }
  }

  /** A copy of the key's row, which is pinned meanwhile. */
  copy(key: number, out?: Record<string, unknown>): Given | undefined {
    const { pool, columns } = this.list;
    const node = this.core.run(find, key, 0, true);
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

  /** An update whose function wrote its own key would begin again for ever. */
  private checkNotWriting(key: number): void {
    for (let i = 0; i < this.depth; i++) {
      if (this.writing[i] !== key) continue;
      fail(
        "REENTRANT_CALL",
        `Key ${String(key)} of a ${MAP_KIND} cannot be written from its own update or emplace. ` +
          "Write to the row that the function is given.",
      );
    }
  }
}
