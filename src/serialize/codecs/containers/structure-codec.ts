import { fail } from "../../../base/errors.js";
import type { ContainerInternals } from "../../../containers/common/container-internals.js";
import type { Structure } from "../../../containers/common/structure.js";
import { linkQuietly } from "../../../snapshots/quiet-links.js";
import { NONE, type Entity } from "../../../world/entities/entity.js";
import type { LoadContext, Purpose } from "../../model/codec.js";
import type { Sheet, Sheets } from "../../model/sheet.js";

/** The part of a container's codec that depends on its structure. */
export interface StructureCodec<S extends Structure = Structure> {
  /**
   * Returns sheets for any state that linking `members` afresh would not rebuild. Those are in the
   * order that they are walked, and become the sheet "members" unless this returns another.
   */
  save(
    container: ContainerInternals<S>,
    members: Int32Array,
    purpose: Purpose,
  ): Record<string, Sheet>;
  /**
   * Links the members. The other sheets may be missing, come from another structure, or list
   * non-members.
   */
  load(load: ContainerLoad<S>): void;
}

/** The loading of one container: the members that it is to get, and the ways to link them. */
export class ContainerLoad<S extends Structure = Structure> {
  constructor(
    readonly container: ContainerInternals<S>,
    readonly members: Int32Array,
    readonly sheets: Sheets,
    readonly context: LoadContext,
  ) {}

  /** Links a saved member, or throws. */
  link(entity: Entity, place = NONE): void {
    this.checkHookIsFree(entity);
    linkQuietly(this.container, entity, place);
  }

  /** Links every member in turn. */
  linkAll(): void {
    for (const entity of this.members) this.link(entity);
  }

  /** Throws if a saved member is in another container on the same hook. */
  checkHookIsFree(entity: Entity): void {
    const { container, context } = this;
    context.entity = entity;
    const other = container.displacedBy(entity);
    if (other === undefined) return;
    const cause = `Entity ${entity} is listed in both ${other.label} and ${container.label}`;
    fail("ALREADY_LINKED", `${cause}, which share a hook.`);
  }
}

/**
 * Reorders ascending members so that those in each list of `equals` come in that list's order, in
 * the places that they had between them: [1, 2, 3, 4] with [[4, 2]] gives [1, 4, 3, 2]. Linking the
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
