/** Columns whose values are in a plain array. */
import type { Data } from "../../base/plain-data.js";
import { corrupt } from "./codec.js";
import type { Column, Sheet } from "./image.js";

export const textsOf = (values: readonly string[]): Column => ({ type: "str", width: 1, values });

/** The values of a `str` column that a sheet must have. */
export function textsIn(sheet: Sheet, name: string): readonly string[] {
  const column = sheet.columns.get(name);
  return column?.type === "str" ? column.values : refuseColumn(name, "str");
}

/** The values of a `data` column that a sheet must have. */
export function dataIn(sheet: Sheet, name: string): readonly Data[] {
  const column = sheet.columns.get(name);
  return column?.type === "data" ? column.values : refuseColumn(name, "data");
}

function refuseColumn(name: string, type: string): never {
  corrupt(`its column "${name}" is missing, or is not ${type}`);
}
