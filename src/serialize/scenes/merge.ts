/**
 * Merges a scene into a live world, as one spawn. Nothing here looks at the entities that were
 * there before, so the cost depends on the scene alone.
 */
import type { Definition } from "../../base/registry.js";
import type { GraphState } from "../../containers/graph/graph-state.js";
import type { Core } from "../../world/core.js";
import { ALIVE } from "../../world/entities/entities.js";
import { NONE, type Entity } from "../../world/entities/entity.js";
import { linkNewMatches } from "../codecs/containers/container.js";
import type { LoadContext } from "../model/codec.js";
import { keyOf, sectionsByKey, type Image, type Section } from "../model/image.js";
import { sheetOf } from "../model/sheet.js";
import { definitionsOf, loadSection } from "../world-image.js";
import type { SceneEntities } from "./scene.js";

const MERGED_KINDS = ["component", "container", "relation", "graph"];

/** The sections of an image that a merge uses. The one for the world has the list of entities. */
export const mergedPartOf = ({ version, sections }: Image): Image => ({
  version,
  sections: sections.filter(({ kind }) => kind === "world" || MERGED_KINDS.includes(kind)),
});

/**
 * Builds the entities of an image, for `Spawner.spawnAllOrNone` to announce or to undo. They are
 * numbered from 1 in the image and in `names`, and it changes both to the numbers that the world
 * gives them.
 */
export function buildEntities(image: Image, names: SceneEntities, context: LoadContext): void {
  const { core } = context;
  context.begin(image, Infinity, definitionsOf(core));
  const count = context.added?.rows ?? 0;
  context.section = undefined;
  core.entities.checkRoom(count);
  const spawned = new Int32Array(count);
  for (let i = 0; i < count; i++) core.stack.push((spawned[i] = core.entities.reserve()));
  // They are recorded in the journal later, once they have their components.
  for (const entity of spawned) {
    core.entities.states[entity] |= ALIVE;
    core.living.addUnjournaled(entity);
  }
  context.added = sheetOf(spawned);
  names.renumber(spawned);
  renumber(image.sections, spawned);
  try {
    loadSections(image, context);
  } catch (error) {
    for (const entity of spawned) dropOwnMemberships(core, entity);
    throw error;
  }
  for (const { kind, inner } of core.registry.definitions) {
    if (kind === "graph") queueLinkEvents(inner as GraphState, spawned);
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

/**
 * It records each new entity in the journal. A whole load invalidates that, and every query starts
 * over.
 */
function loadSections(image: Image, context: LoadContext): void {
  const { core } = context;
  const sections = sectionsByKey(image);
  const load = (definition: Definition): void => {
    const section = sections.get(keyOf(definition));
    if (section !== undefined) loadSection(definition, section, context);
    else linkNewMatches(definition.inner, context);
  };
  const definitions = core.registry.definitions.filter(({ kind }) => MERGED_KINDS.includes(kind));
  definitions.filter(({ kind }) => kind === "component").forEach(load);
  for (const entity of context.entities) core.journal.record(entity);
  definitions.filter(({ kind }) => kind !== "component").forEach(load);
  // Transient containers come last, since nothing that is saved can depend on them.
  for (const { container } of core.watchers.containers) {
    if (container.membership.isTransient) linkNewMatches(container, context);
  }
}

/** Queues a call to the graph's link observers for each edge that leaves one of `sources`. */
function queueLinkEvents({ edges: { outgoing }, events }: GraphState, sources: Int32Array): void {
  for (const source of sources) {
    for (let edge = outgoing.first(source); edge !== NONE; edge = outgoing.next(edge))
      events.queueLink(edge);
  }
}

/**
 * Takes an entity out of everything but the lists of targets. The new entities may point at each
 * other in any way, so all of them must stop pointing before the spawner erases any. The spawner
 * then records each one in the journal.
 */
function dropOwnMemberships({ signatures }: Core, entity: Entity): void {
  for (let id = signatures.next(entity, -1); id >= 0; id = signatures.next(entity, id)) {
    if (signatures.all[id].dependents === undefined) signatures.all[id].dropUnjournaled(entity);
  }
}
