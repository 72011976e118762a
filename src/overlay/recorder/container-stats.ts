/** What the recorder measures of each container: its size, links, unlinks, searches and memory. */
import type { StateHolder, StateStream, TypedArray } from "../../base/state-stream.js";
import { ContainerInternals } from "../../containers/common/container-internals.js";
import { CustomAdapter } from "../../containers/custom/adapter.js";
import { GraphState } from "../../containers/graph/graph-state.js";
import { Grid, HISTOGRAM_BINS, HISTOGRAM_SCALE } from "../../containers/spatial/storage/grid.js";
import { COUNT_MASK } from "../../world/membership/membership.js";
import { examineGrid } from "./grid-health.js";
import type { ContainerReport, FrameContainer } from "./reports.js";

/** Splits a label such as `List "active"` into the kind, `List`, and the name, `active`. */
export function splitLabel(label: string): { kind: string; name: string } {
  const space = label.indexOf(' "');
  return { kind: label.slice(0, space), name: label.slice(space + 2, -1) };
}

/** The internals of a container, a relation or a graph. */
type Profiled = ContainerInternals | GraphState;

export const isProfiled = (holder: StateHolder): holder is Profiled =>
  holder instanceof ContainerInternals || holder instanceof GraphState;

/** One container's size, links and unlinks in each of the frames that are kept. */
export class ContainerStats {
  readonly kind: string;
  readonly tag: string;
  /** Set only for a spatial hash. */
  readonly searches: SearchHistogram | undefined;
  /** A ring buffer with three numbers for each frame: the size, the links and the unlinks. */
  private readonly counts: Int32Array;
  /** The container's running totals when the frame in progress began. */
  private links = 0;
  private unlinks = 0;

  constructor(
    readonly container: Profiled,
    private readonly capacity: number,
    /** The index of the first frame that has counts for this container. */
    readonly firstFrame: number,
  ) {
    const { kind, name } = splitLabel(container.membership.label);
    this.kind = kind;
    this.tag = name;
    this.counts = new Int32Array(3 * capacity);
    const structure = container instanceof ContainerInternals ? container.structure : undefined;
    this.searches = structure instanceof Grid ? new SearchHistogram(structure) : undefined;
  }

  get size(): number {
    const { container } = this;
    return container instanceof GraphState ? container.edges.all.size : container.membership.size;
  }

  /** Counts the links and unlinks of the frame in progress from zero again. */
  resetBaseline(): void {
    this.links = this.container.membership.links;
    this.unlinks = this.container.membership.unlinks;
  }

  endFrame(index: number): void {
    const { links, unlinks } = this.container.membership;
    const at = 3 * (index % this.capacity);
    this.counts[at] = this.size;
    this.counts[at + 1] = (links - this.links) & COUNT_MASK;
    this.counts[at + 2] = (unlinks - this.unlinks) & COUNT_MASK;
    this.resetBaseline();
    // Old searches fade once for each time round the ring buffer.
    if (at === 0) this.searches?.decay();
  }

  inFrame(index: number): FrameContainer {
    const { tag, counts } = this;
    const at = 3 * (index % this.capacity);
    return { tag, size: counts[at], links: counts[at + 1], unlinks: counts[at + 2] };
  }

  /** Reports on the container, with means over the frames from `first` until just before `end`. */
  report(first: number, end: number): ContainerReport {
    const { tag, kind, size, container, searches } = this;
    const from = Math.max(first, this.firstFrame);
    let [links, unlinks] = [0, 0];
    for (let index = from; index < end; index++) {
      links += this.counts[3 * (index % this.capacity) + 1];
      unlinks += this.counts[3 * (index % this.capacity) + 2];
    }
    links /= Math.max(1, end - from);
    unlinks /= Math.max(1, end - from);
    const bytes = bytesOf(container);
    // A grid is judged by its recent searches too, which only a recorder measures.
    const found = searches
      ? examineGrid(searches.grid, searches.medianWidth())
      : container.reportHealth(links);
    const health = found && { label: found.label, value: found.value };
    return { tag, kind, size, links, unlinks, bytes, health, hint: found?.hint };
  }
}

/**
 * A histogram of the widths of a grid's recent searches, from which its cell size is judged. The
 * grid fills it between `start` and `stop`. `Grid.widthHistograms` describes the bins.
 */
class SearchHistogram {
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

  /** Halves the weight of the searches so far, so that recent ones count for more. */
  decay(): void {
    for (let i = 0; i < HISTOGRAM_BINS; i++) this.counts[i] /= 2;
  }

  /** The median width, to within a factor of 1.5, or `undefined` if no search has had bounds. */
  medianWidth(): number | undefined {
    // The last bin holds the searches that were infinitely wide, or nearly so.
    const bounded = this.counts.subarray(0, -1);
    let rest = bounded.reduce((sum, count) => sum + count, 0) / 2;
    if (rest === 0) return undefined;
    const bin = bounded.findIndex((count) => (rest -= count) <= 0);
    return (2 ** (bin - 0.5) / HISTOGRAM_SCALE) * this.grid.cellSize;
  }
}

/**
 * A state stream that copies nothing, and only adds up the sizes of the arrays that it is given.
 */
class ByteCounter implements StateStream {
  readonly isRestoring = false;
  bytes = 0;

  constructor(readonly rows: number) {}

  array(array: TypedArray, length: number): void {
    this.bytes += Math.min(length, array.length) * array.BYTES_PER_ELEMENT;
  }

  /** A reference is taken to be 8 bytes. What it refers to is not counted. */
  list(items: unknown[]): void {
    this.bytes += 8 * items.length;
  }

  integer(value: number): number {
    return value;
  }

  number(): void {}

  reference<Value>(value: Value): Value {
    return value;
  }
}

/** The bytes that a container has in use, with an equal share of those of its hook. */
function bytesOf(container: Profiled): number {
  const measure = (holder: { transferState(stream: StateStream): void }): number => {
    const counter = new ByteCounter(container.core.entities.highest + 1);
    holder.transferState(counter);
    return counter.bytes;
  };
  if (!(container instanceof ContainerInternals)) return measure(container);
  const { hook, structure, membership } = container;
  // Transferring a custom container's state would call the user's `save`, so only its membership is
  // measured.
  const own = measure(structure instanceof CustomAdapter ? membership : container);
  return own + (hook === undefined ? 0 : Math.round(measure(hook) / hook.containers.length));
}
