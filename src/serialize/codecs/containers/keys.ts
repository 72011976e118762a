/** The sheet "keys": the members whose copy of a key is not what its source gives now. */
import { describe, fail, HookworkError } from "../../../base/errors.js";
import type { Data } from "../../../base/plain-data.js";
import type { ContainerInternals } from "../../../containers/common/container-internals.js";
import { keySlot, PROBE, stagedSlot, type Keys } from "../../../containers/keys/keys.js";
import type { LookupStructure } from "../../../containers/keys/lookup-structure.js";
import type { Entity } from "../../../world/entities/entity.js";
import { isSameData } from "../../diff.js";
import { corrupt, entitiesIn, type Loading } from "../../model/codec.js";
import { sheetOf, valueAt, type Sheet, type Sheets } from "../../model/image.js";
import { checkUnclaimed } from "./structure-codec.js";
import { decodeKey, encodeKey, readKey } from "./key-data.js";

export function describeKeys(
  internals: ContainerInternals<LookupStructure>,
  members: Int32Array,
): Sheet {
  const { keys } = internals.structure;
  const stale = members.filter((e) => !isCurrent(keys, e) && !isEquivalent(internals.structure, e));
  const values = Array.from(stale, (e) => saveKey(internals, e));
  return sheetOf(stale, { key: { type: "data", width: 1, values } });
}

/** Checks that the members may join, stages the key of each, and then calls `link`. */
export function adoptKeys(
  internals: ContainerInternals<LookupStructure>,
  members: Int32Array,
  sheets: Sheets,
  loading: Loading,
  link: () => void,
): void {
  const { keys } = internals.structure;
  const saved = savedKeysIn(sheets.get("keys"));
  let hasSaved = false;
  for (const e of members) {
    checkUnclaimed(internals, e, loading);
    internals.checkLinkable(e);
    if (saved.has(e) && stageSaved(internals.structure, e, saved.get(e))) hasSaved = true;
    else keys.stage(e);
  }
  try {
    link();
  } catch (error) {
    if (!hasSaved || error instanceof HookworkError) throw error;
    corrupt(`${internals.label} cannot compare its saved keys (${String(error)})`);
  }
}

function savedKeysIn(sheet: Sheet | undefined): Map<Entity, Data> {
  const column = sheet?.columns.get("key");
  if (column === undefined) return new Map();
  return new Map(Array.from(entitiesIn(sheet), (e, row) => [e, valueAt(column, row)]));
}

/** The quick test, for a key made of numbers, bigints and strings. */
function isCurrent({ numbers, parts, source, values }: Keys, entity: Entity): boolean {
  if (parts !== undefined) return parts.every((part) => isCurrent(part, entity));
  if (source.isFunction) return false;
  return Object.is((numbers ?? values)[keySlot(entity)], source.read(entity));
}

/** Whether the source gives the same data or, where that is not data, an equal key. */
function isEquivalent(structure: LookupStructure, entity: Entity): boolean {
  const { keys } = structure;
  try {
    const [copy, now] = [keys.at(keySlot(entity), []), readKey(keys, entity)];
    if (Object.is(copy, now)) return true;
    try {
      return isSameData(encodeKey(keys, copy), encodeKey(keys, now));
    } catch {
      keys.probe(PROBE, now);
      return structure.isSameKey(PROBE, keySlot(entity));
    }
  } catch {
    // The source has no key to give now.
    return false;
  }
}

function saveKey(
  { label, structure: { keys } }: ContainerInternals<LookupStructure>,
  entity: Entity,
): Data {
  const key = keys.at(keySlot(entity), []);
  try {
    return encodeKey(keys, key);
  } catch (error) {
    if (!(error instanceof HookworkError)) throw error;
    fail(
      "NOT_SAVEABLE",
      `Cannot save: ${label} has an out-of-date key for entity ${entity}, ${describe(key)}, ` +
        `which is not plain data. Call its sync() first.`,
    );
  }
}

/** Says whether a saved key will do. It may not, if the game has changed the key's type since. */
function stageSaved(structure: LookupStructure, entity: Entity, data: Data): boolean {
  try {
    structure.keys.stageAs(entity, decodeKey(structure.keys, entity, data));
    return structure.isSameKey(stagedSlot(entity), stagedSlot(entity));
  } catch {
    return false;
  }
}
