import { coreOf, type World } from "../../world/world.js";
import { imageOf } from "../images/describe.js";
import type { Image } from "../images/image.js";
import { differenceOf, type Difference } from "./difference.js";

/** The first place where two worlds part, or `undefined` if they have the same logical state. */
export function diff(a: World, b: World): Difference | undefined {
  return differenceOf(comparable(a), comparable(b));
}

function comparable(source: World): Image {
  const core = coreOf(source);
  core.checkUnlocked();
  return imageOf(core, "compare");
}
