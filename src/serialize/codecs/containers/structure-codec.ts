import { fail } from "../../../base/errors.js";
import type { ContainerInternals } from "../../../containers/common/container-internals.js";
import type { Structure } from "../../../containers/common/structure.js";
import { linkQuietly } from "../../../snapshots/quiet-links.js";
import { NONE, type Entity } from "../../../world/entities/entity.js";
import type { LoadContext, Purpose } from "../../model/codec.js";
import { sheetOf, type Sheet, type Sheets } from "../../model/image.js";

/** What is particular to one family of containers in an image. */
export interface StructureCodec<S extends Structure = Structure> {
  /** "members", and any sheets for what linking them afresh would not give. */
  save(container: ContainerInternals<S>, purpose: Purpose): Record<string, Sheet>;
  /** Links `members`. The other sheets may be missing, or be of another family, or name others. */
  load(
    container: ContainerInternals<S>,
    members: Int32Array,
    sheets: Sheets,
    context: LoadContext,
  ): void;
}

/** The members in the order that they are walked. */
export function walkOrderOf({ structure, membership }: ContainerInternals): Int32Array {
  const members = new Int32Array(membership.size);
  for (let i = 0, e = structure.first(NONE); e !== NONE; e = structure.next(e)) members[i++] = e;
  return members;
}

/** Links a saved member, or throws. */
export function linkMember(
  container: ContainerInternals,
  entity: Entity,
  context: LoadContext,
  place = NONE,
): void {
  checkHookIsFree(container, entity, context);
  linkQuietly(container, entity, place);
}

/** Throws if a saved member is in another container on the same hook. */
export function checkHookIsFree(
  container: ContainerInternals,
  entity: Entity,
  context: LoadContext,
): void {
  context.entity = entity;
  const rival = container.displacedBy(entity);
  if (rival !== undefined) {
    fail(
      "ALREADY_LINKED",
      `Entity ${entity} is listed in both ${rival.label} and ${container.label}, which share a hook.`,
    );
  }
}

/** For a family whose whole state is the order of its members. */
export const memberOrderCodec: StructureCodec = {
  save: (container) => ({ members: sheetOf(walkOrderOf(container)) }),

  load(container, members, _, context) {
    for (const entity of members) linkMember(container, entity, context);
  },
};

/**
 * Ascending members, but for those of each tie, which take the places that they have between them
 * in the order given. So linking them in turn gives the same ties, and one state has one listing.
 */
export function withOrderOfEquals(ascending: Int32Array, ties: readonly Entity[][]): Int32Array {
  if (ties.length === 0) return ascending;
  const heirs = new Int32Array(ascending[ascending.length - 1] + 1);
  for (const tie of ties) {
    tie
      .slice()
      .sort((a, b) => a - b)
      .forEach((e, i) => (heirs[e] = tie[i]));
  }
  return ascending.map((e) => heirs[e] || e);
}
