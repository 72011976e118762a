import type { Core } from "../../world/core.js";
import { codecOf, definitionsOf } from "../codecs/index.js";
import type { Purpose } from "./codec.js";
import type { Image } from "./image.js";

/** The image of a world, which may share its columns if it is for a save: read that at once. */
export function imageOf(
  core: Core,
  purpose: Purpose,
  version = 0,
  definitions = definitionsOf(core),
): Image {
  const sections = definitions.map((definition) => ({
    kind: definition.kind,
    name: definition.name,
    sheets: codecOf(definition).describe(definition.inner, purpose),
  }));
  return { version, sections };
}
