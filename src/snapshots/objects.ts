/** Copies of what `object` fields hold, which a recording only refers to. */
import type { Core } from "../world/core.js";
import { fail } from "../base/errors.js";
import type { ValueField } from "../world/fields/field.js";
import { copyData } from "../serialize/model/data.js";
import { copyList } from "./track.js";

/** A column for each of the first few of `core.objectFields`. */
export type ObjectColumns = readonly (readonly unknown[])[];

const NO_COLUMNS: ObjectColumns = [];

/** Copies the live objects. */
export function copyLiveObjects(core: Core): ObjectColumns {
  const { objectFields } = core;
  return objectFields.length === 0 ? NO_COLUMNS : copyObjects(core, objectFields.map(columnOf));
}

/** Copies copies, so that a snapshot can be restored any number of times. */
export function copyObjects(core: Core, columns: ObjectColumns): ObjectColumns {
  return columns.length === 0 ? NO_COLUMNS : copyColumns(core, columns);
}

export function placeObjects(core: Core, columns: ObjectColumns): void {
  for (let i = 0; i < columns.length; i++) copyList(columns[i], core.objectFields[i].column);
}

const columnOf = (field: ValueField): unknown[] => field.column;

function copyColumns(core: Core, columns: ObjectColumns): ObjectColumns {
  return columns.map((column, i) => {
    const copy = copierOf(core.objectFields[i]);
    return column.map((value) => (value === undefined ? value : core.callLocked(copy, value)));
  });
}

function copierOf({ label, options }: ValueField): (value: unknown) => unknown {
  const { copy, encode, decode = (data): unknown => data } = options;
  if (copy !== undefined) return copy;
  // Cloned in between, since `encode` may return the very object that it was given.
  if (encode !== undefined)
    return (value) => decode(copyData(encode(value), label, "NOT_REWINDABLE"));
  fail(
    "NOT_REWINDABLE",
    `Cannot take a snapshot: ${label} holds objects, and has no way to copy them. Define it with ` +
      `object(factory, { copy }), or mark its owner as { transient: true }.`,
  );
}
