import { describe } from "../base/errors.js";
import type { Definition } from "../base/registry.js";
import { Recording } from "../snapshots/recording.js";
import { Restorer } from "../snapshots/restorer.js";
import type { Core } from "../world/core.js";
import { NONE } from "../world/entities/entity.js";
import { componentCodec, resourceCodec } from "./codecs/component.js";
import { containerCodec } from "./codecs/containers/container.js";
import { eventsCodec } from "./codecs/events.js";
import { graphCodec } from "./codecs/graph.js";
import { relationCodec } from "./codecs/relation.js";
import { flagsCodec, tasksCodec } from "./codecs/tasks.js";
import { systemCodec, worldCodec } from "./codecs/world.js";
import type { Codec, LoadContext, Purpose } from "./model/codec.js";
import { keyOf, sheetsOf, type Image, type Section } from "./model/image.js";
import { validate } from "./model/validate.js";

const CODECS: Readonly<Record<string, Codec<never>>> = {
  world: worldCodec,
  component: componentCodec,
  resource: resourceCodec,
  container: containerCodec,
  relation: relationCodec,
  graph: graphCodec,
  system: systemCodec,
  events: eventsCodec,
  flags: flagsCodec,
  tasks: tasksCodec,
};

export const codecOf = ({ kind }: Definition): Codec<object> => CODECS[kind];

/** All that an image has a section for, in an order in which each needs only those before it. */
export function definitionsOf(core: Core): Definition[] {
  const isData = ({ kind }: Definition): boolean => kind === "component" || kind === "resource";
  return [
    { kind: "world", name: "", inner: core },
    ...core.registry.definitions.filter(isData),
    ...core.registry.definitions.filter((definition) => !isData(definition)),
    ...core.schedule.order.map((system) => ({ kind: "system", name: system.name, inner: system })),
  ];
}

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
    sheets: codecOf(definition).save(definition.inner, purpose),
  }));
  return { version, sections };
}

/**
 * Replaces a world's contents with an image, or throws and changes nothing. The new state is built
 * in the world itself, recorded and undone, with no callback the wiser; then it is restored like a
 * snapshot, so that `dispose` sees the old data, and runs only for a load that succeeds.
 */
export function loadImage(image: Image, context: LoadContext): void {
  const { core } = context;
  context.added = validate(image, core.capacity);
  const definitions = definitionsOf(core);
  reportUnknown(image.sections, definitions, context);
  const [before, after] = scratchOf(core);
  // If no one is to see the old state again, the new can stay where it is built.
  const isWatched = core.components.disposers.length > 0 || core.beforeRestore.all.length > 0;
  before.record();
  try {
    for (let i = core.registry.holders.length - 1; i >= 0; i--) core.registry.holders[i].reset();
    loadSections(image.sections, definitions, context);
    if (isWatched) after.record();
  } catch (error) {
    before.restore();
    throw error;
  }
  context.section = undefined;
  const rewinder = new Restorer(after, false);
  if (!isWatched) return rewinder.finish();
  before.restore();
  rewinder.restore([]);
}

/** Fresh memory costs more than all the copying, so loads share it until it is collected. */
const scratches = /* @__PURE__ */ new WeakMap<Core, WeakRef<[Recording, Recording]>>();

function scratchOf(core: Core): [Recording, Recording] {
  const pair = scratches.get(core)?.deref() ?? [
    new Recording(core, true),
    new Recording(core, false),
  ];
  scratches.set(core, new WeakRef(pair));
  return pair;
}

/** Reports the sections that would be lost. History alone is no loss. */
export function reportUnknown(
  sections: readonly Section[],
  definitions: readonly Definition[],
  context: LoadContext,
): void {
  const known = new Set(definitions.map(keyOf));
  for (const section of sections) {
    const isEmpty = ![...section.sheets.values()].some((sheet) => sheet.isCompared);
    if (isEmpty || known.has(keyOf(section))) continue;
    context.section = section;
    context.reportUnknown(`${section.kind} ${describe(section.name)}`, section.name);
  }
}

/** Has each definition adopt its section, or none. If this throws, the world is not sound. */
function loadSections(
  sections: readonly Section[],
  definitions: readonly Definition[],
  context: LoadContext,
): void {
  const byKey = new Map(sections.map((section) => [keyOf(section), section]));
  for (const definition of definitions) {
    // A key function may read a query.
    context.core.journal.invalidate();
    context.section = byKey.get(keyOf(definition));
    context.entity = NONE;
    codecOf(definition).load(definition.inner, context.section?.sheets ?? sheetsOf({}), context);
  }
  context.core.journal.invalidate();
}
