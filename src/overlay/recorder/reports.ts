/** The types of a recorder's reports. Each report is a copy, and every time is in milliseconds. */

/** What was timed: a system, a span of your own, or the whole of `world.step`. */
export type TimingKind = "system" | "span" | "step";

/**
 * The calls of one system, of one span or of `world.step`, in the frames that are kept. A figure is
 * `undefined` if there was no call, or if the clock is too coarse to tell it from zero.
 */
export interface Timing {
  /** The name of the system or span, or "step". */
  readonly name: string;
  /** What was timed. */
  readonly kind: TimingKind;
  /** How many calls there were. */
  readonly calls: number;
  /** The time of all the calls together, as the clock read it. */
  readonly total: number;
  /** The mean time of a call. Over many calls, a coarse clock does not bias it. */
  readonly mean: number | undefined;
  /** The time of the latest call. */
  readonly last: number | undefined;
  /** The time that half of the calls stay within. */
  readonly median: number | undefined;
  /** The time that 99 calls in 100 stay within. */
  readonly p99: number | undefined;
  /** The time of the longest call. */
  readonly worst: number | undefined;
  /**
   * Whether most calls are shorter than ten times the clock's resolution. If so, rely on `mean`.
   */
  readonly isCoarse: boolean;
}

/** The clock's readings for one system, one span or the steps, in one frame. */
export interface FrameTime {
  /** The name of the system or span, or "step". */
  readonly name: string;
  /** What was timed. */
  readonly kind: TimingKind;
  /** How many calls there were in the frame. */
  readonly calls: number;
  /** The time of those calls together. */
  readonly total: number;
  /** `total`, less the time of what ran inside. Own times never overlap, so they can be stacked. */
  readonly own: number;
}

/** One container, relation or graph in one frame. */
export interface FrameContainer {
  /** Its name in the world. */
  readonly tag: string;
  /** Its size at the end of the frame. */
  readonly size: number;
  /** How many members joined it in the frame. */
  readonly links: number;
  /** How many members left it in the frame. */
  readonly unlinks: number;
}

/** One recorded frame. Every time is in milliseconds. */
export interface Frame {
  /** Counts the frames that the recorder has ended, from 0. `clear` does not reset it. */
  readonly index: number;
  /** When it began, by the recorder's clock. */
  readonly start: number;
  /** How long it lasted. */
  readonly duration: number;
  /** The world's tick at the end of the frame. */
  readonly tick: number;
  /** How many steps ran in it. A rollback can make that many, and a fast display can make it 0. */
  readonly steps: number;
  /** How many entities were alive at its end. */
  readonly entities: number;
  /** The systems, spans and steps that ran in it, in the order that each first began. */
  readonly times: readonly FrameTime[];
  /** Each container, relation and graph. */
  readonly containers: readonly FrameContainer[];
}

/** The one figure that says most about a container's shape, such as its "depth". */
export interface Health {
  /** What is measured. */
  readonly label: string;
  /** The figure. */
  readonly value: number;
}

/** A container, a relation or a graph, as it is now. */
export interface ContainerReport {
  /** Its name in the world. */
  readonly tag: string;
  /** The name of its class, such as `"SpatialHash"`. */
  readonly kind: string;
  /** The number of its members or, in a graph, of its edges. */
  readonly size: number;
  /** How many members join it in a frame, as the mean over the frames that are kept. */
  readonly links: number;
  /** How many members leave it in a frame, as the mean over the same frames. */
  readonly unlinks: number;
  /** How many bytes of its arrays are in use. */
  readonly bytes: number;
  /**
   * It is `undefined` for a list, which has no shape to go wrong, and for a custom container, whose
   * shape is unknown.
   */
  readonly health: Health | undefined;
  /** What to change, in plain words, if anything is amiss. */
  readonly hint: string | undefined;
}
