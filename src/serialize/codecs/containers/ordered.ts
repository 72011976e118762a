import { stagedSlot } from "../../../containers/keys/keys.js";
import type { ContainerInternals } from "../../../containers/common/container-internals.js";
import type { OrderedStructure } from "../../../containers/ordered/ordered-structure.js";
import type { TreapStructure } from "../../../containers/ordered/treap.js";
import { sortStable } from "../../../algorithms/sort.js";
import { NONE } from "../../../world/entities/entity.js";
import type { Loading } from "../../model/codec.js";
import { sheetOf } from "../../model/image.js";
import { linkPrepared } from "../../../snapshots/quiet-links.js";
import { walkOrderOf, type FamilyCodec } from "./structure-codec.js";
import { adoptKeys, describeKeys } from "./keys.js";
import { adoptPriorities, describePriorities, tiesOutOfOrder } from "./priorities.js";

const isTreap = (
  internals: ContainerInternals<OrderedStructure>,
): internals is ContainerInternals<TreapStructure> => "priorities" in internals.structure;

/** The shape of a tree is not saved: only `height`, `root` and the links down from it show it. */
export const orderedCodec: FamilyCodec<OrderedStructure> = {
  describe(internals) {
    const members = walkOrderOf(internals);
    const sheets = { members: sheetOf(members), keys: describeKeys(internals, members) };
    if (!isTreap(internals)) return sheets;
    const { priorities } = internals.structure;
    return {
      ...sheets,
      priorities: describePriorities(priorities, members),
      turns: sheetOf(tiesOutOfOrder(priorities, members).flat()),
    };
  },

  adopt(internals, members, sheets, loading) {
    const link = (): void =>
      adoptKeys(internals, members, sheets, loading, () => linkSorted(internals, members, loading));
    if (isTreap(internals)) adoptPriorities(internals, members, sheets, loading, link);
    else link();
  },
};

/** Links members whose keys are staged, ties in the order listed. If they are sorted, no search. */
function linkSorted(
  internals: ContainerInternals<OrderedStructure>,
  members: Int32Array,
  loading: Loading,
): void {
  const { structure } = internals;
  const sorted = new Int32Array(2 * members.length);
  sorted.set(members);
  sortStable(sorted, 0, members.length, {
    isBefore: (a, b) =>
      structure.order.compare(stagedSlot((loading.entity = a)), stagedSlot(b)) < 0,
  });
  for (let i = 0; i < members.length; i++) {
    structure.prepareStaged((loading.entity = sorted[i]), i === 0 ? NONE : sorted[i - 1]);
    linkPrepared(internals, sorted[i]);
  }
  structure.links.tree?.finishLoad?.();
  if (!isTreap(internals) || members.every((e, i) => e === sorted[i])) return;
  // Equal priorities too go in the order listed.
  for (const e of members) internals.structure.requeue(e);
}
