/** Finds the first difference between two images, and explains it in a sentence. */
import { describe } from "../base/errors.js";
import type { Data } from "../base/plain-data.js";
import { NONE, type Entity } from "../world/entities/entity.js";
import { coreOf, type World } from "../world/world.js";
import { decodeImage } from "./binary/file.js";
import { isSaveBytes, type SaveBytes } from "./binary/header.js";
import { comparedSheets, isSameData, sorted, type ComparedSheet } from "./model/compare.js";
import { labelOf, type Image } from "./model/image.js";
import { sheetOf, valueAt, type Sheet } from "./model/sheet.js";
import { imageOf } from "./world-image.js";

/**
 * The first place where two worlds differ, or `undefined` if they have the same logical state.
 * Either may be given as the bytes of a save.
 */
export function diff(a: World | SaveBytes, b: World | SaveBytes): Difference | undefined {
  return differenceOf(imageToCompare(a), imageToCompare(b));
}

function imageToCompare(source: World | SaveBytes): Image {
  if (isSaveBytes(source)) return decodeImage(source);
  const core = coreOf(source);
  core.lock.check();
  return imageOf(core, "compare");
}

/** The first place where two worlds differ. */
export interface Difference {
  /**
   * The kind of thing that differs: `"world"`, `"component"`, `"container"`, `"relation"` and so
   * on.
   */
  readonly kind: string;
  /** Its name or tag. The world has none. */
  readonly name: string;
  /** The entity concerned, or `NONE`. */
  readonly entity: Entity;
  /** The field, unless the difference is in which entities are members, or in their order. */
  readonly field: string | undefined;
  /** What the first world has there. */
  readonly a: unknown;
  /** What the second has. */
  readonly b: unknown;
  /** All of that as a sentence. */
  readonly message: string;
}

type Finding = Omit<Difference, "kind" | "name">;

/**
 * Which difference is reported first: entities, then their components, then the other kinds, then
 * the clock.
 */
function rankOf({ section: { kind }, role }: ComparedSheet): number {
  if (kind === "world") return role === "entities" ? 0 : 3;
  return kind === "component" ? 1 : 2;
}

/** The difference with the lowest rank. Among components, it is the one at the lowest entity. */
export function differenceOf(a: Image, b: Image): Difference | undefined {
  const [ofA, ofB] = [a, b].map(comparedSheets);
  const found = sorted(new Map([...ofA, ...ofB])).flatMap(([key, compared]) => {
    const { kind, name } = compared.section;
    const none = sheetOf(compared.sheet.entities === undefined ? 0 : []);
    const owner = kind === "world" ? "the world" : labelOf(compared.section);
    const isMain = ["entities", "values", "members", "clock"].includes(compared.role);
    const subject = isMain ? owner : `the sheet "${compared.role}" of ${owner}`;
    const [first, second] = [ofA, ofB].map((sheets) => sheets.get(key)?.sheet ?? none);
    const finding = compareSheets(subject, first, second);
    if (finding === undefined) return [];
    const tieBreak = kind === "component" ? finding.entity : 0;
    return [{ rank: rankOf(compared), tieBreak, difference: { kind, name, ...finding } }];
  });

  return found.sort((x, y) => x.rank - y.rank || x.tieBreak - y.tieBreak).at(0)?.difference;
}

function compareSheets(subject: string, a: Sheet, b: Sheet): Finding | undefined {
  const names = sorted(new Map([...a.columns, ...b.columns])).map(([name]) => name);
  for (let row = 0; row < a.rows || row < b.rows; row++) {
    const entity = a.entities?.at(row) ?? NONE;
    if (row >= a.rows || row >= b.rows || entity !== (b.entities?.at(row) ?? NONE)) {
      return compareRows(subject, a, b, row);
    }
    for (const field of names) {
      const [x, y] = [a.columns.get(field), b.columns.get(field)];
      const [first, second] = [x && valueAt(x, row), y && valueAt(y, row)];
      if (x?.type === y?.type && isSameData(first, second)) continue;
      const [shownA, shownB] =
        x?.type === y?.type ? [show(first, second), show(second, first)] : [x?.type, y?.type];
      const whose = entity === NONE ? "" : ` for entity ${entity}`;
      const message =
        `In ${subject}, ${field} is ${shownA ?? "missing"}${whose} in the first world, ` +
        `and ${shownB ?? "missing"} in the second.`;
      return { entity, field, a: first, b: second, message };
    }
  }
  return undefined;
}

/** Explains why two sheets do not have the same entity at `row`, or why one has no such row. */
function compareRows(subject: string, a: Sheet, b: Sheet, row: number): Finding {
  if (a.entities === undefined || b.entities === undefined) {
    const message = `There are ${a.rows} rows in ${subject} in the first world, and ${b.rows} in the second.`;
    return { entity: NONE, field: undefined, a: a.rows, b: b.rows, message };
  }
  const [inA, inB] = [new Set(a.entities), new Set(b.entities)];
  const inOneOnly = [...inA, ...inB].filter((e) => inA.has(e) !== inB.has(e));
  const entity = Int32Array.from(inOneOnly).sort().at(0);
  if (entity !== undefined) {
    const message = `Entity ${entity} is in ${subject} in the ${inA.has(entity) ? "first" : "second"} world only.`;
    return { entity, field: undefined, a: inA.has(entity), b: inB.has(entity), message };
  }
  const [x, y] = [a.entities[row], b.entities[row]];
  const message = `Place ${row} of ${subject} has entity ${x} in the first world, and ${y} in the second.`;
  return { entity: x, field: undefined, a: x, b: y, message };
}

/** How many characters of two long texts are shown before the first one that differs. */
const SHOWN_PREFIX = 20;

function show(data: Data, other: Data): string {
  if (Object.is(data, -0)) return "-0";
  if (typeof data !== "string" || typeof other !== "string") return describe(data);
  let shared = 0;
  while (shared < data.length && data[shared] === other[shared]) shared++;
  return describe(shared > 2 * SHOWN_PREFIX ? `…${data.slice(shared - SHOWN_PREFIX)}` : data);
}
