import type { ContainerInternals } from "../../../containers/common/container-internals.js";
import { refill } from "../../../snapshots/quiet-links.js";
import type { Entity } from "../../../world/entities/entity.js";
import type { ContainerWatcher } from "../../../world/membership/membership.js";
import type { Codec, Loading } from "../../model/codec.js";
import { entitiesIn, sheetOf, sheetsOf } from "../../model/image.js";
import { customCodec } from "./custom.js";
import { hashCodec } from "./hash.js";
import { orderedCodec } from "./ordered.js";
import { heapCodec } from "./priorities.js";
import { spatialCodec } from "./spatial.js";
import { plainCodec, type FamilyCodec } from "./structure-codec.js";

const FAMILIES: Partial<Record<string, FamilyCodec<never>>> = {
  sequence: plainCodec,
  ordered: orderedCodec,
  heap: heapCodec,
  hash: hashCodec,
  spatial: spatialCodec,
  custom: customCodec,
};

const familyOf = ({ structure }: ContainerInternals): FamilyCodec =>
  FAMILIES[structure.savedAs] as FamilyCodec;

/**
 * "members" lists them so that linking each in turn gives the same order, in whatever kind of
 * container has the name by then. A `where` takes in any other match, unless it is in "absent".
 */
export const containerCodec: Codec<ContainerInternals> = {
  describe(internals, purpose) {
    const { core, membership } = internals;
    const absent: Entity[] = [];
    for (let e = 1; internals.isAutomatic && e <= core.entities.highest; e++) {
      if (!membership.has(e) && internals.admits(e)) absent.push(e);
    }
    return sheetsOf({
      ...familyOf(internals).describe(internals, purpose),
      absent: sheetOf(absent),
    });
  },

  adopt(internals, sheets, loading) {
    const listed = entitiesIn(sheets.get("members"));
    // A `where` decides for itself, and it may have changed.
    const members = internals.isAutomatic ? listed.filter((e) => internals.admits(e)) : listed;
    familyOf(internals).adopt(internals, members, sheets, loading);
    const follower = loading.core.watchers.containers.find(
      ({ container }) => container === internals,
    );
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

/** `refill` for a load, which the first refusal ends. */
export function takeIn(follower: ContainerWatcher, among: Int32Array, loading: Loading): void {
  const keep = (error: unknown, entity: Entity): never => {
    loading.entity = entity;
    throw error;
  };
  refill(follower, { keep }, among);
}
