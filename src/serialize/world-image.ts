import type { Core } from "../world/core.js";
import { NONE } from "../world/entities/entity.js";
import { describe } from "../base/errors.js";
import type { Definition } from "../base/registry.js";
import { codecOf, definitionsOf } from "./codecs/index.js";
import { Recording } from "../snapshots/recording.js";
import { Rewinder } from "../snapshots/restorer.js";
import type { Loading } from "./model/codec.js";
import { keyOf, sheetsOf, type Image, type Section } from "./model/image.js";
import { validate } from "./model/validate.js";

/**
 * Replaces a world's contents with an image, or throws and changes nothing. The new state is built
 * in the world itself, recorded and undone, with no callback the wiser; then it is restored like a
 * snapshot, so that `dispose` sees the old data, and runs only for a load that succeeds.
 */
export function replaceWith(image: Image, loading: Loading): void {
  const { core } = loading;
  loading.added = validate(image, core.capacity);
  const definitions = definitionsOf(core);
  reportUnknown(image.sections, definitions, loading);
  const [before, after] = scratchOf(core);
  // If no one is to see the old state again, the new can stay where it is built.
  const isWatched = core.components.disposers.length > 0 || core.beforeRestore.all.length > 0;
  before.record();
  try {
    for (let i = core.registry.holders.length - 1; i >= 0; i--) core.registry.holders[i].reset();
    adoptSections(image.sections, definitions, loading);
    if (isWatched) after.record();
  } catch (error) {
    before.play();
    throw error;
  }
  loading.section = undefined;
  const rewinder = new Rewinder(after, false);
  if (!isWatched) return rewinder.conclude();
  before.play();
  rewinder.rewind([]);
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
  loading: Loading,
): void {
  const known = new Set(definitions.map(keyOf));
  for (const section of sections) {
    const isEmpty = ![...section.sheets.values()].some((sheet) => sheet.isCompared);
    if (isEmpty || known.has(keyOf(section))) continue;
    loading.section = section;
    loading.unknown(`${section.kind} ${describe(section.name)}`, section.name);
  }
}

/** Has each definition adopt its section, or none. If this throws, the world is not sound. */
function adoptSections(
  sections: readonly Section[],
  definitions: readonly Definition[],
  loading: Loading,
): void {
  const byKey = new Map(sections.map((section) => [keyOf(section), section]));
  for (const definition of definitions) {
    // A key function may read a query.
    loading.core.journal.invalidate();
    loading.section = byKey.get(keyOf(definition));
    loading.entity = NONE;
    codecOf(definition).adopt(definition.inner, loading.section?.sheets ?? sheetsOf({}), loading);
  }
  loading.core.journal.invalidate();
}
