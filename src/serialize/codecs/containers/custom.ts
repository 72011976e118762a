import { HookworkError } from "../../../base/errors.js";
import type { ContainerInternals } from "../../../containers/common/container-internals.js";
import type { CustomAdapter } from "../../../containers/custom/adapter.js";
import { isSameData } from "../../model/compare.js";
import { columnOf, entitiesIn, sheetOf, valuesIn, type Sheet } from "../../model/sheet.js";
import type { ContainerLoad, StructureCodec } from "./structure-codec.js";

/**
 * If the user's structure has `save`, the sheet "structure" has one row: the "data" that it
 * returned, and the "members" at that time. "unsynced" lists the members for which `isCurrent` was
 * false. If the members have been edited since, or the structure has no `load`, they are linked
 * afresh.
 */
export const customCodec: StructureCodec<CustomAdapter> = {
  save({ structure: { caller } }, members, purpose): Record<string, Sheet> {
    const saved = purpose === "save" || caller.canSave ? caller.save("NOT_SAVEABLE") : undefined;
    if (saved === undefined) return {};
    const { initial } = caller;
    if (members.length === 0 && initial !== undefined && isSameData(saved.data, initial.data))
      return {};
    const data = columnOf("data", [saved.data]);
    const structure = sheetOf(1, { data, members: columnOf("data", [[...members]]) });
    if (purpose === "compare" || caller.structure.isCurrent === undefined) return { structure };
    const unsynced = members.filter((e) => !caller.isCurrent(e));
    return { structure, unsynced: sheetOf(unsynced, {}, false) };
  },

  load(load) {
    const { container, members, sheets } = load;
    const { structure, membership } = container;
    const { caller } = structure;
    const sheet = caller.canSave && membership.size === 0 ? sheets.get("structure") : undefined;
    const usesSavedData =
      sheet !== undefined && isSameData(valuesIn(sheet, "members", "data")[0], [...members]);
    caller.skipsLinking = usesSavedData;
    try {
      load.linkAll();
    } finally {
      caller.skipsLinking = false;
    }
    if (usesSavedData) {
      caller.load({ data: valuesIn(sheet, "data", "data")[0] });
      checkLoaded(container);
      updateEdited(load);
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
function updateEdited({ container, members, sheets }: ContainerLoad<CustomAdapter>): void {
  const { structure, walks } = container;
  const unsynced = new Set(entitiesIn(sheets.get("unsynced")));
  if (structure.caller.structure.isCurrent === undefined) return;
  for (const entity of members) {
    if (unsynced.has(entity)) continue;
    structure.prepareUpdate(entity);
    structure.commitUpdate(entity, walks);
  }
}
