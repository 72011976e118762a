import { MAX_BUCKETS, type HashTable } from "../../../algorithms/hash-table.js";
import type { HashStructure } from "../../../containers/hash/hash-structure.js";
import { linkPrepared } from "../../../snapshots/quiet-links.js";
import { NONE, type Entity } from "../../../world/entities/entity.js";
import { corrupt, numbersIn, numbersOf, sheetOf } from "../../model/image.js";
import { loadKeys, saveKeys } from "./keys.js";
import { walkOrderOf, withOrderOfEquals, type StructureCodec } from "./structure-codec.js";

/**
 * A bucket's order follows from the hashes, but for members with one hash, which "members" lists
 * as they must be linked. "buckets" has one row if there are more buckets than linking would make.
 */
export const hashCodec: StructureCodec<HashStructure> = {
  save(container) {
    const { table } = container.structure;
    const members = walkOrderOf(container);
    const count = table.bucketCount > Math.max(members.length, 1) ? [table.bucketCount] : [];
    return {
      members: sheetOf(withOrderOfEquals(members, listEqualHashes(table, members))),
      keys: saveKeys(container, members),
      buckets: sheetOf(count.length, { count: numbersOf("i32", count) }, false),
    };
  },

  load(container, members, sheets, context) {
    const { structure } = container;
    loadKeys(container, members, sheets, context, () => {
      for (const e of members) {
        structure.prepareStaged((context.entity = e));
        linkPrepared(container, e);
      }
    });
    const buckets = sheets.get("buckets");
    if (buckets === undefined) return;
    const count = numbersIn(buckets, "count", "i32")[0];
    if (!(count > 0 && count <= MAX_BUCKETS)) corrupt(`${container.label} has ${count} buckets`);
    // A few bytes could otherwise ask for hundreds of megabytes. No order depends on the count.
    const most = Math.max(4 * context.core.capacity, 2 ** 16);
    structure.table.resize(Math.max(Math.min(count, most), structure.table.bucketCount));
  },
};

/** Each set of several members with one hash. A new group goes first, so the last is listed first. */
function listEqualHashes(table: HashTable, members: Int32Array): Entity[][] {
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
