import type { Linkage } from "../../../containers/common/internals.js";
import type { Family } from "../../../containers/common/structure.js";
import type { Entity } from "../../../world/entities/entity.js";
import { entitiesIn, type Codec } from "../../model/codec.js";
import { sheetOf, sheetsOf } from "../../model/image.js";
import { takeIn } from "../../../snapshots/refill.js";
import { customCodec } from "./custom.js";
import { plainCodec, type FamilyCodec } from "./family.js";
import { hashCodec } from "./hash.js";
import { heapCodec } from "./heap.js";
import { orderedCodec } from "./ordered.js";
import { spatialCodec } from "./spatial.js";

const FAMILIES: Partial<Record<Family, FamilyCodec<never>>> = {
  sequence: plainCodec,
  ordered: orderedCodec,
  heap: heapCodec,
  hash: hashCodec,
  spatial: spatialCodec,
  custom: customCodec,
};

const familyOf = ({ structure }: Linkage): FamilyCodec => FAMILIES[structure.family] as FamilyCodec;

/**
 * "members" lists them so that linking each in turn gives the same order, in whatever kind of
 * container has the name by then. A `where` takes in any other match, unless it is in "absent".
 */
export const containerCodec: Codec<Linkage> = {
  describe(linkage, purpose) {
    const { core, membership } = linkage;
    const absent: Entity[] = [];
    for (let e = 1; linkage.isAutomatic && e <= core.entities.highest; e++) {
      if (!membership.has(e) && linkage.admits(e)) absent.push(e);
    }
    return sheetsOf({ ...familyOf(linkage).describe(linkage, purpose), absent: sheetOf(absent) });
  },

  adopt(linkage, sheets, loading) {
    const listed = entitiesIn(sheets.get("members"));
    // A `where` decides for itself, and it may have changed.
    const members = linkage.isAutomatic ? listed.filter((e) => linkage.admits(e)) : listed;
    familyOf(linkage).adopt(linkage, members, sheets, loading);
    const follower = loading.core.followers.find(({ index }) => index === linkage);
    if (follower?.isEager !== true) return;
    const absent = new Set(entitiesIn(sheets.get("absent")));
    const { entities } = loading;
    takeIn(
      follower,
      absent.size === 0 ? entities : entities.filter((e) => !absent.has(e)),
      loading,
    );
  },
};
