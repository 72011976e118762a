import { stagedSlot } from "../../../containers/keys/keys.js";
import type { ContainerInternals } from "../../../containers/common/container-internals.js";
import type { OrderedStructure } from "../../../containers/ordered/ordered-structure.js";
import type { TreapStructure } from "../../../containers/ordered/treap.js";
import { sortStable } from "../../../algorithms/sort.js";
import { NONE } from "../../../world/entities/entity.js";
import type { LoadContext } from "../../model/codec.js";
import { sheetOf } from "../../model/image.js";
import { linkPrepared } from "../../../snapshots/quiet-links.js";
import { walkOrderOf, type StructureCodec } from "./structure-codec.js";
import { loadKeys, saveKeys } from "./keys.js";
import { loadPriorities, savePriorities, listEqualPriorities } from "./priorities.js";

const isTreap = (
  container: ContainerInternals<OrderedStructure>,
): container is ContainerInternals<TreapStructure> => "priorities" in container.structure;

/**
 * "members" is in order of keys. The shape of a tree is not saved, so a load may change its `height`,
 * its `root` and which member is whose child.
 */
export const orderedCodec: StructureCodec<OrderedStructure> = {
  save(container) {
    const members = walkOrderOf(container);
    const sheets = { members: sheetOf(members), keys: saveKeys(container, members) };
    if (!isTreap(container)) return sheets;
    const { priorities } = container.structure;
    return {
      ...sheets,
      priorities: savePriorities(priorities, members),
      turns: sheetOf(listEqualPriorities(priorities, members).flat()),
    };
  },

  load(container, members, sheets, context) {
    const link = (): void =>
      loadKeys(container, members, sheets, context, () => linkSorted(container, members, context));
    if (isTreap(container)) loadPriorities(container, members, sheets, context, link);
    else link();
  },
};

/**
 * Links members whose keys are staged, with equal keys in the order listed. It sorts them first, so
 * that each goes after the one before and needs no search.
 */
function linkSorted(
  container: ContainerInternals<OrderedStructure>,
  members: Int32Array,
  context: LoadContext,
): void {
  const { structure } = container;
  const sorted = new Int32Array(2 * members.length);
  sorted.set(members);
  sortStable(sorted, 0, members.length, {
    isBefore: (a, b) =>
      structure.order.compare(stagedSlot((context.entity = a)), stagedSlot(b)) < 0,
  });
  for (let i = 0; i < members.length; i++) {
    structure.prepareStaged((context.entity = sorted[i]), i === 0 ? NONE : sorted[i - 1]);
    linkPrepared(container, sorted[i]);
  }
  structure.links.tree?.finishLoad?.();
  if (!isTreap(container) || members.every((e, i) => e === sorted[i])) return;
  // The sort has changed the order of linking, but equal priorities must come out in the order
  // listed.
  for (const e of members) container.structure.requeue(e);
}
