import type { Core } from "../../../world/core.js";
import { fail } from "../../../base/errors.js";
import { FORMAT, READABLE } from "../format.js";
import { parse } from "../json/parse.js";
import { Cast } from "./cast.js";
import { readReadable } from "../read-scene.js";
import { Scene } from "../scene.js";
import { readState } from "../read-state.js";

/** Without its state, a scene's entities are numbered from 1, in the order of the file. */
export function readScene(text: string, core: Core, takesState: boolean): Scene {
  const root = parse(text);
  const format =
    root.get("hookwork") ??
    fail(
      "NOT_A_SAVE",
      `This is JSON, but not a scene. A scene has "hookwork": ${FORMAT} at the top.`,
    );
  if (format.integer(1) > FORMAT) {
    const cause = `It is in format ${format.integer(1)}, and this Hookwork reads ${FORMAT}. Update Hookwork.`;
    format.refuse(cause, "NEWER_SAVE");
  }
  root.checkKeys([
    "hookwork",
    "version",
    ...Array.from(READABLE.values(), ({ key }) => key),
    "state",
  ]);
  const state = takesState ? root.get("state") : undefined;
  state?.checkKeys(["numbers", "sections"]);
  const entities = root.get("entities")?.entries("an object with the entities by name");
  const cast = new Cast(entities ?? new Map(), state?.get("numbers"));
  const scene = new Scene(root, cast, root.get("version")?.integer(0, 2 ** 32 - 1) ?? 0);
  readReadable(scene);
  readState(scene, state?.get("sections"), core);
  return scene;
}
