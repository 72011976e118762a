import { TALLY_LENGTH, TALLY_SCALE, type Grid } from "../../containers/spatial/storage/grid.js";

/** How wide a grid's recent searches have been. The grid counts them only while this is started. */
export class SearchTally {
  private readonly counts = new Float64Array(TALLY_LENGTH);

  constructor(readonly grid: Grid) {}

  start(): void {
    this.grid.tallies.push(this.counts);
  }

  stop(): void {
    const { tallies } = this.grid;
    tallies.splice(tallies.indexOf(this.counts), 1);
  }

  clear(): void {
    this.counts.fill(0);
  }

  /** Halves the weight of the searches so far. */
  age(): void {
    for (let i = 0; i < TALLY_LENGTH; i++) this.counts[i] /= 2;
  }

  /** The median, to within a factor of 1.5, if there has been any search that had bounds. */
  usualWidth(): number | undefined {
    const bounded = this.counts.subarray(0, -1);
    let rest = bounded.reduce((sum, count) => sum + count, 0) / 2;
    if (rest === 0) return undefined;
    const place = bounded.findIndex((count) => (rest -= count) <= 0);
    return (2 ** (place - 0.5) / TALLY_SCALE) * this.grid.cellSize;
  }
}
