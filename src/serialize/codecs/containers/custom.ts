import { HookworkError } from "../../../base/errors.js";
import type { ContainerInternals } from "../../../containers/common/container-internals.js";
import type { CustomAdapter } from "../../../containers/custom/adapter.js";
import { isSameData } from "../../model/compare.js";
import { dataIn, dataOf, entitiesIn, sheetOf, type Sheet } from "../../model/image.js";
import { memberOrderCodec, walkOrderOf, type StructureCodec } from "./structure-codec.js";

/**
 * If the user's structure has `save`, the sheet "structure" has one row: the "data" that it returned,
 * and the "members" at that time. "unsynced" lists the members for which `isCurrent` was false. If
 * the members have been edited since, or the structure has no `load`, they are linked afresh.
 */
export const customCodec: StructureCodec<CustomAdapter> = {
  save(container, purpose): Record<string, Sheet> {
    const { caller } = container.structure;
    const order = walkOrderOf(container);
    const members = sheetOf(order);
    const saved = purpose === "save" || caller.canSave ? caller.save("NOT_SAVEABLE") : undefined;
    if (saved === undefined) return { members };
    const { initial } = caller;
    if (order.length === 0 && initial !== undefined && isSameData(saved.data, initial.data))
      return {};
    const structure = sheetOf(1, { data: dataOf([saved.data]), members: dataOf([[...order]]) });
    if (purpose === "compare" || caller.structure.isCurrent === undefined)
      return { members, structure };
    const unsynced = order.filter((e) => !caller.isCurrent(e));
    return { members, structure, unsynced: sheetOf(unsynced, {}, false) };
  },

  load(container, members, sheets, context) {
    const { structure, membership } = container;
    const { caller } = structure;
    const sheet = caller.canSave && membership.size === 0 ? sheets.get("structure") : undefined;
    const usesSavedData =
      sheet !== undefined && isSameData(dataIn(sheet, "members")[0], [...members]);
    caller.skipsLinking = usesSavedData;
    try {
      memberOrderCodec.load(container, members, sheets, context);
    } finally {
      caller.skipsLinking = false;
    }
    if (usesSavedData) {
      caller.load({ data: dataIn(sheet, "data")[0] });
      checkLoaded(container);
      updateEdited(container, members, new Set(entitiesIn(sheets.get("unsynced"))));
    }
    caller.checkIntact();
  },
};

function checkLoaded({ structure, label }: ContainerInternals<CustomAdapter>): void {
  try {
    structure.check();
  } catch (cause) {
    const message =
      `The saved data does not suit the structure of ${label}, whose load or check refused it. ` +
      `If its format has changed, have load take the former one too.`;
    throw Object.assign(new HookworkError("CORRUPT_SAVE", message), { cause });
  }
}

/** Relinks the members whose components a migration or an edit has changed. */
function updateEdited(
  { structure, walks }: ContainerInternals<CustomAdapter>,
  members: Int32Array,
  unsynced: ReadonlySet<number>,
): void {
  if (structure.caller.structure.isCurrent === undefined) return;
  for (const entity of members) {
    if (unsynced.has(entity)) continue;
    structure.prepareUpdate(entity);
    structure.commitUpdate(entity, walks);
  }
}
