import type { StateStream } from "../base/state-stream.js";
import { accessorsOf, getterOf } from "../world/components/accessors.js";
import type { Given, Table } from "../world/components/table.js";
import { NONE } from "../world/entities/entity.js";
import type { Field } from "../world/fields/field.js";

/**
 * The rows that hold a queue's events, each linked to the one sent after it. A row that is freed is
 * the next to be used, so only as much memory is touched as the most events kept at once have
 * needed.
 */
export class EventRows {
  /**
   * For the row of an event, this has the row of the next event. For a free row, the next free row.
   */
  readonly links: Int32Array;
  /** How many readers have yet to finish with each row. */
  readonly refCounts: Int32Array;
  /** No row above this has ever been used. */
  highest = 0;
  firstFree = NONE;
  /** The row of the latest event, or `NONE` once that row has been freed. */
  private last = NONE;

  /** Uses rows 1 to `count` of `table`. */
  constructor(
    readonly table: Table,
    count: number,
  ) {
    this.links = new Int32Array(count + 1);
    this.refCounts = new Int32Array(count + 1);
  }

  /** Checks values and stores them in a row, which must then be appended. */
  fill(values: Given): number {
    const { table } = this;
    let row = this.firstFree;
    if (row === NONE) row = ++this.highest;
    else this.firstFree = this.links[row];
    // The values may have getters, which must not change the world.
    // eslint-disable-next-line no-restricted-syntax -- This runs for every event that is sent.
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

  /**
   * Makes a filled row the latest event, to be kept until it has been released `refCount` times.
   */
  append(row: number, refCount: number): void {
    if (this.last !== NONE) this.links[this.last] = row;
    this.last = row;
    this.links[row] = NONE;
    this.refCounts[row] = refCount;
  }

  /** Drops one reader's reference to a row, and frees the row if that was the last. */
  release(row: number): void {
    if (--this.refCounts[row] === 0) this.free(row);
  }

  /** Counts every row as never used, if no event is kept. */
  shrink(): void {
    if (this.last === NONE) this.highest = this.firstFree = NONE;
  }

  transferState(stream: StateStream): void {
    // Without this, one burst of events would make every later snapshot larger.
    this.shrink();
    const rows = this.highest + 1;
    this.table.transferRows(stream, rows);
    stream.array(this.links, rows);
    stream.array(this.refCounts, rows);
    this.highest = stream.integer(this.highest);
    this.firstFree = stream.integer(this.firstFree);
    this.last = stream.integer(this.last);
  }

  /**
   * Lets go of the objects in free rows. A restore puts objects back after `transferState`, even in
   * the rows that it has just freed because only a closed reader had them unread.
   */
  releaseFreeRows(): void {
    for (let row = this.firstFree; row !== NONE; row = this.links[row]) this.table.release(row);
  }

  private free(row: number): void {
    this.table.release(row);
    if (row === this.last) this.last = NONE;
    this.links[row] = this.firstFree;
    this.firstFree = row;
  }
}

/** Presents one row at a time to a callback, always through the same object. */
export class RowView {
  /** The object that the callback is given. It has a getter for each field. */
  readonly event: object;
  /** The row that the getters read. Outside a callback it is `NONE`, a row that holds zeros. */
  row = NONE;
  private readonly arrayFields: readonly Field[];

  /** Fixed arrays are copied to `arrayRow`, so that one typed array serves for every event. */
  constructor(
    table: Table,
    private readonly arrayRow: number,
  ) {
    this.arrayFields = table.fields.filter((field) => field.view !== undefined);
    this.event = accessorsOf(table, (field) => ({ get: getterOf(field, this, arrayRow) }));
  }

  moveTo(row: number): void {
    const { arrayFields } = this;
    this.row = row;
    for (let i = 0; i < arrayFields.length; i++) arrayFields[i].copyRow(row, this.arrayRow);
  }
}
