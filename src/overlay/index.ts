/** The `hookwork/overlay` entry point: a profiler that needs no DOM, and a panel that shows it. */
export { mountOverlay } from "./panel/mount.js";
export type { OverlayOptions } from "./panel/options.js";
export { Recorder, type RecorderOptions } from "./recorder/recorder.js";
export type { ContainerReport, Health, Timing, TimingKind } from "./recorder/reports.js";
export type { Frame, FrameContainer, FrameTime } from "./recorder/reports.js";
export { Span } from "./recorder/span.js";
