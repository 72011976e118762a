/** Judges a spatial hash's cell size, by how its members lie and by how it is searched. */
import type { Grid } from "../../containers/spatial/storage/grid.js";
import { X, Y, Z } from "../../containers/spatial/storage/entry.js";
import { NONE } from "../../world/entities/entity.js";
import type { Diagnosis } from "./reports.js";

/** With fewer members than this, any cell size is fast. */
const MIN_MEMBERS = 64;
/** How many may share the average member's cell before it is crowded, and a number to aim for. */
const CROWDED_OCCUPANCY = 32;
const IDEAL_OCCUPANCY = 4;
/** In cells: a search that is too wide, and a gap between neighbours that is. */
const WIDE_SEARCH = 8;
const WIDE_GAP = 50;

const rough = (value: number): number => Number(value.toPrecision(1));

/** `width` is that of the usual search, if it is known. */
export function examineGrid(grid: Grid, width: number | undefined): Diagnosis {
  const { cells, members } = grid;
  const isSeen = new Uint8Array(members.last() + 1);
  const mates = new Int32Array(members.size);
  let [fullest, squares] = [0, 0];
  for (let e = members.first(); e !== NONE; e = members.next(e)) {
    if (isSeen[e] === 1 || !cells.has(e)) continue;
    const count = cells.listCellOf(e, mates);
    for (let i = 0; i < count; i++) isSeen[mates[i]] = 1;
    fullest = Math.max(fullest, count);
    squares += count * count;
  }
  const health = { label: "fullest cell", value: fullest };
  if (cells.size < MIN_MEMBERS) return { health, hint: undefined };
  const crowd = squares / cells.size;
  if (crowd >= CROWDED_OCCUPANCY) return { health, hint: judgeCrowded(grid, crowd, width) };
  return { health, hint: crowd < IDEAL_OCCUPANCY ? judgeSparse(grid, crowd, width) : undefined };
}

function judgeCrowded(grid: Grid, crowd: number, width: number | undefined): string | undefined {
  const { cellSize, hasDepth } = grid;
  // A search that is about as wide as a cell wants most of those that it finds there.
  if (width !== undefined && width > cellSize / 2) return undefined;
  const gap = typicalGap(grid);
  if (gap === 0) {
    return "Most members are at one position, so no cellSize can part them. Were they placed?";
  }
  const axes = hasDepth ? 3 : 2;
  const roomy = Math.min(gap, cellSize / crowd ** (1 / axes)) * IDEAL_OCCUPANCY ** (1 / axes);
  return (
    `The cellSize of ${cellSize} is too large: a member shares its cell with about ` +
    `${rough(crowd)} others. Try ${rough(Math.max(roomy, width ?? 0))}.`
  );
}

function judgeSparse(grid: Grid, crowd: number, width: number | undefined): string | undefined {
  const { cellSize } = grid;
  if (width !== undefined) {
    if (width < WIDE_SEARCH * cellSize) return undefined;
    return (
      `The cellSize of ${cellSize} is too small: a search is about ${rough(width / cellSize)} ` +
      `cells wide, and they hold little. Try ${rough(width / 2)}.`
    );
  }
  // Members that often share a cell are in clumps, whose gaps say nothing.
  const gap = crowd < 1.1 ? typicalGap(grid) : 0;
  if (gap < WIDE_GAP * cellSize) return undefined;
  return (
    `The cellSize of ${cellSize} looks too small: neighbours are about ${rough(gap / cellSize)} ` +
    `cells apart. If searches reach that far, try ${rough(gap)}.`
  );
}

/** The distance between neighbours, if all were spread as the middle half is along each axis. */
function typicalGap(grid: Grid): number {
  const { doubles, stride } = grid;
  const listed = new Int32Array(grid.members.size);
  const count = grid.listAll(listed, 0);
  const sides = (grid.hasDepth ? [X, Y, Z] : [X, Y])
    .map((axis) => {
      const places = new Float64Array(count).map((_, i) => doubles[listed[i] * stride + axis]);
      places.sort();
      return 2 * (places[(3 * count) >> 2] - places[count >> 2]);
    })
    .filter((side) => side > 0);
  if (sides.length === 0) return 0;
  return (sides.reduce((volume, side) => volume * side) / count) ** (1 / sides.length);
}
