import { broken, fail } from "../base/errors.js";
import type { StateHolder, StateStream } from "../base/state-stream.js";
import type { Schema } from "../world/components/component.js";
import { Table, type Given, type TableOwner } from "../world/components/table.js";
import { NONE, STOP } from "../world/entities/entity.js";
import type { MembershipContext } from "../world/membership/membership.js";
import { EventRows, RowView } from "./event-rows.js";

/** How far one reader has read. */
export class ReaderPosition {
  /** The row of its oldest unread event. It means nothing while `unread` is 0. */
  row = NONE;
  unread = 0;
  /** How many events it has moved past, whether it read them or not. */
  offset = 0;
  /** How many events it has lost to `overflow: "drop-oldest"`. */
  missed = 0;

  constructor(readonly name: string) {}
}

export type EventVisitor<Arg> = (event: object, arg: Arg) => unknown;

/** How deeply calls of `each` on one queue may nest. */
const MAX_DEPTH = 200;

/**
 * The internals of an event queue: one list of events, and each reader's position in it.
 *
 * Snapshots record the events and the positions, but not which readers are open. A restore gives
 * each open reader the position that was recorded under its name.
 */
export class EventBuffer implements StateHolder {
  readonly table: Table;
  readonly rows: EventRows;
  /** The positions of the open readers. */
  readonly readers: ReaderPosition[] = [];
  /** How many calls of `each` are in progress. */
  private depth = 0;
  /** A view for each depth of `each`, so that a nested call leaves the outer call's event alone. */
  private readonly views: RowView[] = [];
  /** The first of the table's last `MAX_DEPTH` rows, of which each view has one for its arrays. */
  private readonly firstViewRow: number;
  /** In a restore, this receives the recorded position of a reader that has been closed since. */
  private readonly closedReader = new ReaderPosition("");

  constructor(
    readonly core: MembershipContext,
    naming: Pick<TableOwner, "name" | "label">,
    fields: Schema,
    readonly capacity: number,
    private readonly dropsOldest: boolean,
  ) {
    // Besides the unread events, one may be being read at each depth, and one may be being sent.
    const count = capacity + MAX_DEPTH + 1;
    this.firstViewRow = count + 1;
    this.table = new Table(core, fields, { ...naming, rows: this.firstViewRow + MAX_DEPTH });
    this.rows = new EventRows(this.table, count);
  }

  send(values: Given): void {
    const { readers, rows } = this;
    this.core.lock.check();
    if (readers.length === 0) return this.table.check(values);
    for (let i = 0; i < readers.length && !this.dropsOldest; i++) {
      if (readers[i].unread === this.capacity) this.refuseFull(readers[i]);
    }
    const row = rows.fill(values);
    rows.append(row, readers.length);
    for (let i = 0; i < readers.length; i++) {
      const reader = readers[i];
      if (reader.unread++ === 0) reader.row = row;
      else if (reader.unread > this.capacity) {
        rows.release(this.advance(reader));
        reader.missed++;
      }
    }
  }

  /** Passes a reader's unread events to `visit`. No entity number is reused meanwhile. */
  each<Arg>(reader: ReaderPosition, visit: EventVisitor<Arg>, arg: Arg): void {
    const { core, rows } = this;
    core.lock.check();
    if (reader.unread === 0) return;
    const view = this.views[this.depth] ?? this.addView();
    const end = reader.offset + reader.unread;
    this.depth++;
    // eslint-disable-next-line no-restricted-syntax -- `arg` is often `dt`, which a helper would box.
    core.entities.hold();
    try {
      while (reader.offset < end) {
        // The reader's reference keeps the row from being reused, whatever the callback sends.
        view.moveTo(this.advance(reader));
        const result = visit(view.event, arg);
        rows.release(view.row);
        view.row = NONE;
        if (result === STOP) return;
      }
    } finally {
      if (view.row !== NONE) rows.release(view.row);
      view.row = NONE;
      this.depth--;
      core.entities.endHold();
    }
  }

  /** Skips a reader's unread events. */
  clear(reader: ReaderPosition): void {
    this.core.lock.check();
    while (reader.unread > 0) this.rows.release(this.advance(reader));
  }

  close(reader: ReaderPosition): void {
    this.clear(reader);
    const index = this.readers.indexOf(reader);
    if (index >= 0) this.readers.splice(index, 1);
  }

  /** The open reader with a name, if there is one. The search starts at `likelyIndex`. */
  findReader(name: string, likelyIndex = 0): ReaderPosition | undefined {
    const { readers } = this;
    for (let i = 0; i < readers.length; i++) {
      const reader = readers[(likelyIndex + i) % readers.length];
      if (reader.name === name) return reader;
    }
    return undefined;
  }

  transferState(stream: StateStream): void {
    const { readers, closedReader } = this;
    this.rows.transferState(stream);
    for (let i = 0; stream.isRestoring && i < readers.length; i++) {
      readers[i].unread = readers[i].missed = 0;
    }
    for (let i = 0, count = stream.integer(readers.length); i < count; i++) {
      const name = stream.reference(i < readers.length ? readers[i].name : "");
      const reader = this.findReader(name, i) ?? closedReader;
      reader.row = stream.integer(reader.row);
      reader.unread = stream.integer(reader.unread);
      reader.missed = stream.reference(reader.missed);
      if (reader === closedReader) this.clear(closedReader);
    }
  }

  reset(): void {
    const { readers } = this;
    for (let i = 0; i < readers.length; i++) {
      this.clear(readers[i]);
      readers[i].missed = 0;
    }
    this.rows.shrink();
  }

  /** Verifies that each row counts just the readers that have yet to finish with it, or is free. */
  check(): void {
    const { label } = this.table;
    const { links, refCounts, highest, firstFree } = this.rows;
    const expected = new Int32Array(highest + 1);
    for (const { row } of this.views) expected[row]++;
    for (const { name, row: first, unread } of this.readers) {
      for (let i = 0, row = first; i < unread; i++, row = links[row]) {
        if (row === NONE) broken(label, `its reader "${name}" has lost an event`);
        expected[row]++;
      }
    }
    let unused = 0;
    for (let row = 1; row <= highest; row++) {
      if (refCounts[row] !== expected[row]) broken(label, "an event miscounts its readers");
      if (refCounts[row] === 0) unused++;
    }
    for (let row = firstFree; row !== NONE; row = links[row]) {
      if (refCounts[row] !== 0 || unused-- === 0) {
        broken(label, "it has freed an event that is in use");
      }
    }
    if (unused !== 0) broken(label, "it keeps an event that every reader has seen");
  }

  /**
   * Moves a reader past its oldest unread event, and returns that row for the caller to release.
   */
  private advance(reader: ReaderPosition): number {
    const { row } = reader;
    reader.row = this.rows.links[row];
    reader.unread--;
    reader.offset++;
    return row;
  }

  private addView(): RowView {
    if (this.depth === MAX_DEPTH) {
      fail(
        "REENTRANT_CALL",
        `${this.table.label} is being read ${MAX_DEPTH} deep. Call each from a loop, ` +
          `not from its own callback.`,
      );
    }
    return (this.views[this.depth] = new RowView(this.table, this.firstViewRow + this.depth));
  }

  private refuseFull({ name, unread }: ReaderPosition): never {
    fail(
      "QUEUE_FULL",
      `${this.table.label} is full: its reader "${name}" has ${unread} unread events. Read, clear ` +
        `or close that reader, or give the queue a larger capacity or overflow: "drop-oldest".`,
    );
  }
}
