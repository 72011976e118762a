/**
 * Saves and loads the keys of ordered and hash containers. A container keeps a copy of each
 * member's key, and a load reads most of them again from their source. So the sheet "keys" has only
 * the members whose copy is out of date.
 */
import { describe, fail, HookworkError } from "../../../base/errors.js";
import { copyData, isDataList, type Data, type ObjectOptions } from "../../../base/plain-data.js";
import type { ContainerInternals } from "../../../containers/common/container-internals.js";
import { keySlot, PROBE, stagedSlot, type Keys } from "../../../containers/keys/keys.js";
import type { LookupStructure } from "../../../containers/keys/lookup-structure.js";
import type { Entity } from "../../../world/entities/entity.js";
import { isSameData } from "../../model/compare.js";
import { isTypedArray } from "../../model/rows.js";
import { columnOf, corrupt, entitiesIn, sheetOf, valueAt, type Sheet } from "../../model/sheet.js";
import type { ContainerLoad } from "./structure-codec.js";

type KeyedContainer = ContainerInternals<LookupStructure>;

export function saveKeys(container: KeyedContainer, members: Int32Array): Sheet {
  const { keys } = container.structure;
  const stale = members.filter((e) => !isCurrent(keys, e) && !isEquivalent(container.structure, e));
  const values = Array.from(stale, (e) => saveKey(container, e));
  return sheetOf(stale, { key: columnOf("data", values) });
}

/** Checks that the members may join, stages the key of each, and then calls `link`. */
export function loadKeys(load: ContainerLoad<LookupStructure>, link: () => void): void {
  const { container, members, sheets } = load;
  const { keys } = container.structure;
  const saved = savedKeysIn(sheets.get("keys"));
  let hasSaved = false;
  for (const e of members) {
    load.checkHookIsFree(e);
    container.checkLinkable(e);
    if (saved.has(e) && stageSaved(container.structure, e, saved.get(e))) hasSaved = true;
    else keys.stage(e);
  }
  try {
    link();
  } catch (error) {
    if (!hasSaved || error instanceof HookworkError) throw error;
    corrupt(`${container.label} cannot compare its saved keys (${String(error)})`);
  }
}

function savedKeysIn(sheet: Sheet | undefined): Map<Entity, Data> {
  const column = sheet?.columns.get("key");
  if (column === undefined) return new Map();
  return new Map(Array.from(entitiesIn(sheet), (e, row) => [e, valueAt(column, row)]));
}

/**
 * A quick test that the copy is up to date. It can say so only for numbers, bigints and strings.
 */
function isCurrent({ numbers, parts, source, values }: Keys, entity: Entity): boolean {
  if (parts !== undefined) return parts.every((part) => isCurrent(part, entity));
  if (source.isFunction) return false;
  return Object.is((numbers ?? values)[keySlot(entity)], source.read(entity));
}

/**
 * The full test: whether the source gives the same data as the copy or, if that is not data, an
 * equal key.
 */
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

function saveKey({ label, structure: { keys } }: KeyedContainer, entity: Entity): Data {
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

/**
 * Stages a saved key, and returns whether it is usable. It may not be, if the key's type has
 * changed since.
 */
function stageSaved(structure: LookupStructure, entity: Entity, data: Data): boolean {
  try {
    structure.keys.stageAs(entity, decodeKey(structure.keys, entity, data));
    return structure.isSameKey(stagedSlot(entity), stagedSlot(entity));
  } catch {
    return false;
  }
}

/** The key that the source gives now, unchecked. */
const readKey = ({ source }: Keys, entity: Entity): unknown =>
  source.parts?.map((part) => part.read(entity)) ?? source.read(entity);

/**
 * A key as plain data, or it throws. One from an `object` field goes through that field's `encode`.
 */
function encodeKey(keys: Keys, key: unknown): Data {
  const { parts, source } = keys;
  if (parts !== undefined) return parts.map((part, i) => encodeKey(part, (key as unknown[])[i]));
  const { encode } = optionsOf(keys);
  const data = encode === undefined ? key : source.core.lock.run(encode, key);
  return copyData(isTypedArray(data) ? [...data] : data, source.what, "NOT_SAVEABLE");
}

/** The reverse of `encodeKey`. It throws if the data is not of the type that the source gives. */
function decodeKey(keys: Keys, entity: Entity, data: Data): unknown {
  const { parts, source } = keys;
  if (parts !== undefined) {
    if (!isDataList(data) || data.length !== parts.length) source.refuse(data, "a tuple", entity);
    return parts.map((part, i) => decodeKey(part, entity, (data as readonly Data[])[i]));
  }
  if (source.field?.traits.column === "string" && typeof data !== "string")
    source.refuse(data, "text", entity);
  const copy = copyData(data, source.what, "CORRUPT_SAVE");
  const { decode } = optionsOf(keys);
  if (decode !== undefined) return source.core.lock.run(decode, copy);
  return isDataList(copy) ? toSourceArrayType(keys, entity, copy) : copy;
}

/** Converts a list to a typed array, if that is what the source gives. */
function toSourceArrayType({ source }: Keys, entity: Entity, list: readonly Data[]): unknown {
  try {
    const now = source.read(entity);
    if (!isTypedArray(now)) return list;
    return new (now.constructor as new (items: unknown) => unknown)(list);
  } catch {
    return list;
  }
}

const optionsOf = ({ source: { field } }: Keys): ObjectOptions<unknown> => field?.options ?? {};
