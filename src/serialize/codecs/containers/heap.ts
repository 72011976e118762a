import type { HeapStructure } from "../../../containers/heap/heap-structure.js";
import { sheetOf } from "../../model/image.js";
import { linkPrepared } from "../../../snapshots/refill.js";
import { walkOrderOf, type FamilyCodec } from "./family.js";
import { adoptPriorities, describePriorities, tiesOutOfOrder } from "./priorities.js";
import { withTies } from "./ties.js";

/** "members" has equal priorities in the order that they come out, so it needs no "turns". */
export const heapCodec: FamilyCodec<HeapStructure> = {
  describe(linkage) {
    const { priorities } = linkage.structure;
    const members = walkOrderOf(linkage);
    return {
      members: sheetOf(withTies(members, tiesOutOfOrder(priorities, members))),
      priorities: describePriorities(priorities, members),
    };
  },

  adopt(linkage, members, sheets, loading) {
    adoptPriorities(linkage, members, sheets, loading, () => {
      for (const e of members) linkPrepared(linkage, e);
    });
  },
};
