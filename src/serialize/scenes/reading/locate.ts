/** Finds in the text what a load was adopting when it failed. */
import { blame } from "../../../base/blame.js";
import { NONE } from "../../../world/entities/entity.js";
import { describe, HookworkError } from "../../../base/errors.js";
import type { Loading } from "../../model/codec.js";
import { keyOf, type Section } from "../../model/image.js";
import type { Node } from "../json/node.js";
import { fieldsIn } from "../read-fields.js";
import type { Scene } from "../scene.js";

/** The error with its place, and with names for entities. It keeps its class and its code. */
export function locate(error: unknown, scene: Scene, loading: Loading): Error {
  const { cast, root } = scene;
  const { section, entity, core, field } = loading;
  const code = error instanceof HookworkError ? error.code : undefined;
  const inState = section && scene.stateNodes.get(keyOf(section));
  const node =
    (code === "CORRUPT_SAVE" ? inState : undefined) ??
    (section && nodeIn(section, scene, loading)) ??
    inState ??
    root.get("entities")?.get(cast.nameOf(entity) ?? NONE) ??
    root;
  if (!(error instanceof HookworkError)) return blame(error, node.place(), "INVALID_SCENE");
  // What is in quotes already is the user's own text.
  let cause = error.message.replace(
    /"(?:[^"\\]|\\.)*"|\b(entity) (\d+)/gi,
    (all, word?: string, number?: string) => {
      const name =
        word === undefined || code === "WORLD_FULL" ? undefined : cast.nameOf(Number(number));
      return name === undefined ? all : `${word ?? ""} ${describe(name)}`;
    },
  );
  if (
    code === "UNKNOWN_NAME" &&
    field === undefined &&
    section &&
    core.registry.names.has(section.name)
  ) {
    cause += " Here the name belongs to another kind of thing, or to something transient.";
  }
  return new HookworkError(error.code, `${node.place()}: ${cause}`);
}

function nodeIn(section: Section, scene: Scene, { entity, field, row }: Loading): Node | undefined {
  const nodesOf = (rows: object | undefined): readonly (Node | undefined)[] =>
    (rows && scene.rowNodes.get(rows)) ?? [];
  const fields = fieldsIn(section);
  const entities = (fields ?? section.sheets.get("members"))?.entities;
  const cells = nodesOf(field === undefined ? undefined : fields?.columns.get(field)?.values);
  const subject = row === undefined || field === undefined ? entity : (entities?.[row] ?? NONE);
  return (
    (row === undefined ? cells.find((cell) => cell !== undefined) : cells[row]) ??
    nodesOf(entities)[entities?.indexOf(subject) ?? -1] ??
    scene.root.get("entities")?.get(scene.cast.nameOf(subject) ?? NONE) ??
    scene.sectionNodes.get(keyOf(section)) ??
    nodesOf(entities)[0] ??
    cells[0]
  );
}
