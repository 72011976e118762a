import { MAX_BUCKETS, type HashTable } from "../../../algorithms/hash-table.js";
import type { HashStructure } from "../../../containers/hash/hash-structure.js";
import { linkPrepared } from "../../../snapshots/quiet-links.js";
import { NONE, type Entity } from "../../../world/entities/entity.js";
import { columnOf, corrupt, sheetOf, valuesIn } from "../../model/sheet.js";
import { loadKeys, saveKeys } from "./keys.js";
import { withOrderOfEquals, type StructureCodec } from "./structure-codec.js";

/**
 * The order in a bucket follows from the hashes, except among members with equal hashes. "members"
 * lists those in the order in which they must be linked. "buckets" has one row, if there are more
 * buckets than linking would make.
 */
export const hashCodec: StructureCodec<HashStructure> = {
  save(container, members) {
    const { table } = container.structure;
    const count = table.bucketCount > Math.max(members.length, 1) ? [table.bucketCount] : [];
    return {
      members: sheetOf(withOrderOfEquals(members, listEqualHashes(table, members))),
      keys: saveKeys(container, members),
      buckets: sheetOf(count.length, { count: columnOf("i32", count) }, false),
    };
  },

  load(load) {
    const { container, members, sheets, context } = load;
    const { structure } = container;
    loadKeys(load, () => {
      for (const e of members) {
        structure.prepareStaged((context.entity = e));
        linkPrepared(container, e);
      }
    });
    const buckets = sheets.get("buckets");
    if (buckets === undefined) return;
    const count = valuesIn(buckets, "count", "i32")[0];
    if (!(count > 0 && count <= MAX_BUCKETS)) corrupt(`${container.label} has ${count} buckets`);
    // Without a limit, a few bytes could ask for hundreds of megabytes. No order depends on the
    // count.
    const most = Math.max(4 * context.core.capacity, 2 ** 16);
    structure.table.resize(Math.max(Math.min(count, most), structure.table.bucketCount));
  },
};

/**
 * A list for each hash that several members have, in linking order. The table puts a new group of
 * equal keys before the others with that hash, so the groups are listed in reverse.
 */
function listEqualHashes(table: HashTable, members: Int32Array): Entity[][] {
  const lists: Entity[][] = [];
  for (const first of members) {
    if (table.firstWith(table.hashOf(first)) !== first) continue;
    if (table.nextInGroup(first) === NONE && table.nextWith(first) === NONE) continue;
    const [heads, list]: Entity[][] = [[], []];
    for (let e = first; e !== NONE; e = table.nextWith(e)) heads.push(e);
    for (const head of heads.reverse()) {
      for (let e = head; e !== NONE; e = table.nextInGroup(e)) list.push(e);
    }
    lists.push(list);
  }
  return lists;
}
