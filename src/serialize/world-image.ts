/**
 * Turns a world into an image, and an image back into a world, with one codec for each definition.
 */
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
import { keyOf, sectionsByKey, type Image, type Section } from "./model/image.js";
import { sheetsOf } from "./model/sheet.js";

/** The codec for each `kind` that a definition may register. */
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

const codecOf = ({ kind }: Definition): Codec<object> => CODECS[kind];

/**
 * Everything that an image has a section for, in an order in which each depends only on earlier
 * ones.
 */
export function definitionsOf(core: Core): Definition[] {
  const isData = ({ kind }: Definition): boolean => kind === "component" || kind === "resource";
  return [
    { kind: "world", name: "", inner: core },
    ...core.registry.definitions.filter(isData),
    ...core.registry.definitions.filter((definition) => !isData(definition)),
    ...core.schedule.order.map((system) => ({ kind: "system", name: system.name, inner: system })),
  ];
}

/**
 * The image of a world. One for a save may share the world's columns, so use it before they change.
 */
export function imageOf(
  core: Core,
  purpose: Purpose,
  version = 0,
  definitions = definitionsOf(core),
): Image {
  const sections = definitions.map((definition) => ({
    kind: definition.kind,
    name: definition.name,
    sheets: sheetsOf(codecOf(definition).save(definition.inner, purpose)),
  }));
  return { version, sections };
}

/**
 * Replaces a world's contents with an image, or throws and changes nothing.
 *
 * It records the old state, and builds the new one in the world itself, calling no observer. If
 * that fails, it restores the old state. But `dispose` callbacks must see the old state, and must
 * run only for a load that succeeds. So if there are any, it records the new state, puts the old
 * one back, and then restores the new one as it would a snapshot.
 */
export function loadImage(image: Image, context: LoadContext): void {
  const { core } = context;
  const { holders } = core.registry;
  context.begin(image, core.capacity, definitionsOf(core));
  const sections = sectionsByKey(image);
  const [before, after] = recordingsOf(core);
  const needsOldState = core.components.disposers.length > 0 || core.beforeRestore.all.length > 0;
  before.record();
  try {
    for (let i = holders.length - 1; i >= 0; i--) holders[i].reset();
    // Queries are invalidated around each section, because the next one's key function may read
    // one.
    core.journal.invalidate();
    for (const definition of definitionsOf(core)) {
      loadSection(definition, sections.get(keyOf(definition)), context);
      core.journal.invalidate();
    }
    if (needsOldState) after.record();
  } catch (error) {
    before.restore();
    throw error;
  }
  const restorer = new Restorer(after, false);
  if (!needsOldState) return restorer.finish();
  before.restore();
  restorer.restore([]);
}

/**
 * Has a definition's codec load its section, which may be missing. If it throws, the caller must
 * undo.
 */
export function loadSection(
  definition: Definition,
  section: Section | undefined,
  context: LoadContext,
): void {
  context.section = section;
  context.entity = NONE;
  codecOf(definition).load(definition.inner, section?.sheets ?? sheetsOf({}), context);
  context.section = undefined;
}

/**
 * Fresh memory costs more than all the copying, so a world's loads share it until it is collected.
 */
const cachedRecordings = /* @__PURE__ */ new WeakMap<Core, WeakRef<[Recording, Recording]>>();

/** A recording for the old state, which includes what is transient, and one for the new. */
function recordingsOf(core: Core): [Recording, Recording] {
  let pair = cachedRecordings.get(core)?.deref();
  pair ??= [new Recording(core, true), new Recording(core, false)];
  cachedRecordings.set(core, new WeakRef(pair));
  return pair;
}
