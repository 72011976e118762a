/** Refuses to write a scene whose containers would not take their members back. */
import { fail } from "../../base/errors.js";
import type { Definition } from "../../base/registry.js";
import type { ContainerInternals } from "../../containers/common/container-internals.js";
import type { Structure } from "../../containers/common/structure.js";
import { keySlot, stagedSlot } from "../../containers/keys/keys.js";
import type { LookupStructure } from "../../containers/keys/lookup-structure.js";
import type { Priorities } from "../../containers/keys/priority-queue.js";
import type { Section } from "../model/image.js";
import { entitiesIn, type Sheets } from "../model/sheet.js";

/** Any container, with the members that only those with keys or priorities have. */
type Keyed = ContainerInternals<
  Structure & Partial<LookupStructure> & { readonly priorities?: Priorities }
>;

/** `sections` has the section of each of `definitions`, in the same order. */
export function checkKeys(
  definitions: readonly Definition[],
  sections: readonly Section[],
  hasState: boolean,
): void {
  definitions.forEach(({ kind, inner }, i) => {
    if (kind !== "container") return;
    checkBools(inner as Keyed, sections[i].sheets);
    if (!hasState) checkUnsynced(inner as Keyed, sections[i].sheets);
  });
}

/**
 * A scene writes both 1 and 2 as `true`, but a unique container may hold them as two different
 * keys.
 */
function checkBools({ label, structure: { keys, uniqueness } }: Keyed, sheets: Sheets): void {
  if (keys === undefined || uniqueness === undefined) return;
  for (const { field } of keys.source.parts ?? [keys.source]) {
    if (field?.traits.value !== "boolean") continue;
    const invalid = entitiesIn(sheets.get("members")).find((e) => Number(field.column[e]) > 1);
    if (invalid === undefined) continue;
    fail(
      "INVALID_VALUE",
      `Cannot save: ${field.label}[${invalid}] is ${String(field.column[invalid])}, and is a key of ` +
        `${label}. Write only 1 or 0 to a bool column.`,
    );
  }
}

/**
 * Without "state", a load reads every key and priority afresh. This throws if an unsynced one
 * cannot be read now, or has changed in a unique container, where it might collide with another.
 */
function checkUnsynced({ label, structure }: Keyed, sheets: Sheets): void {
  const { keys, priorities, uniqueness } = structure;
  for (const e of entitiesIn(sheets.get("priorities"))) priorities?.stage(e);
  if (keys === undefined) return;
  for (const e of entitiesIn(sheets.get("keys"))) {
    keys.stage(e);
    try {
      // A container keeps its copy of a key that has changed to an equal one, such as 0 to -0.
      if (uniqueness === undefined || structure.isSameKey?.(stagedSlot(e), keySlot(e))) continue;
    } finally {
      keys.release(stagedSlot(e));
    }
    fail(
      "NOT_SAVEABLE",
      `Cannot save without state: ${label} is unique, and has an out-of-date key for entity ` +
        `${e}. Call its sync() first.`,
    );
  }
}
