import { checkName } from "../../base/arguments.js";
import { coreOf, type World } from "../../world/world.js";
import type { RecorderContext } from "./history.js";

/** Is told when any span of a world begins or ends. Each recorder that is running has one. */
export interface SpanListener {
  beginSpan(name: string): void;
  endSpan(name: string): void;
}

const listeners = /* @__PURE__ */ new WeakMap<RecorderContext, SpanListener[]>();

/** The span listeners of a world. It is always the same array, so a span can keep it. */
export function spanListenersOf(core: RecorderContext): SpanListener[] {
  const list = listeners.get(core) ?? [];
  listeners.set(core, list);
  return list;
}

/**
 * Times a stretch of your own code, such as drawing, for every recorder of a world. While nothing
 * is recording, it reads no clock, so it can stay in a shipped game. Spans that have the same name
 * are reported as one.
 */
export class Span {
  /** The name that reports give it. */
  readonly name: string;
  readonly #listeners: readonly SpanListener[];

  /** Makes a span that is not open. Make it once, not in each frame. */
  constructor(world: World, name: string) {
    this.#listeners = spanListenersOf(coreOf(world));
    checkName(name, new Set());
    this.name = name;
  }

  /**
   * Opens the span, until `end` is called or the frame ends. If pairs of `begin` and `end` nest,
   * only the outermost is timed.
   */
  begin(): void {
    const listeners = this.#listeners;
    for (let i = 0; i < listeners.length; i++) listeners[i].beginSpan(this.name);
  }

  /** Closes the span. Does nothing if it is not open. */
  end(): void {
    const listeners = this.#listeners;
    for (let i = 0; i < listeners.length; i++) listeners[i].endSpan(this.name);
  }
}
