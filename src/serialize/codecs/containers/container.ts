import type { ContainerInternals } from "../../../containers/common/container-internals.js";
import { linkMatches } from "../../../snapshots/quiet-links.js";
import { NONE, type Entity } from "../../../world/entities/entity.js";
import type { Codec, LoadContext } from "../../model/codec.js";
import { entitiesIn, sheetOf, type Sheet } from "../../model/sheet.js";
import { customCodec } from "./custom.js";
import { hashCodec } from "./hash.js";
import { orderedCodec } from "./ordered.js";
import { heapCodec } from "./priorities.js";
import { spatialCodec } from "./spatial.js";
import { ContainerLoad, type StructureCodec } from "./structure-codec.js";

/**
 * The codecs of the structures that have more state than the order of their members, by `savedAs`.
 * Any other structure is saved as that order, and needs no entry.
 */
const STRUCTURE_CODECS: Partial<Record<string, StructureCodec>> = {
  ordered: orderedCodec,
  heap: heapCodec,
  hash: hashCodec,
  spatial: spatialCodec,
  custom: customCodec,
};

/** The codec of a structure whose whole state is the order of its members. */
const memberOrderCodec: StructureCodec = {
  save: () => ({}),
  load: (load) => load.linkAll(),
};

const structureCodecOf = ({ structure }: ContainerInternals): StructureCodec =>
  STRUCTURE_CODECS[structure.savedAs] ?? memberOrderCodec;

/**
 * Linking "members" in turn gives the saved order, even if the name belongs to another kind of
 * container by then. A container with a `where` also gets every other match, except those in
 * "absent", which had been erased from it.
 */
export const containerCodec: Codec<ContainerInternals> = {
  save(container, purpose) {
    const { core, membership } = container;
    const absent: Entity[] = [];
    for (let e = 1; container.isAutomatic && e <= core.entities.highest; e++) {
      if (!membership.has(e) && container.admits(e)) absent.push(e);
    }
    const members = walkOrderOf(container);
    const others = structureCodecOf(container).save(container, members, purpose);
    return { members: sheetOf(members), ...others, absent: sheetOf(absent) };
  },

  load(container, sheets, context) {
    const listed = entitiesIn(sheets.get("members"));
    // The `where` may have changed since the save, so members that do not match it are left out.
    const members = container.isAutomatic ? listed.filter((e) => container.admits(e)) : listed;
    structureCodecOf(container).load(new ContainerLoad(container, members, sheets, context));
    linkNewMatches(container, context, sheets.get("absent"));
  },
};

/** The members in the order that they are walked. */
function walkOrderOf({ structure, membership }: ContainerInternals): Int32Array {
  const members = new Int32Array(membership.size);
  for (let i = 0, e = structure.first(NONE); e !== NONE; e = structure.next(e)) members[i++] = e;
  return members;
}

/**
 * If a container has a `where`, links the entities that the load adds and that match it, apart from
 * those in `absent`. It throws at the first one that the container refuses.
 */
export function linkNewMatches(container: object, context: LoadContext, absent?: Sheet): void {
  const watcher = context.core.watchers.containers.find((other) => other.container === container);
  if (watcher?.isEager !== true) return;
  const skipped = new Set(entitiesIn(absent));
  const { entities } = context;
  const among = skipped.size === 0 ? entities : entities.filter((e) => !skipped.has(e));
  const keep = (error: unknown, entity: Entity): never => {
    context.entity = entity;
    throw error;
  };
  linkMatches(watcher, { keep }, among);
}
