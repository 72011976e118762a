import type { Core } from "../world/core.js";
import { coreOf, type World } from "../world/world.js";

const call = (listener: () => void): void => listener();

/**
 * Tells its listeners when to look at a world again: after each step and restore, and on each
 * animation frame, since nothing reports a direct write. With no listener it is attached to nothing.
 */
export class Pulse {
  readonly core: Core;
  /** How many times it has told them. */
  beats = 0;
  /** Not `Subscribers`, which copies itself for each newcomer: a long list mounts thousands. */
  private readonly listeners = new Set<() => void>();
  private detachers: (() => void)[] = [];
  private frame: number | undefined = undefined;

  constructor(readonly world: World) {
    this.core = coreOf(world);
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    if (this.listeners.size === 0) this.attach();
    this.listeners.add(listener);
    return () => {
      this.listeners.delete(listener);
      if (this.listeners.size === 0) this.detach();
    };
  };

  private readonly beat = (): void => {
    this.beats++;
    this.listeners.forEach(call);
  };

  private readonly onFrame = (): void => {
    // First, so that a listener that unmounts the last component cancels it.
    this.frame = requestAnimationFrame(this.onFrame);
    this.beat();
  };

  private attach(): void {
    const { schedule, restoreObservers } = this.core;
    this.detachers = [schedule.afterStep.add(this.beat), restoreObservers.add(this.beat)];
    if (typeof requestAnimationFrame === "function") {
      this.frame = requestAnimationFrame(this.onFrame);
    }
  }

  private detach(): void {
    for (const detach of this.detachers) detach();
    if (this.frame !== undefined) cancelAnimationFrame(this.frame);
    this.frame = undefined;
  }
}
