import { listCellOf } from "../../../containers/spatial/storage/cells.js";
import { RADIUS } from "../../../containers/spatial/storage/entry.js";
import type { Grid } from "../../../containers/spatial/storage/grid.js";
import { raiseMaxRadius } from "../../../containers/spatial/storage/levels.js";
import type { Entity } from "../../../world/entities/entity.js";
import { columnOf, corrupt, entitiesIn, sheetOf, valuesIn, type Sheet } from "../../model/sheet.js";
import type { ContainerLoad, StructureCodec } from "./structure-codec.js";

/**
 * "members" ascends. The other sheets are for unsynced positions, and for the order of search
 * results.
 */
export const spatialCodec: StructureCodec<Grid> = {
  save({ structure: grid }, members) {
    return { positions: savePositions(grid, members), ...saveResultOrder(grid, members) };
  },

  load(load) {
    linkAtSavedPositions(load);
    loadResultOrder(load);
  },
};

/**
 * "positions" has the grid's copy of the position, for each member whose columns have changed
 * since.
 */
function savePositions(grid: Grid, members: Int32Array): Sheet {
  const { doubles, stride } = grid;
  const parts = grid.listSources();
  const unsynced = members.filter((e) =>
    parts.some(({ column, at }) => !Object.is(doubles[e * stride + at], column[e])),
  );
  const sheet = sheetOf(unsynced);
  for (const { name, at } of parts) {
    const copies = new Float64Array(unsynced).map((e) => doubles[e * stride + at]);
    sheet.columns.set(name, columnOf("f64", copies));
  }
  return sheet;
}

/**
 * Links the members while the columns that the grid reads hold the saved copies, and then puts
 * those columns back.
 */
function linkAtSavedPositions(load: ContainerLoad<Grid>): void {
  const sheet = load.sheets.get("positions");
  if (sheet === undefined) return load.linkAll();
  const entities = entitiesIn(sheet);
  const swaps = load.container.structure
    .listSources()
    .filter(({ name }) => sheet.columns.has(name))
    .map(({ name, column }) => ({
      column,
      copies: valuesIn(sheet, name, "f64"),
      present: new Float64Array(entities).map((e) => column[e]),
    }));
  for (const { column, copies } of swaps) entities.forEach((e, i) => (column[e] = copies[i]));
  load.linkAll();
  for (const { column, present } of swaps) entities.forEach((e, i) => (column[e] = present[i]));
}

/**
 * The sheets that decide the order of search results. Each cell and each size class lists its
 * latest arrival first. A load links the members in ascending order, and then moves those in
 * "cells" to the front of their cells, and those in "classes" to the front of their size classes.
 * "reaches" has each "radius" that a size class once held, and that still widens its searches.
 *
 * No sheet names a cell or a class, so they suit a grid with any cell size.
 */
function saveResultOrder(grid: Grid, members: Int32Array): Record<string, Sheet> {
  const cells = sheetOf(listMovedInCells(grid, members));
  if (!grid.isWide) return { cells };
  const { levels } = grid;
  const listed = new Int32Array(members.length);
  const moved: Entity[] = [];
  const radii: number[] = [];
  for (let level = levels.occupied.first(); level !== 0; level = levels.occupied.next(level)) {
    const count = levels.list(level, listed, 0);
    pushMoved(listed, count, moved);
    const isInUse = listed
      .subarray(0, count)
      .some((e) => grid.doubles[e * grid.stride + RADIUS] === levels.maxRadii[level]);
    if (!isInUse) radii.push(levels.maxRadii[level]);
  }
  const reaches = sheetOf(radii.length, { radius: columnOf("f64", radii) });
  return { cells, classes: sheetOf(moved), reaches };
}

function loadResultOrder({ container, sheets }: ContainerLoad<Grid>): void {
  const { cells, levels, isWide, membership } = container.structure;
  for (const e of entitiesIn(sheets.get("cells"))) if (cells.has(e)) cells.moveToFront(e);
  if (!isWide) return;
  for (const e of entitiesIn(sheets.get("classes"))) if (cells.has(e)) levels.moveToFront(e);
  const reaches = sheets.get("reaches");
  for (const radius of reaches === undefined ? [] : valuesIn(reaches, "radius", "f64")) {
    if (!(radius >= 0 && radius < Infinity)) corrupt(`${membership.label} has reach ${radius}`);
    raiseMaxRadius(levels, radius);
  }
}

/**
 * The rows of "cells". It takes cells in order of their lowest members, which the bucket count does
 * not affect.
 */
function listMovedInCells({ cells }: Grid, members: Int32Array): Entity[] {
  const listed = new Int32Array(members.length);
  const isSeen = new Uint8Array((members.at(-1) ?? 0) + 1);
  const moved: Entity[] = [];
  for (const member of members) {
    if (isSeen[member] !== 0 || !cells.has(member)) continue;
    const count = listCellOf(cells, member, listed);
    for (let i = 0; i < count; i++) isSeen[listed[i]] = 1;
    pushMoved(listed, count, moved);
  }
  return moved;
}

/**
 * Lists the members that a load must move to the front, in order. `arrivals` has `count` members,
 * latest first. The oldest need no move for as long as they arrived in ascending order, and all the
 * rest do.
 */
function pushMoved(arrivals: Int32Array, count: number, moved: Entity[]): void {
  let i = count - 2;
  while (i >= 0 && arrivals[i] > arrivals[i + 1]) i--;
  for (; i >= 0; i--) moved.push(arrivals[i]);
}
