/** What `checksum` and `diff` share: which sheets count, in what order, and when data is equal. */
import { isDataList, type Data } from "../../base/plain-data.js";
import { keyOf, type Image, type Section } from "./image.js";
import type { Sheet } from "./sheet.js";

/** The entries of a map, sorted by code unit so that the locale makes no difference. */
export const sorted = <Value>(entries: Iterable<[string, Value]>): [string, Value][] =>
  [...entries].sort(([a], [b]) => (a < b ? -1 : 1));

export interface ComparedSheet {
  readonly section: Section;
  readonly role: string;
  readonly sheet: Sheet;
}

/**
 * The sheets that equal worlds agree on, in a fixed order, each under a key of its section and
 * role.
 */
export function comparedSheets({ sections }: Image): Map<string, ComparedSheet> {
  const entries = sections.flatMap((section) =>
    [...section.sheets]
      .filter(([, sheet]) => sheet.isCompared)
      .map(([role, sheet]): [string, ComparedSheet] => [
        `${keyOf(section)}\0${role}`,
        { section, role, sheet },
      ]),
  );
  return new Map(sorted(entries));
}

/**
 * Deep equality. Numbers are compared by `Object.is`, and the order of an object's keys is ignored.
 */
export function isSameData(a: Data, b: Data): boolean {
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null)
    return Object.is(a, b);
  if (isDataList(a) && isDataList(b)) {
    return a.length === b.length && a.every((item, i) => isSameData(item, b[i]));
  }
  return (
    !isDataList(a) &&
    !isDataList(b) &&
    isSameData(sorted(Object.entries(a)), sorted(Object.entries(b)))
  );
}
