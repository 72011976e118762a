import { checkName } from "../../world/arguments.js";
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
  readonly #name: string;
  readonly #listeners: readonly SpanListener[];

  constructor(world: World, name: string) {
    this.#listeners = spanListenersOf(coreOf(world));
    checkName(name, new Set());
    this.#name = name;
  }

  /** If it is open already, only the outermost pair is timed. The end of the frame closes it. */
  begin(): void {
    const listeners = this.#listeners;
    for (let i = 0; i < listeners.length; i++) listeners[i].beginSpan(this.#name);
  }

  /** Does nothing if it is not open. */
  end(): void {
    const listeners = this.#listeners;
    for (let i = 0; i < listeners.length; i++) listeners[i].endSpan(this.#name);
  }
}
