import type { ContainerInternals } from "../../containers/common/container-internals.js";
import type { RelationStructure } from "../../containers/relation/relation-structure.js";
import { NONE } from "../../world/entities/entity.js";
import type { Codec } from "../model/codec.js";
import { columnOf, corrupt, entitiesIn, sheetOf, valuesIn } from "../model/sheet.js";
import { ContainerLoad } from "./containers/structure-codec.js";

/**
 * "members" has the "target" of each member. Siblings are in their order, and no other order
 * matters.
 */
export const relationCodec: Codec<ContainerInternals<RelationStructure>> = {
  save({ core, membership, structure: { lists } }) {
    const members = new Int32Array(membership.size);
    for (let target = 1, i = 0; target <= core.entities.highest && i < members.length; target++) {
      for (let e = lists.first(target); e !== NONE; e = lists.next(e)) members[i++] = e;
    }
    const targets = members.map((e) => lists.owners[e]);
    return { members: sheetOf(members, { target: columnOf("entity", targets) }) };
  },

  load(container, sheets, context) {
    const sheet = sheets.get("members");
    if (sheet === undefined) return;
    const targets = valuesIn(sheet, "target", "entity");
    const load = new ContainerLoad(container, entitiesIn(sheet), sheets, context);
    // The test for a cycle costs at most the smaller of the two trees that a link joins, so this
    // is O(n log n) at worst.
    load.members.forEach((entity, i) => {
      if (targets[i] === NONE) corrupt(`entity ${entity} is in ${container.label} with no target`);
      load.link(entity, targets[i]);
    });
  },
};
