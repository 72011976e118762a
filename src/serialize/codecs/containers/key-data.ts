/** Keys as plain data. One from an `object` field goes through its `encode` and `decode`. */
import { copyData, isDataList, type Data, type ObjectOptions } from "../../../base/plain-data.js";
import type { Keys } from "../../../containers/keys/keys.js";
import type { Entity } from "../../../world/entities/entity.js";

/** What the source gives now, unchecked. */
export const readKey = ({ source }: Keys, entity: Entity): unknown =>
  source.parts?.map((part) => part.read(entity)) ?? source.read(entity);

/** Throws if the key is not plain data. */
export function encodeKey(keys: Keys, key: unknown): Data {
  const { parts, source } = keys;
  if (parts !== undefined) return parts.map((part, i) => encodeKey(part, (key as unknown[])[i]));
  const { encode } = optionsOf(keys);
  const data = encode === undefined ? key : source.core.lock.run(encode, key);
  return copyData(isTyped(data) ? Array.from(data) : data, source.what, "NOT_SAVEABLE");
}

/** Throws if the data is not of the type that the source gives. */
export function decodeKey(keys: Keys, entity: Entity, data: Data): unknown {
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
  return isDataList(copy) ? asTypedBy(keys, entity, copy) : copy;
}

/** A list, in the kind of array that the source gives now. */
function asTypedBy({ source }: Keys, entity: Entity, list: readonly Data[]): unknown {
  try {
    const now = source.read(entity);
    return isTyped(now) ? new (now.constructor as new (items: unknown) => unknown)(list) : list;
  } catch {
    return list;
  }
}

const optionsOf = ({ source: { field } }: Keys): ObjectOptions<unknown> => field?.options ?? {};

const isTyped = (value: unknown): value is ArrayLike<unknown> =>
  ArrayBuffer.isView(value) && "length" in value;
