import type { StateHolder } from "../../base/state-stream.js";
import { ContainerInternals } from "../../containers/common/container-internals.js";
import { GraphState } from "../../containers/graph/graph-state.js";
import { Grid } from "../../containers/spatial/storage/grid.js";
import { COUNT_MASK } from "../../world/membership/membership.js";
import { splitLabel } from "./label.js";
import type { FrameContainer } from "./reports.js";
import { SearchTally } from "./search-tally.js";

/** The inside of a container, a relation or a graph. */
export type Metered = ContainerInternals | GraphState;

export const isMetered = (holder: StateHolder): holder is Metered =>
  holder instanceof ContainerInternals || holder instanceof GraphState;

/** One container's size, links and unlinks in each of the frames that are kept. */
export class Meter {
  readonly kind: string;
  readonly tag: string;
  /** Set for a spatial hash. */
  readonly searches: SearchTally | undefined;
  private readonly counts: Int32Array;
  /** The container's own counts when the frame in progress began. */
  private links = 0;
  private unlinks = 0;

  constructor(
    readonly inner: Metered,
    private readonly capacity: number,
    /** The index of the first frame that it is in. */
    readonly firstFrame: number,
  ) {
    const { kind, name } = splitLabel(inner.membership.label);
    this.kind = kind;
    this.tag = name;
    this.counts = new Int32Array(3 * capacity);
    const structure = inner instanceof ContainerInternals ? inner.structure : undefined;
    this.searches = structure instanceof Grid ? new SearchTally(structure) : undefined;
  }

  get size(): number {
    const { inner } = this;
    return inner instanceof GraphState ? inner.edges.all.size : inner.membership.size;
  }

  /** Forgets what has happened since the latest frame. */
  restart(): void {
    this.links = this.inner.membership.links;
    this.unlinks = this.inner.membership.unlinks;
  }

  endFrame(index: number): void {
    const { links, unlinks } = this.inner.membership;
    const at = 3 * (index % this.capacity);
    this.counts[at] = this.size;
    this.counts[at + 1] = (links - this.links) & COUNT_MASK;
    this.counts[at + 2] = (unlinks - this.unlinks) & COUNT_MASK;
    this.restart();
    if (at === 0) this.searches?.age();
  }

  inFrame(index: number): FrameContainer {
    const { tag, counts } = this;
    const at = 3 * (index % this.capacity);
    return { tag, size: counts[at], links: counts[at + 1], unlinks: counts[at + 2] };
  }

  /** The means for the frames from `first` up to `end`. */
  perFrame(first: number, end: number): { links: number; unlinks: number } {
    const from = Math.max(first, this.firstFrame);
    let [links, unlinks] = [0, 0];
    for (let index = from; index < end; index++) {
      links += this.counts[3 * (index % this.capacity) + 1];
      unlinks += this.counts[3 * (index % this.capacity) + 2];
    }
    const frames = Math.max(1, end - from);
    return { links: links / frames, unlinks: unlinks / frames };
  }
}
