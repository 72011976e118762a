import { MAX_BUCKETS, type HashTable } from "../../../algorithms/hash-table.js";
import type { HashStructure } from "../../../containers/hash/hash-structure.js";
import { linkPrepared } from "../../../snapshots/quiet-links.js";
import { NONE, type Entity } from "../../../world/entities/entity.js";
import { corrupt, numbersIn, numbersOf, sheetOf } from "../../model/image.js";
import { adoptKeys, describeKeys } from "./keys.js";
import { walkOrderOf, withTies, type FamilyCodec } from "./structure-codec.js";

/**
 * A bucket's order follows from the hashes, but for members with one hash, which "members" lists
 * as they must be linked. "buckets" has one row if there are more buckets than linking would make.
 */
export const hashCodec: FamilyCodec<HashStructure> = {
  describe(internals) {
    const { table } = internals.structure;
    const members = walkOrderOf(internals);
    const count = table.bucketCount > Math.max(members.length, 1) ? [table.bucketCount] : [];
    return {
      members: sheetOf(withTies(members, tiesIn(table, members))),
      keys: describeKeys(internals, members),
      buckets: sheetOf(count.length, { count: numbersOf("i32", count) }, false),
    };
  },

  adopt(internals, members, sheets, loading) {
    const { structure } = internals;
    adoptKeys(internals, members, sheets, loading, () => {
      for (const e of members) {
        structure.prepareStaged((loading.entity = e));
        linkPrepared(internals, e);
      }
    });
    const buckets = sheets.get("buckets");
    if (buckets === undefined) return;
    const count = numbersIn(buckets, "count", "i32")[0];
    if (!(count > 0 && count <= MAX_BUCKETS)) corrupt(`${internals.label} has ${count} buckets`);
    // A few bytes could otherwise ask for hundreds of megabytes. No order depends on the count.
    const most = Math.max(4 * loading.core.capacity, 2 ** 16);
    structure.table.resize(Math.max(Math.min(count, most), structure.table.bucketCount));
  },
};

/** Each set of several members with one hash. A new group goes first, so the last is listed first. */
function tiesIn(table: HashTable, members: Int32Array): Entity[][] {
  const ties: Entity[][] = [];
  for (const first of members) {
    if (table.firstWith(table.hashOf(first)) !== first) continue;
    if (table.nextInGroup(first) === NONE && table.nextWith(first) === NONE) continue;
    const [leaders, tie]: Entity[][] = [[], []];
    for (let e = first; e !== NONE; e = table.nextWith(e)) leaders.push(e);
    for (const leader of leaders.reverse()) {
      for (let e = leader; e !== NONE; e = table.nextInGroup(e)) tie.push(e);
    }
    ties.push(tie);
  }
  return ties;
}
