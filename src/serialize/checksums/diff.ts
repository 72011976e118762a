import { coreOf, type World } from "../../world/world.js";
import { imageOf } from "../model/describe.js";
import type { Image } from "../model/image.js";
import { decodeImage } from "../binary/file.js";
import { isSaveBytes, type SaveBytes } from "../binary/header.js";
import { differenceOf, type Difference } from "../diff.js";

/**
 * The first place where two worlds part, or `undefined` if they have the same logical state. Either
 * may be given as the bytes of a save.
 */
export function diff(a: World | SaveBytes, b: World | SaveBytes): Difference | undefined {
  return differenceOf(comparable(a), comparable(b));
}

function comparable(source: World | SaveBytes): Image {
  if (isSaveBytes(source)) return decodeImage(source);
  const core = coreOf(source);
  core.lock.check();
  return imageOf(core, "compare");
}
