import type { HeapStructure } from "../../../containers/heap/heap.js";
import { sheetOf } from "../../model/image.js";
import { linkPrepared } from "../../../snapshots/quiet-links.js";
import { walkOrderOf, type FamilyCodec } from "./structure-codec.js";
import { adoptPriorities, describePriorities, tiesOutOfOrder } from "./priorities.js";
import { withTies } from "./ties.js";

/** "members" has equal priorities in the order that they come out, so it needs no "turns". */
export const heapCodec: FamilyCodec<HeapStructure> = {
  describe(internals) {
    const { priorities } = internals.structure;
    const members = walkOrderOf(internals);
    return {
      members: sheetOf(withTies(members, tiesOutOfOrder(priorities, members))),
      priorities: describePriorities(priorities, members),
    };
  },

  adopt(internals, members, sheets, loading) {
    adoptPriorities(internals, members, sheets, loading, () => {
      for (const e of members) linkPrepared(internals, e);
    });
  },
};
