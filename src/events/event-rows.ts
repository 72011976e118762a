import type { StateStream } from "../base/state-stream.js";
import { NONE } from "../world/entities/entity.js";
import type { Given, Table } from "../world/components/table.js";

/**
 * The rows that hold a queue's events, each linked to the one sent after it. A row that is freed is
 * the next to be used, so the memory touched follows the most events kept at once.
 */
export class EventRows {
  /** For an event, the next one. For a free row, the next free one. */
  readonly links: Int32Array;
  /** How many readers have yet to finish with each row. */
  readonly holds: Int32Array;
  /** No row above this has ever been used. */
  highest = 0;
  firstFree = NONE;
  /** The latest event, while it is kept. */
  private last = NONE;

  /** Uses rows 1 to `count` of `table`. */
  constructor(
    readonly table: Table,
    count: number,
  ) {
    this.links = new Int32Array(count + 1);
    this.holds = new Int32Array(count + 1);
  }

  /** Checks values and stores them in a row, which must then be appended. */
  fill(values: Given): number {
    const { table } = this;
    let row = this.firstFree;
    if (row === NONE) row = ++this.highest;
    else this.firstFree = this.links[row];
    // Locked, since the values may have getters.
    table.core.lock.depth++;
    try {
      table.checkAndFill(row, values);
    } catch (error) {
      this.free(row);
      throw error;
    } finally {
      table.core.lock.depth--;
    }
    return row;
  }

  /** Makes a filled row the latest event, to be kept until it has been released `holds` times. */
  append(row: number, holds: number): void {
    if (this.last !== NONE) this.links[this.last] = row;
    this.last = row;
    this.links[row] = NONE;
    this.holds[row] = holds;
  }

  release(row: number): void {
    if (--this.holds[row] === 0) this.free(row);
  }

  /** If it keeps no event, counts every row as never used. */
  shrink(): void {
    if (this.last === NONE) this.highest = this.firstFree = NONE;
  }

  transferState(stream: StateStream): void {
    // So that one burst of events does not weigh on every later snapshot.
    this.shrink();
    const rows = this.highest + 1;
    this.table.transferRows(stream, rows);
    stream.array(this.links, rows);
    stream.array(this.holds, rows);
    this.highest = stream.integer(this.highest);
    this.firstFree = stream.integer(this.firstFree);
    this.last = stream.integer(this.last);
  }

  private free(row: number): void {
    this.table.release(row);
    if (row === this.last) this.last = NONE;
    this.links[row] = this.firstFree;
    this.firstFree = row;
  }
}
