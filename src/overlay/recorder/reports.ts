/** What a recorder reports. Each report is a copy, and every time is in milliseconds. */

export type TimingKind = "system" | "span" | "step";

/**
 * The calls of one system, of one span or of `world.step`, in the frames that are kept. A figure is
 * `undefined` if there was no call, or if the clock is too coarse to tell it from zero.
 */
export interface Timing {
  readonly name: string;
  readonly kind: TimingKind;
  readonly calls: number;
  /** The sum of the clock's readings. */
  readonly total: number;
  /** Of one call, as are the four after it. Over many calls, a coarse clock does not bias it. */
  readonly mean: number | undefined;
  readonly last: number | undefined;
  readonly median: number | undefined;
  readonly p99: number | undefined;
  readonly worst: number | undefined;
  /** Whether most calls are shorter than ten grains of the clock. Rely on `mean` then. */
  readonly isCoarse: boolean;
}

/** The clock's readings for one system, one span or the steps, in one frame. */
export interface FrameTime {
  readonly name: string;
  readonly kind: TimingKind;
  readonly calls: number;
  readonly total: number;
  /** `total`, less what ran inside it. These never overlap, so they can be stacked. */
  readonly own: number;
}

export interface FrameContainer {
  readonly tag: string;
  /** At the end of the frame. */
  readonly size: number;
  readonly links: number;
  readonly unlinks: number;
}

export interface Frame {
  /** Counts the frames that the recorder has ended, from 0. `clear` does not reset it. */
  readonly index: number;
  /** By the recorder's clock. */
  readonly start: number;
  readonly duration: number;
  /** The world's tick at the end of the frame. */
  readonly tick: number;
  /** How many steps it had: any number, with a rollback or a fast display. */
  readonly steps: number;
  readonly entities: number;
  /** Whatever ran in it, in the order that each first began. */
  readonly times: readonly FrameTime[];
  readonly containers: readonly FrameContainer[];
}

/** The one figure that says most about a container's shape, such as its "depth". */
export interface Health {
  readonly label: string;
  readonly value: number;
}

/** A container, a relation or a graph, as it is now. */
export interface ContainerReport {
  readonly tag: string;
  /** The name of its class, such as `"SpatialHash"`. */
  readonly kind: string;
  /** Its members or, in a graph, its edges. */
  readonly size: number;
  /** The mean for a frame, over those that are kept. So is `unlinks`. */
  readonly links: number;
  readonly unlinks: number;
  /** The part of its arrays that is in use. */
  readonly bytes: number;
  /** A list has no shape to go wrong, and that of a custom container is unknown. */
  readonly health: Health | undefined;
  /** What to change, in plain words, if anything is amiss. */
  readonly hint: string | undefined;
}

export type Diagnosis = Pick<ContainerReport, "health" | "hint">;
