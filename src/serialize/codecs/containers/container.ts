import type { ContainerInternals } from "../../../containers/common/container-internals.js";
import { linkMatches } from "../../../snapshots/quiet-links.js";
import type { Entity } from "../../../world/entities/entity.js";
import type { ContainerWatcher } from "../../../world/membership/membership.js";
import type { Codec, LoadContext } from "../../model/codec.js";
import { entitiesIn, sheetOf, sheetsOf } from "../../model/image.js";
import { customCodec } from "./custom.js";
import { hashCodec } from "./hash.js";
import { orderedCodec } from "./ordered.js";
import { heapCodec } from "./priorities.js";
import { spatialCodec } from "./spatial.js";
import { memberOrderCodec, type StructureCodec } from "./structure-codec.js";

const FAMILIES: Partial<Record<string, StructureCodec<never>>> = {
  sequence: memberOrderCodec,
  ordered: orderedCodec,
  heap: heapCodec,
  hash: hashCodec,
  spatial: spatialCodec,
  custom: customCodec,
};

const familyOf = ({ structure }: ContainerInternals): StructureCodec =>
  FAMILIES[structure.savedAs] as StructureCodec;

/**
 * "members" lists them so that linking each in turn gives the same order, in whatever kind of
 * container has the name by then. A `where` takes in any other match, unless it is in "absent".
 */
export const containerCodec: Codec<ContainerInternals> = {
  save(container, purpose) {
    const { core, membership } = container;
    const absent: Entity[] = [];
    for (let e = 1; container.isAutomatic && e <= core.entities.highest; e++) {
      if (!membership.has(e) && container.admits(e)) absent.push(e);
    }
    return sheetsOf({
      ...familyOf(container).save(container, purpose),
      absent: sheetOf(absent),
    });
  },

  load(container, sheets, context) {
    const listed = entitiesIn(sheets.get("members"));
    // A `where` decides for itself, and it may have changed.
    const members = container.isAutomatic ? listed.filter((e) => container.admits(e)) : listed;
    familyOf(container).load(container, members, sheets, context);
    const watcher = context.core.watchers.containers.find((other) => other.container === container);
    if (watcher?.isEager !== true) return;
    const absent = new Set(entitiesIn(sheets.get("absent")));
    const { entities } = context;
    linkMatchesOrThrow(
      watcher,
      absent.size === 0 ? entities : entities.filter((e) => !absent.has(e)),
      context,
    );
  },
};

/** `refill` for a load, which the first refusal ends. */
export function linkMatchesOrThrow(
  watcher: ContainerWatcher,
  among: Int32Array,
  context: LoadContext,
): void {
  const keep = (error: unknown, entity: Entity): never => {
    context.entity = entity;
    throw error;
  };
  linkMatches(watcher, { keep }, among);
}
