/** Adds an image to a live world, as one spawn. Nothing here looks at the entities that were there. */
import type { Definition } from "../../base/registry.js";
import type { GraphState } from "../../containers/graph/graph-state.js";
import type { Core } from "../../world/core.js";
import { NONE, type Entity } from "../../world/entities/entity.js";
import { linkMatchesOrThrow } from "../codecs/containers/container.js";
import type { LoadContext } from "../model/codec.js";
import { keyOf, sheetOf, type Image, type Section } from "../model/image.js";
import { validate } from "../model/validate.js";
import { codecOf, definitionsOf, reportUnknown } from "../world-image.js";
import type { SceneEntities } from "./scene.js";

const KINDS = ["component", "container", "relation", "graph"];

/** What a merge takes of an image. */
export const mergedPartOf = ({ version, sections }: Image): Image => ({
  version,
  sections: sections.filter(({ kind }) => kind === "world" || KINDS.includes(kind)),
});

/**
 * Builds the entities of an image, which are numbered from 1, for `Spawner.spawnBatch` to announce or
 * to undo. It renumbers the image and the cast, and lists the new entities in `context.entities`.
 */
export function buildEntities(image: Image, cast: SceneEntities, context: LoadContext): void {
  const { core } = context;
  const count = validate(image, Infinity)?.rows ?? 0;
  reportUnknown(image.sections, definitionsOf(core), context);
  context.section = undefined;
  core.entities.checkRoom(count);
  const spawned = new Int32Array(count);
  for (let i = 0; i < count; i++) core.stack.push((spawned[i] = core.spawner.reserve()));
  for (const entity of spawned) core.spawner.activate(entity);
  context.added = sheetOf(spawned);
  cast.renumber(spawned);
  renumber(image.sections, spawned);
  try {
    loadAll(image.sections, context);
  } catch (error) {
    for (const entity of spawned) dropOwnMemberships(core, entity);
    throw error;
  }
  for (const { kind, inner } of core.registry.definitions) {
    if (kind === "graph") oweLinks(inner as GraphState, spawned);
  }
}

function renumber(sections: readonly Section[], spawned: Int32Array): void {
  const sheets = sections.flatMap((section) => [...section.sheets.values()]);
  for (const { entities, columns } of sheets) {
    const references = [...columns.values()].filter(({ type }) => type === "entity");
    for (const list of [entities, ...references.map(({ values }) => values as Int32Array)]) {
      list?.forEach((entity, i) => (list[i] = entity === NONE ? NONE : spawned[entity - 1]));
    }
  }
}

/** The journal hears of each newcomer, where a load has it forget all, so that no query starts over. */
function loadAll(sections: readonly Section[], context: LoadContext): void {
  const { core, entities } = context;
  const byKey = new Map(sections.map((section) => [keyOf(section), section]));
  const adopt = (definition: Definition): void => {
    const section = (context.section = byKey.get(keyOf(definition)));
    const watcher = core.watchers.containers.find(
      ({ container }) => container === definition.inner,
    );
    context.entity = NONE;
    if (section !== undefined) codecOf(definition).load(definition.inner, section.sheets, context);
    else if (watcher !== undefined) linkMatchesOrThrow(watcher, entities, context);
  };
  const definitions = core.registry.definitions.filter(({ kind }) => KINDS.includes(kind));
  definitions.filter(({ kind }) => kind === "component").forEach(adopt);
  for (const entity of entities) core.journal.record(entity);
  definitions.filter(({ kind }) => kind !== "component").forEach(adopt);
  context.section = undefined;
  // What is transient comes last, since nothing else can depend on it.
  for (const watcher of core.watchers.containers) {
    if (watcher.container.membership.isTransient) linkMatchesOrThrow(watcher, entities, context);
  }
}

function oweLinks({ edges: { outgoing }, events }: GraphState, sources: Int32Array): void {
  for (const source of sources) {
    for (let edge = outgoing.first(source); edge !== NONE; edge = outgoing.next(edge))
      events.queueLink(edge);
  }
}

/**
 * Takes an entity out of everything but the lists of targets. The new entities may point at each other
 * in any way, so all of them must stop pointing before the spawner erases any.
 */
function dropOwnMemberships({ signatures }: Core, entity: Entity): void {
  for (let id = signatures.next(entity, -1); id >= 0; id = signatures.next(entity, id)) {
    if (signatures.all[id].dependents === undefined) signatures.all[id].dropUnrecorded(entity);
  }
}
