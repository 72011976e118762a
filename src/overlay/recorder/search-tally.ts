import {
  HISTOGRAM_BINS,
  HISTOGRAM_SCALE,
  type Grid,
} from "../../containers/spatial/storage/grid.js";

/** How wide a grid's recent searches have been. The grid counts them only while this is started. */
export class SearchTally {
  private readonly counts = new Float64Array(HISTOGRAM_BINS);

  constructor(readonly grid: Grid) {}

  start(): void {
    this.grid.widthHistograms.push(this.counts);
  }

  stop(): void {
    const { widthHistograms } = this.grid;
    widthHistograms.splice(widthHistograms.indexOf(this.counts), 1);
  }

  clear(): void {
    this.counts.fill(0);
  }

  /** Halves the weight of the searches so far. */
  age(): void {
    for (let i = 0; i < HISTOGRAM_BINS; i++) this.counts[i] /= 2;
  }

  /** The median, to within a factor of 1.5, if there has been any search that had bounds. */
  usualWidth(): number | undefined {
    const bounded = this.counts.subarray(0, -1);
    let rest = bounded.reduce((sum, count) => sum + count, 0) / 2;
    if (rest === 0) return undefined;
    const place = bounded.findIndex((count) => (rest -= count) <= 0);
    return (2 ** (place - 0.5) / HISTOGRAM_SCALE) * this.grid.cellSize;
  }
}
