/** Adds an image to a live world, as one spawn. Nothing here looks at the entities that were there. */
import type { GraphState } from "../../containers/graph/graph-state.js";
import type { Core } from "../../world/core.js";
import { ALIVE, type Entities } from "../../world/entities/entities.js";
import { NONE, type Entity } from "../../world/entities/entity.js";
import type { Definition } from "../../base/registry.js";
import { codecOf, definitionsOf } from "../codecs/index.js";
import { reportUnknown } from "../model/adopt.js";
import type { Loading } from "../model/codec.js";
import { keyOf, sheetOf, type Image, type Section } from "../model/image.js";
import { validate } from "../model/validate.js";
import { takeIn } from "../../snapshots/refill.js";
import type { Cast } from "./reading/cast.js";

const KINDS = ["component", "container", "relation", "graph"];

/** What a merge takes of an image. */
export const mergedPartOf = ({ version, sections }: Image): Image => ({
  version,
  sections: sections.filter(({ kind }) => kind === "world" || KINDS.includes(kind)),
});

/**
 * Makes the entities of an image, which are numbered from 1, and leaves them unborn in
 * `loading.entities`; or throws, and leaves no trace in the world. It renumbers the image and the cast.
 */
export function conceive(image: Image, cast: Cast, loading: Loading): void {
  const { core } = loading;
  const { entities, living, random } = core;
  const count = validate(image, Infinity)?.rows ?? 0;
  reportUnknown(image.sections, definitionsOf(core), loading);
  loading.section = undefined;
  entities.checkRoom(count);
  const randomState = random.state.slice();
  const newcomers = takeMany(entities, count);
  loading.added = sheetOf(newcomers);
  for (const entity of newcomers) {
    entities.states[entity] |= ALIVE;
    living.add(entity);
  }
  cast.renumber(newcomers);
  renumber(image.sections, newcomers);
  try {
    adoptAll(image.sections, loading);
  } catch (error) {
    erase(core, newcomers);
    random.state.set(randomState);
    throw error;
  }
}

/** Has observers hear of the newcomers. They are there to stay, whatever those throw. */
export function deliver({ core, entities }: Loading): void {
  for (const { kind, inner } of core.definitions)
    if (kind === "graph") oweLinks(inner as GraphState, entities);
  const base = core.stack.top;
  for (const entity of entities) core.stack.push(entity);
  core.spawner.announce(base);
}

function renumber(sections: readonly Section[], newcomers: Int32Array): void {
  const sheets = sections.flatMap((section) => [...section.sheets.values()]);
  for (const { entities, columns } of sheets) {
    const references = [...columns.values()].filter(({ type }) => type === "entity");
    for (const list of [entities, ...references.map(({ values }) => values as Int32Array)]) {
      list?.forEach((entity, i) => (list[i] = entity === NONE ? NONE : newcomers[entity - 1]));
    }
  }
}

/** The journal hears of each newcomer, where a load has it forget all, so that no query starts over. */
function adoptAll(sections: readonly Section[], loading: Loading): void {
  const { core, entities } = loading;
  const byKey = new Map(sections.map((section) => [keyOf(section), section]));
  const adopt = (definition: Definition): void => {
    const section = (loading.section = byKey.get(keyOf(definition)));
    const follower = core.containerWatchers.find(({ container }) => container === definition.inner);
    loading.entity = NONE;
    if (section !== undefined) codecOf(definition).adopt(definition.inner, section.sheets, loading);
    else if (follower !== undefined) takeIn(follower, entities, loading);
  };
  const definitions = core.definitions.filter(({ kind }) => KINDS.includes(kind));
  definitions.filter(({ kind }) => kind === "component").forEach(adopt);
  for (const entity of entities) core.journal.record(entity);
  definitions.filter(({ kind }) => kind !== "component").forEach(adopt);
  loading.section = undefined;
  // What is transient comes last, since nothing else can depend on it.
  for (const follower of core.containerWatchers) {
    if (follower.container.membership.isTransient) takeIn(follower, entities, loading);
  }
}

function oweLinks({ edges: { outgoing }, events }: GraphState, sources: Int32Array): void {
  for (const source of sources) {
    for (let edge = outgoing.first(source); edge !== NONE; edge = outgoing.next(edge))
      events.oweLink(edge);
  }
}

/** They may point at each other in any way, so all let go before any is erased. */
function erase({ destroyer, signatures }: Core, newcomers: Int32Array): void {
  const letGo = (entity: Entity): void => {
    for (let id = signatures.next(entity, -1); id >= 0; id = signatures.next(entity, id)) {
      if (signatures.all[id].dependents === undefined) signatures.all[id].drop(entity);
    }
  };
  newcomers.forEach(letGo);
  for (const entity of newcomers) destroyer.erase(entity, true);
}

/** All or nothing, since a warden may refuse a number. */
function takeMany(entities: Entities, count: number): Int32Array {
  const numbers = new Int32Array(count);
  try {
    for (let i = 0; i < count; i++) numbers[i] = entities.take();
  } catch (error) {
    for (const number of numbers) {
      if (number === 0) break;
      entities.concurrentReaders?.evict(number, true);
      entities.giveBack(number);
    }
    throw error;
  }
  return numbers;
}
