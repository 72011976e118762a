import type { Grid } from "../../containers/spatial/grid.js";
import { NONE } from "../../world/entity.js";
import type { Diagnosis } from "./health.js";

export function examineGrid(grid: Grid): Diagnosis {
  const { cells, members } = grid;
  const isSeen = new Uint8Array(members.last() + 1);
  const mates = new Int32Array(members.size);
  let fullest = 0;
  for (let e = members.first(); e !== NONE; e = members.next(e)) {
    if (isSeen[e] === 1 || !cells.has(e)) continue;
    const count = cells.listCellOf(e, mates);
    for (let i = 0; i < count; i++) isSeen[mates[i]] = 1;
    fullest = Math.max(fullest, count);
  }
  return { health: { label: "fullest cell", value: fullest }, hint: undefined };
}
