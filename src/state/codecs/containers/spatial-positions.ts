/** The sheet "positions": a grid's copies, for the members that it is not in sync with. */
import type { Grid } from "../../../containers/spatial/grid.js";
import type { Body } from "../../../containers/spatial/record.js";
import type { NumberColumn } from "../../../world/field.js";
import { entitiesIn, numbersIn } from "../../images/codec.js";
import { numbersOf, sheetOf, type Sheet } from "../../images/image.js";

const PARTS = ["x", "y", "z", "radius"] as const;

function partsOf(grid: Grid): { name: keyof Body; column: NumberColumn }[] {
  return PARTS.flatMap((name) => {
    const column = grid.columnOf(name);
    return column === undefined ? [] : { name, column };
  });
}

export function describePositions(grid: Grid, members: Int32Array): Sheet {
  const parts = partsOf(grid);
  const body: Body = { x: NaN, y: NaN, z: NaN, radius: NaN };
  const unsynced = members.filter((e) => {
    grid.read(e, body);
    return parts.some(({ name, column }) => !Object.is(body[name], column[e]));
  });
  const sheet = sheetOf(unsynced);
  for (const { name } of parts) {
    const copies = new Float64Array(unsynced.length);
    unsynced.forEach((e, i) => {
      grid.read(e, body);
      copies[i] = body[name];
    });
    sheet.columns.set(name, numbersOf("f64", copies));
  }
  return sheet;
}

/** Calls `link` while the grid's columns hold the saved copies. */
export function withPositions(grid: Grid, sheet: Sheet | undefined, link: () => void): void {
  if (sheet === undefined) return link();
  const entities = entitiesIn(sheet);
  const swaps = partsOf(grid)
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
