import type { Grid } from "../../../containers/spatial/storage/grid.js";
import type { Entity } from "../../../world/entities/entity.js";
import {
  corrupt,
  entitiesIn,
  numbersIn,
  numbersOf,
  sheetOf,
  type Sheet,
  type Sheets,
} from "../../model/image.js";
import { memberOrderCodec, walkOrderOf, type StructureCodec } from "./structure-codec.js";

/** "members" ascend. The other sheets are for unsynced positions, and the order of results. */
export const spatialCodec: StructureCodec<Grid> = {
  save(container) {
    const members = walkOrderOf(container);
    return {
      members: sheetOf(members),
      positions: savePositions(container.structure, members),
      ...saveHistory(container.structure, members),
    };
  },

  load(container, members, sheets, context) {
    withPositions(container.structure, sheets.get("positions"), () =>
      memberOrderCodec.load(container, members, sheets, context),
    );
    loadHistory(container.structure, sheets);
  },
};

/** The sheet "positions": a grid's copies, for the members that it is not in sync with. */

export function savePositions(grid: Grid, members: Int32Array): Sheet {
  const { doubles, stride } = grid;
  const parts = grid.listSources();
  const unsynced = members.filter((e) =>
    parts.some(({ column, at }) => !Object.is(doubles[e * stride + at], column[e])),
  );
  const sheet = sheetOf(unsynced);
  for (const { name, at } of parts) {
    const copies = new Float64Array(unsynced).map((e) => doubles[e * stride + at]);
    sheet.columns.set(name, numbersOf("f64", copies));
  }
  return sheet;
}

/** Calls `link` while the grid's columns hold the saved copies. */
export function withPositions(grid: Grid, sheet: Sheet | undefined, link: () => void): void {
  if (sheet === undefined) return link();
  const entities = entitiesIn(sheet);
  const swaps = grid
    .listSources()
    .filter(({ name }) => sheet.columns.has(name))
    .map(({ name, column }) => ({
      column,
      copies: numbersIn(sheet, name, "f64"),
      present: new Float64Array(entities).map((e) => column[e]),
    }));
  for (const { column, copies } of swaps) entities.forEach((e, i) => (column[e] = copies[i]));
  link();
  for (const { column, present } of swaps) entities.forEach((e, i) => (column[e] = present[i]));
}

/**
 * What orders a grid's results, beyond where its members are. A cell lists its latest arrival
 * first, and so does a size class. After the members have been linked in ascending numbers, those
 * in "cells" arrive again in their cells, and those in "classes" in their size classes. "reaches"
 * has each "radius" that a size class once held, and that still widens its searches.
 *
 * None names a cell or a class, so they suit a grid with any cell size.
 */

export function saveHistory(grid: Grid, members: Int32Array): Record<string, Sheet> {
  const cells = sheetOf(lateInCells(grid, members));
  if (!grid.isWide) return { cells };
  const { levels } = grid;
  const listed = new Int32Array(members.length);
  const late: Entity[] = [];
  const radii: number[] = [];
  for (let level = levels.occupied.first(); level !== 0; level = levels.occupied.next(level)) {
    const count = levels.list(level, listed, 0);
    pushLate(listed, count, late);
    const isHeld = listed
      .subarray(0, count)
      .some((e) => grid.radiusOf(e) === levels.maxRadii[level]);
    if (!isHeld) radii.push(levels.maxRadii[level]);
  }
  const reaches = sheetOf(radii.length, { radius: numbersOf("f64", radii) });
  return { cells, classes: sheetOf(late), reaches };
}

export function loadHistory({ cells, levels, isWide, membership }: Grid, sheets: Sheets): void {
  for (const e of entitiesIn(sheets.get("cells"))) if (cells.has(e)) cells.moveToFront(e);
  if (!isWide) return;
  for (const e of entitiesIn(sheets.get("classes"))) if (cells.has(e)) levels.moveToFront(e);
  const reaches = sheets.get("reaches");
  for (const radius of reaches === undefined ? [] : numbersIn(reaches, "radius", "f64")) {
    if (!(radius >= 0 && radius < Infinity)) corrupt(`${membership.label} has reach ${radius}`);
    levels.raiseMaxRadius(radius);
  }
}

/** Cells come in the order of their lowest members, which no count of buckets changes. */
function lateInCells({ cells }: Grid, members: Int32Array): Entity[] {
  const listed = new Int32Array(members.length);
  const isSeen = new Uint8Array((members.at(-1) ?? 0) + 1);
  const late: Entity[] = [];
  for (const member of members) {
    if (isSeen[member] !== 0 || !cells.has(member)) continue;
    const count = cells.listCellOf(member, listed);
    for (let i = 0; i < count; i++) isSeen[listed[i]] = 1;
    pushLate(listed, count, late);
  }
  return late;
}

/** Of `count` arrivals, latest first, pushes in turn the first that did not ascend, and all after. */
function pushLate(arrivals: Int32Array, count: number, late: Entity[]): void {
  let i = count - 2;
  while (i >= 0 && arrivals[i] > arrivals[i + 1]) i--;
  for (; i >= 0; i--) late.push(arrivals[i]);
}
