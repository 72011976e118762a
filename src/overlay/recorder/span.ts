import { checkName } from "../../base/arguments.js";
import type { Core } from "../../world/core.js";
import { coreOf, type World } from "../../world/world.js";

export interface SpanListener {
  beginSpan(name: string): void;
  endSpan(name: string): void;
}

const listeners = /* @__PURE__ */ new WeakMap<Core, SpanListener[]>();

/** Those that are recording a world now. It is the same array for as long as the world lasts. */
export function spanListenersOf(core: Core): SpanListener[] {
  const list = listeners.get(core) ?? [];
  listeners.set(core, list);
  return list;
}

/**
 * Times a stretch of your own code, such as drawing, for every recorder of a world. While nothing
 * records it reads no clock, so it can stay in a shipped game. Spans with one name count as one.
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

  /** Opens it, until `end` or the end of the frame. Of nested pairs, the outermost is timed. */
  begin(): void {
    const listeners = this.#listeners;
    for (let i = 0; i < listeners.length; i++) listeners[i].beginSpan(this.name);
  }

  /** Closes it. Does nothing if it is not open. */
  end(): void {
    const listeners = this.#listeners;
    for (let i = 0; i < listeners.length; i++) listeners[i].endSpan(this.name);
  }
}
