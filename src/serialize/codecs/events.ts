import { describe, fail } from "../../base/errors.js";
import type { EventBuffer, ReaderPosition } from "../../events/event-buffer.js";
import type { Codec, LoadContext } from "../model/codec.js";
import { columnOf, corrupt, sheetOf, valuesIn, type Column, type Sheet } from "../model/sheet.js";
import { loadRows, saveRows } from "./table.js";

/**
 * "values" has the events that any reader has yet to read, oldest first. "readers" has the name of
 * each reader that has unread or missed events, and how many. Its unread ones are the last rows of
 * "values".
 */
export const eventsCodec: Codec<EventBuffer> = {
  save(buffer, purpose) {
    const readers = buffer.readers
      .filter(({ unread, missed }) => unread > 0 || missed > 0)
      .sort((a, b) => (a.name < b.name ? -1 : 1));

    const names = readers.map(({ name }) => name);
    const each = (key: "unread" | "missed"): number[] => readers.map((position) => position[key]);
    return {
      values: saveRows(buffer.table, unreadRowsOf(buffer), purpose),
      readers: sheetOf(readers.length, {
        name: columnOf("str", names),
        unread: columnOf("u32", each("unread")),
        missed: columnOf("f64", each("missed")),
      }),
    };
  },

  load(buffer, sheets, context) {
    const [readers, values = sheetOf(0)] = [sheets.get("readers"), sheets.get("values")];
    if (readers === undefined) return;
    buffer.reset();
    const unread = loadReaders(buffer, readers, values.rows, context);
    const { rows, table } = buffer;
    // Events that only unknown readers had yet to read are left out.
    const count = (rows.highest = [...unread.values()].reduce((a, b) => Math.max(a, b), 0));
    const kept = Int32Array.from({ length: count }, (_, i) => i + 1);
    loadRows(table, kept, lastRowsOf(values, count), context);
    // Each event is appended with the number of readers that have yet to read it.
    const readersStartingAt = new Int32Array(count + 2);
    for (const [position, size] of unread) {
      position.unread = size;
      readersStartingAt[(position.row = count + 1 - size)]++;
    }
    for (let row = 1, waiting = 0; row <= count; row++)
      rows.append(row, (waiting += readersStartingAt[row]));
  },
};

function unreadRowsOf({ readers, rows }: EventBuffer): Int32Array {
  if (readers.length === 0) return new Int32Array(0);
  const slowest = readers.reduce((a, b) => (b.unread > a.unread ? b : a));
  const unread = new Int32Array(slowest.unread);
  for (let i = 0, { row } = slowest; i < unread.length; row = rows.links[row]) unread[i++] = row;
  return unread;
}

/**
 * Sets how many events each reader has missed, and returns how many each has unread. `events` is
 * how many are saved.
 */
function loadReaders(
  buffer: EventBuffer,
  sheet: Sheet,
  events: number,
  context: LoadContext,
): Map<ReaderPosition, number> {
  const { capacity, table } = buffer;
  const [sizes, misses] = [valuesIn(sheet, "unread", "u32"), valuesIn(sheet, "missed", "f64")];
  const found = new Map<ReaderPosition, number>();
  const seen = new Set<string>();
  valuesIn(sheet, "name", "str").forEach((name, i) => {
    const [position, unread, missed] = [buffer.findReader(name), sizes[i], misses[i]];
    const reader = `reader ${describe(name)} of ${table.label}`;
    if (unread > events || !Number.isSafeInteger(missed) || missed < 0) {
      corrupt(`${reader} has ${unread} of ${events} events unread, and has missed ${missed}`);
    }
    if (seen.has(name)) corrupt(`it has ${reader} twice`);
    seen.add(name);
    if (position === undefined) {
      return unread > 0 ? context.reportUnknown(reader, `${table.name}.${name}`) : undefined;
    }
    if (unread > capacity) {
      fail(
        "QUEUE_FULL",
        `The saved data has ${unread} unread events for ${reader}, whose capacity is ${capacity}. ` +
          `Give the queue a larger capacity, or drop it in migrate.`,
      );
    }
    // `| 0` makes it a small integer where it can be one, which V8 does not box.
    position.missed = missed === (missed | 0) ? missed | 0 : missed;
    found.set(position, unread | 0);
  });
  return found;
}

/** A copy of a sheet that has only its last `count` rows. */
function lastRowsOf({ rows, columns }: Sheet, count: number): Sheet {
  const sheet = sheetOf(count);
  const first = rows - count;
  for (const [name, { type, width, values, given }] of columns) {
    const column = { type, width, values: values.slice(first * width), given: given?.slice(first) };
    sheet.columns.set(name, column as Column);
  }
  return sheet;
}
