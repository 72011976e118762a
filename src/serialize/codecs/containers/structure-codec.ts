import { fail } from "../../../base/errors.js";
import type { ContainerInternals } from "../../../containers/common/container-internals.js";
import type { Structure } from "../../../containers/common/structure.js";
import { linkQuietly } from "../../../snapshots/quiet-links.js";
import { NONE, type Entity } from "../../../world/entities/entity.js";
import type { LoadContext, Purpose } from "../../model/codec.js";
import { sheetOf, type Sheet, type Sheets } from "../../model/image.js";

/** The part of a container's codec that depends on its structure. */
export interface StructureCodec<S extends Structure = Structure> {
  /** Returns "members", and sheets for any state that linking those afresh would not rebuild. */
  save(container: ContainerInternals<S>, purpose: Purpose): Record<string, Sheet>;
  /**
   * Links `members`. The other sheets may be missing, come from another structure, or list
   * non-members.
   */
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
  const other = container.displacedBy(entity);
  if (other !== undefined) {
    fail(
      "ALREADY_LINKED",
      `Entity ${entity} is listed in both ${other.label} and ${container.label}, which share a hook.`,
    );
  }
}

/** The codec of a structure whose whole state is the order of its members. */
export const memberOrderCodec: StructureCodec = {
  save: (container) => ({ members: sheetOf(walkOrderOf(container)) }),

  load(container, members, _, context) {
    for (const entity of members) linkMember(container, entity, context);
  },
};

/**
 * Reorders ascending members so that those in each list of `equals` come in that list's order, in the
 * places that they had between them: [1, 2, 3, 4] with [[4, 2]] gives [1, 4, 3, 2]. Linking the
 * result in turn rebuilds the order among equals, and equal states give equal results.
 */
export function withOrderOfEquals(ascending: Int32Array, equals: readonly Entity[][]): Int32Array {
  if (equals.length === 0) return ascending;
  const replacements = new Int32Array(ascending[ascending.length - 1] + 1);
  for (const list of equals) {
    const places = list.slice().sort((a, b) => a - b);
    places.forEach((e, i) => (replacements[e] = list[i]));
  }
  return ascending.map((e) => replacements[e] || e);
}
