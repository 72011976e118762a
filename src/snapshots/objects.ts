/** Copies of what `object` fields hold, which a recording only refers to. */
import { fail } from "../base/errors.js";
import { copyData } from "../base/plain-data.js";
import type { ObjectColumn } from "../base/registry.js";
import type { Core } from "../world/core.js";
import { copyList } from "./track.js";

/** A column for each of the first few of `core.registry.objectColumns`. */
export type ObjectColumns = readonly (readonly unknown[])[];

const NO_COLUMNS: ObjectColumns = [];

/** Copies the live objects. */
export function copyLiveObjects(core: Core): ObjectColumns {
  const objectFields = core.registry.objectColumns;
  return objectFields.length === 0 ? NO_COLUMNS : copyObjects(core, objectFields.map(columnOf));
}

/** Copies copies, so that a snapshot can be restored any number of times. */
export function copyObjects(core: Core, columns: ObjectColumns): ObjectColumns {
  return columns.length === 0 ? NO_COLUMNS : copyColumns(core, columns);
}

export function placeObjects(core: Core, columns: ObjectColumns): void {
  for (let i = 0; i < columns.length; i++)
    copyList(columns[i], core.registry.objectColumns[i].column);
}

const columnOf = (field: ObjectColumn): unknown[] => field.column;

function copyColumns(core: Core, columns: ObjectColumns): ObjectColumns {
  return columns.map((column, i) => {
    const copy = copierOf(core.registry.objectColumns[i]);
    return column.map((value) => (value === undefined ? value : core.lock.run(copy, value)));
  });
}

function copierOf({ label, options }: ObjectColumn): (value: unknown) => unknown {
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
