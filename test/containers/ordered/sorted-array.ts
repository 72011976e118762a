import { sortedBy } from "../../support/collections.js";

export interface Row {
  e: number;
  key: number;
  due: number;
}

/** An ordered container as an array. `placed` and `queued` say when a key and a priority were set. */
export class SortedArray {
  rows: (Row & { placed: number; queued: number })[] = [];
  private clock = 0;

  constructor(private readonly isUnique: boolean) {}

  rowOf = (e: number) => this.rows.find((row) => row.e === e);
  between = (low: number, high: number) => this.rows.filter(({ key }) => key >= low && key <= high);
  byPriority = () =>
    sortedBy(
      sortedBy(this.rows, (row) => row.queued),
      (row) => row.due,
    );
  erase = (e: number) => void (this.rows = this.rows.filter((row) => row.e !== e));

  /** Gives entities these keys and priorities. Returns the code of the error, if it is refused. */
  put(changes: Row[]) {
    const staying = this.rows.map((row) => ({ ...row }));
    const moving = [];
    for (const { e, key, due } of changes) {
      const old = staying.find((row) => row.e === e);
      const queued = old?.due === due ? old.queued : this.clock++;
      if (old?.key === key) Object.assign(old, { due, queued });
      else moving.push({ e, key, due, queued, placed: this.clock++ });
    }
    const rest = staying.filter(({ e }) => !moving.some((row) => row.e === e));
    return this.accept(sortedBy([...rest, ...moving], (row) => row.key));
  }

  /** Puts a row just before `at`, or last. With `isReplacing`, `at` goes. */
  place(row: Row, at: number, isReplacing = false) {
    const rows = [...this.rows];
    const index = at === 0 ? rows.length : rows.findIndex(({ e }) => e === at);
    const placed = { ...row, placed: this.clock++, queued: this.clock++ };
    rows.splice(index, Number(isReplacing), placed);
    const after = rows.filter((other) => other === placed || other.e !== row.e);
    const [prev, next] = [-1, 1].map((side) => after[after.indexOf(placed) + side]?.key);
    if (prev > row.key) return "WRONG_PLACE";
    if (this.isUnique && prev === row.key) return "DUPLICATE_KEY";
    return next < row.key ? "WRONG_PLACE" : this.accept(after);
  }

  private accept(rows: SortedArray["rows"]) {
    if (this.isUnique && new Set(rows.map((row) => row.key)).size < rows.length) {
      return "DUPLICATE_KEY";
    }
    this.rows = rows;
    return undefined;
  }
}
