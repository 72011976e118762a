/** Reads the "state" of a scene, and leaves out whatever of it an edit has made stale. */
import type { Registry } from "../../base/registry.js";
import { GENERATIONS } from "../../world/entities/entities.js";
import type { Entity } from "../../world/entities/entity.js";
import { keyOf } from "../model/image.js";
import { columnOf, sheetOf, type Sheet, type Sheets } from "../model/sheet.js";
import { basisOf, EDITABLE_KINDS, isEditable } from "./format.js";
import { checkDistinct, type Node } from "./json/node.js";
import { nameAt, NAMES, type Scene } from "./scene.js";
import { columnAt } from "./values.js";

/** What reading a scene needs of its world. */
export interface SceneContext {
  readonly capacity: number;
  readonly registry: Registry;
}

const MAX_KIND_LENGTH = 64;

export function readState(scene: Scene, sections: Node | undefined, core: SceneContext): void {
  // Checking one basis may hash the whole file, so their number is limited.
  let basesLeft = 256 + 8 * core.registry.definitions.length;
  for (const [kind, named] of sections?.entries("an object with the sections by kind") ?? []) {
    if (kind.length > MAX_KIND_LENGTH) named.refuse("This is no kind of definition. Remove it.");
    for (const [name, node] of named.entries("an object with the sections by name")) {
      const key = keyOf({ kind, name });
      scene.stateNodes.set(key, node);
      const own = scene.sectionNodes.get(key);
      const kept: [string, Sheet][] = [];
      for (const [role, sheet] of node.entries("an object with the sheets by role")) {
        if (isEditable(kind, role)) sheet.refuse('This belongs outside "state". Remove it.');
        sheet.checkKeys(["basis", "compared", "rows", "entities", "columns"]);
        checkDistinct(namesAt(sheet) ?? [], nameAt, "This entity");
        if (sheet.get("basis") !== undefined && basesLeft-- === 0) {
          sheet.refuse('This is the history of far more than the world defines. Remove "state".');
        }
        if (!isStale(scene, own, sheet)) kept.push([role, sheetAt(scene, role, sheet)]);
      }
      if (kept.length > 0 || !EDITABLE_KINDS.has(kind))
        scene.add(kind, name, Object.fromEntries(kept));
    }
  }
  const deleted = scene.entities.deleted.filter((entity) => entity <= core.capacity);
  expireHandles(scene.add("world", "", {}).sheets, deleted);
}

const namesAt = (sheet: Node): Node[] | undefined => sheet.get("entities")?.items(NAMES);

/**
 * Whether an edit has changed the sheet's basis. `own` is its definition's entry in the editable
 * part.
 */
function isStale({ entities }: Scene, own: Node | undefined, sheet: Node): boolean {
  const basis = sheet.get("basis")?.integer(0);
  if (basis === undefined) return false;
  const about = namesAt(sheet) ?? [];
  return basis !== basisOf([own, ...about.map((node) => entities.nodes.get(nameAt(node)))]);
}

/**
 * Reads a sheet, without the rows that name a deleted entity. If the name is the value of a field,
 * as in an event, the row stays and the value becomes `NONE`.
 */
function sheetAt({ entities, rowNodes }: Scene, role: string, node: Node): Sheet {
  const names = namesAt(node);
  const rows = names?.length ?? node.require("rows").integer(0, 2 ** 31 - 1);
  const columns = [...(node.get("columns")?.entries("an object with the columns by name") ?? [])];
  const references =
    role === "values" ? [] : columns.map(([, column]) => column.get("entity")?.items(NAMES));
  const skipped = new Set<number>();
  for (const list of [names, ...references]) {
    list?.forEach((name, row) => {
      if (name.value !== null && !entities.numbers.has(nameAt(name))) skipped.add(row);
    });
  }

  const kept = names?.filter((_, row) => !skipped.has(row)).map((name) => entities.entityAt(name));
  const sheet = sheetOf(kept ?? rows - skipped.size, {}, isCompared(node.get("compared")));
  for (const [name, values] of columns) {
    const column = columnAt(values, rows, skipped, entities);
    rowNodes.set(column.values, [values]);
    sheet.columns.set(name, column);
  }
  return sheet;
}

const isCompared = (node: Node | undefined): boolean =>
  node === undefined ||
  (typeof node.value === "boolean" ? node.value : node.expected("true or false"));

/**
 * Advances the generation of each deleted entity, so that its handles do not find the next one with
 * its number.
 */
function expireHandles(world: Sheets, deleted: readonly Entity[]): void {
  const saved = world.get("generations")?.columns.get("count");
  if (saved?.type !== "i32" || saved.width !== 1 || deleted.length === 0) return;
  const rows = deleted.reduce((most, e) => Math.max(most, e + 1), saved.values.length);
  const counts = new Int32Array(rows);
  counts.set(saved.values as Int32Array);
  for (const entity of deleted) counts[entity] = (counts[entity] + 1) % GENERATIONS;
  world.set("generations", sheetOf(rows, { count: columnOf("i32", counts) }, false));
}
