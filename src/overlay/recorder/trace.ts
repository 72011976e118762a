/** Writes recorded frames as JSON in the Trace Event format, which Chrome and Perfetto can open. */
import { outermostFirst, type Call } from "./call-log.js";
import type { History } from "./history.js";

// The format knows only processes and threads, so each track is a thread of one process.
const pid = 1;
const FRAME_TRACK = 1;
const STEP_TRACK = 2;

/**
 * Times are whole microseconds, so that a viewer's sums are exact and a system stays in its step.
 */
const microseconds = (ms: number): number => Math.round(1000 * ms);

/**
 * Chrome takes events with these names for its own, and then misreads or refuses the file.
 * `eventName` adds a space to such a name.
 */
const CHROME_NAME =
  /^(?:Paint|EventDispatch|(?:process|thread)_name|(?:largestContentfulPaint|RenderFrameHostImpl|PaintTimingVisualizer)::\w+|(?:first|Paint|Timer|Resource|WebSocket|Tracing|Parse|Mark|Style|Schedule|Synthetic|Soft|Preload)[A-Z]\w*|[A-Z]\w*(?:Layout|Callback|Profile|Shift|Stats|TreeId))$/;

const eventName = (name: string): string => (CHROME_NAME.test(name) ? `${name} ` : name);

/** A call or a whole frame. */
type Slice = Pick<Call, "name" | "start" | "end"> & { readonly kind: string };

export function traceOf(history: History, resolution: number): string {
  const traceEvents: object[] = [];
  const addMetadata = (name: string, tid: number, args: object): unknown =>
    traceEvents.push({ name, cat: "__metadata", ph: "M", pid, tid, ts: 0, args });
  /** Adds a "complete" event, which a viewer draws as a bar on the track `tid`. */
  const addSlice = ({ name, kind, start, end }: Slice, tid: number, args: object): void => {
    const ts = microseconds(start);
    const dur = microseconds(end) - ts;
    traceEvents.push({ name: eventName(name), cat: kind, ph: "X", pid, tid, ts, dur, args });
  };
  const addTrack = (name: string, tid: number): number => {
    addMetadata("thread_name", tid, { name });
    addMetadata("thread_sort_index", tid, { sort_index: tid });
    return tid;
  };
  addMetadata("process_name", FRAME_TRACK, { name: "Hookwork" });
  addTrack("Frames", FRAME_TRACK);
  addTrack("Steps", STEP_TRACK);

  const frames = history.frames(Infinity);
  for (const { index, start, duration, tick, steps, entities, containers } of frames) {
    const end = start + duration;
    const frame = { name: "frame", kind: "frame", start, end };
    addSlice(frame, FRAME_TRACK, { index, tick, steps, entities });
    const counter = { ph: "C", pid, tid: FRAME_TRACK, ts: microseconds(end) };
    traceEvents.push({ name: "entities", cat: "world", ...counter, args: { alive: entities } });
    for (const { tag, ...args } of containers) {
      traceEvents.push({ name: eventName(tag), cat: "container", ...counter, args });
    }
  }

  // The slices of one track must nest, but spans may overlap. So each span has a track to itself.
  const tracks = new Map<string, number>();
  const trackOfSpan = (name: string): number => {
    const tid = tracks.get(name) ?? addTrack(name, STEP_TRACK + 1 + tracks.size);
    tracks.set(name, tid);
    return tid;
  };
  for (const call of outermostFirst(history.allCalls())) {
    addSlice(call, call.kind === "span" ? trackOfSpan(call.name) : STEP_TRACK, { tick: call.tick });
  }
  return JSON.stringify({ traceEvents, displayTimeUnit: "ms", otherData: { resolution } });
}
