/** The sheet "positions": a grid's copies, for the members that it is not in sync with. */
import type { Grid } from "../../../containers/spatial/storage/grid.js";
import { entitiesIn, numbersIn } from "../../model/codec.js";
import { numbersOf, sheetOf, type Sheet } from "../../model/image.js";

export function describePositions(grid: Grid, members: Int32Array): Sheet {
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
