import { sortStable } from "../../../algorithms/sort.js";
import { stagedSlot } from "../../../containers/keys/keys.js";
import type { OrderedStructure } from "../../../containers/ordered/ordered-structure.js";
import type { TreapStructure } from "../../../containers/ordered/treap.js";
import { linkPrepared } from "../../../snapshots/quiet-links.js";
import { NONE } from "../../../world/entities/entity.js";
import { sheetOf, type Sheet } from "../../model/sheet.js";
import { loadKeys, saveKeys } from "./keys.js";
import { listEqualPriorities, loadTurns, savePriorities, stagePriorities } from "./priorities.js";
import type { ContainerLoad, StructureCodec } from "./structure-codec.js";

const isTreap = (tree: OrderedStructure): tree is TreapStructure => "priorities" in tree;

/**
 * "members" is in order of keys. The shape of a tree is not saved, so a load may change its
 * `height`, its `root` and which member is whose child.
 */
export const orderedCodec: StructureCodec<OrderedStructure> = {
  save(container, members): Record<string, Sheet> {
    const keys = saveKeys(container, members);
    if (!isTreap(container.structure)) return { keys };
    const { priorities } = container.structure;
    const turns = sheetOf(listEqualPriorities(priorities, members).flat());
    return { keys, priorities: savePriorities(priorities, members), turns };
  },

  load(load) {
    const { structure } = load.container;
    if (isTreap(structure)) stagePriorities(load, structure.priorities);
    loadKeys(load, () => linkSorted(load));
    if (isTreap(structure)) loadTurns(load, structure);
  },
};

/**
 * Links members whose keys are staged, with equal keys in the order listed. It sorts them first, so
 * that each goes after the one before and needs no search.
 */
function linkSorted({ container, members, context }: ContainerLoad<OrderedStructure>): void {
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
  if (!isTreap(structure) || members.every((e, i) => e === sorted[i])) return;
  // The sort has changed the order of linking, but equal priorities must come out in the order
  // listed.
  for (const e of members) structure.requeue(e);
}
