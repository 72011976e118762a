/**
 * Judges a spatial hash's cell size by how its members are spread, and by how wide its searches
 * are. The occupancy is the number of members in a member's cell, averaged over the members.
 */
import type { HealthReport } from "../../containers/common/structure.js";
import { listCellOf } from "../../containers/spatial/storage/cells.js";
import { X, Y, Z } from "../../containers/spatial/storage/entry.js";
import type { Grid } from "../../containers/spatial/storage/grid.js";
import { NONE } from "../../world/entities/entity.js";

/** With fewer members than this, any cell size is fast. */
const MIN_MEMBERS = 64;
/** From this occupancy up, the cells may be too large. */
const CROWDED_OCCUPANCY = 32;
/** The occupancy that a suggested cell size aims for. Below it, the cells may be too small. */
const IDEAL_OCCUPANCY = 4;
/** The cells are too small if a typical search is this many cells wide. */
const WIDE_SEARCH = 8;
/** If there have been no searches, they look too small if neighbours are this many cells apart. */
const WIDE_GAP = 50;

/** Rounds to one significant digit. */
const rough = (value: number): number => Number(value.toPrecision(1));

/** `width` is the median width of the grid's recent searches, if there have been any. */
export function examineGrid(grid: Grid, width: number | undefined): HealthReport {
  const { cells, members } = grid;
  const isSeen = new Uint8Array(members.last() + 1);
  const cellMembers = new Int32Array(members.size);
  let [fullest, sumOfSquares] = [0, 0];
  for (let e = members.first(); e !== NONE; e = members.next(e)) {
    if (isSeen[e] === 1 || !cells.has(e)) continue;
    const count = listCellOf(cells, e, cellMembers);
    for (let i = 0; i < count; i++) isSeen[cellMembers[i]] = 1;
    fullest = Math.max(fullest, count);
    sumOfSquares += count * count;
  }
  const health = { label: "fullest cell", value: fullest };
  if (cells.size < MIN_MEMBERS) return health;
  const occupancy = sumOfSquares / cells.size;
  const isCrowded = occupancy >= CROWDED_OCCUPANCY;
  if (!isCrowded && occupancy >= IDEAL_OCCUPANCY) return health;
  const judge = isCrowded ? judgeCrowded : judgeSparse;
  return { ...health, hint: judge(grid, occupancy, width) };
}

function judgeCrowded(grid: Grid, occupancy: number, width?: number): string | undefined {
  const { cellSize, hasDepth } = grid;
  // If searches are about as wide as a cell, most members of a cell match, and little is wasted.
  if (width !== undefined && width > cellSize / 2) return undefined;
  const gap = typicalGap(grid);
  if (gap === 0) {
    return "Most members are at one position, so no cellSize can part them. Were they placed?";
  }
  const axes = hasDepth ? 3 : 2;
  const idealSize =
    Math.min(gap, cellSize / occupancy ** (1 / axes)) * IDEAL_OCCUPANCY ** (1 / axes);
  return (
    `The cellSize of ${cellSize} is too large: a member shares its cell with about ` +
    `${rough(occupancy)} others. Try ${rough(Math.max(idealSize, width ?? 0))}.`
  );
}

function judgeSparse(grid: Grid, occupancy: number, width?: number): string | undefined {
  const { cellSize } = grid;
  if (width !== undefined) {
    if (width < WIDE_SEARCH * cellSize) return undefined;
    return (
      `The cellSize of ${cellSize} is too small: a search is about ${rough(width / cellSize)} ` +
      `cells wide, and they hold little. Try ${rough(width / 2)}.`
    );
  }
  // If members often share a cell then they lie in clusters, and an estimate of the gap would
  // mislead.
  const gap = occupancy < 1.1 ? typicalGap(grid) : 0;
  if (gap < WIDE_GAP * cellSize) return undefined;
  return (
    `The cellSize of ${cellSize} looks too small: neighbours are about ${rough(gap / cellSize)} ` +
    `cells apart. If searches reach that far, try ${rough(gap)}.`
  );
}

/**
 * Estimates the distance between neighbours. It takes the members to fill a box evenly, whose sides
 * are twice the interquartile range on each axis, so that outliers do not count.
 */
function typicalGap(grid: Grid): number {
  const { doubles, stride } = grid;
  const listed = new Int32Array(grid.members.size);
  const count = grid.listAll(listed, 0);
  const sides = (grid.hasDepth ? [X, Y, Z] : [X, Y])
    .map((axis) => {
      const coordinates = new Float64Array(count).map((_, i) => doubles[listed[i] * stride + axis]);
      coordinates.sort();
      return 2 * (coordinates[(3 * count) >> 2] - coordinates[count >> 2]);
    })
    .filter((side) => side > 0);
  if (sides.length === 0) return 0;
  return (sides.reduce((volume, side) => volume * side) / count) ** (1 / sides.length);
}
