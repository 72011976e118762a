import { coreOf, type World } from "../../world/world.js";
import { imageOf } from "../model/describe.js";
import type { Image } from "../model/image.js";
import { comparedSheets, sorted } from "../model/compare.js";
import { Digest } from "../checksum.js";

export function checksumOf(image: Image): number {
  const digest = new Digest();
  for (const [key, { sheet }] of comparedSheets(image)) {
    digest.text(key);
    digest.integer(sheet.rows);
    if (sheet.entities !== undefined) digest.integers(sheet.entities);
    for (const [name, column] of sorted(sheet.columns)) {
      digest.text(name);
      digest.column(column);
    }
  }
  return digest.value;
}

/**
 * An unsigned 32-bit hash of a world's logical state, the same in every engine. O(that state), and
 * it allocates a copy of it.
 * @throws {HookworkError} `NOT_SAVEABLE` for an object that is not plain data and has no `encode`.
 */
export function checksum(world: World): number {
  const core = coreOf(world);
  core.lock.check();
  return checksumOf(imageOf(core, "compare"));
}
