import { fail } from "../base/errors.js";
import type { Schema } from "../world/components/component.js";
import { Table, type Given, type TableOwner } from "../world/components/table.js";
import type { Core } from "../world/core.js";
import { NONE, STOP } from "../world/entities/entity.js";
import { EventRows } from "./event-rows.js";
import { Viewer } from "./viewer.js";

/** How far one reader has read. */
export class Place {
  /** The row of its oldest unread event, while it has any. */
  row = NONE;
  unread = 0;
  /** How many events it has passed, whether it read them or not. */
  passed = 0;
  missed = 0;

  constructor(readonly name: string) {}
}

/** How deeply calls of `each` on one queue may nest. */
const MAX_DEPTH = 200;

/** The inside of an event queue. */
export class Channel {
  readonly table: Table;
  readonly rows: EventRows;
  /** The places of the open readers. */
  readonly places: Place[] = [];
  /** One for each depth of `each`. */
  readonly viewers: Viewer[] = [];
  private depth = 0;
  /** Where the viewers' own rows start. */
  private readonly firstOwnRow: number;

  constructor(
    readonly core: Core,
    naming: Pick<TableOwner, "name" | "label">,
    fields: Schema,
    readonly capacity: number,
    private readonly dropsOldest: boolean,
  ) {
    // Besides the unread events, there may be one on show at each depth, and one being sent.
    const count = capacity + MAX_DEPTH + 1;
    this.firstOwnRow = count + 1;
    this.table = new Table(core, fields, { ...naming, rows: this.firstOwnRow + MAX_DEPTH });
    this.rows = new EventRows(this.table, count);
  }

  send(values: Given): void {
    const { places, rows } = this;
    this.core.lock.check();
    if (places.length === 0) return this.table.check(values);
    for (let i = 0; i < places.length && !this.dropsOldest; i++) {
      if (places[i].unread === this.capacity) this.refuseFull(places[i]);
    }
    const row = rows.fill(values);
    rows.append(row, places.length);
    for (let i = 0; i < places.length; i++) {
      const place = places[i];
      if (place.unread++ === 0) place.row = row;
      else if (place.unread > this.capacity) {
        rows.release(this.pass(place));
        place.missed++;
      }
    }
  }

  each<Arg>(place: Place, visit: (event: object, arg: Arg) => unknown, arg: Arg): void {
    const { core, rows } = this;
    core.lock.check();
    if (place.unread === 0) return;
    const viewer = this.viewers[this.depth] ?? this.addViewer();
    const end = place.passed + place.unread;
    this.depth++;
    core.entities.hold();
    try {
      while (place.passed < end) {
        // The reader's hold keeps the row from being reused, whatever the callback sends.
        viewer.show(this.pass(place));
        const result = visit(viewer.view, arg);
        rows.release(viewer.row);
        viewer.row = NONE;
        if (result === STOP) return;
      }
    } finally {
      if (viewer.row !== NONE) rows.release(viewer.row);
      viewer.row = NONE;
      this.depth--;
      core.entities.release();
    }
  }

  clear(place: Place): void {
    this.core.lock.check();
    while (place.unread > 0) this.rows.release(this.pass(place));
  }

  close(place: Place): void {
    this.clear(place);
    const index = this.places.indexOf(place);
    if (index >= 0) this.places.splice(index, 1);
  }

  /** Moves a reader past its oldest unread event, and returns that row for the caller to release. */
  private pass(place: Place): number {
    const { row } = place;
    place.row = this.rows.links[row];
    place.unread--;
    place.passed++;
    return row;
  }

  private addViewer(): Viewer {
    if (this.depth === MAX_DEPTH) {
      fail(
        "REENTRANT_CALL",
        `${this.table.label} is being read ${MAX_DEPTH} deep. Call each from a loop, ` +
          `not from its own callback.`,
      );
    }
    return (this.viewers[this.depth] = new Viewer(this.table, this.firstOwnRow + this.depth));
  }

  private refuseFull({ name, unread }: Place): never {
    fail(
      "QUEUE_FULL",
      `${this.table.label} is full: its reader "${name}" has ${unread} unread events. Read, clear ` +
        `or close that reader, or give the queue a larger capacity or overflow: "drop-oldest".`,
    );
  }
}
