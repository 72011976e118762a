import type { Core } from "../world/core.js";
import { coreOf, type World } from "../world/world.js";

const call = (listener: () => void): void => listener();

/**
 * Tells its listeners when to read a world again: after each step and restore, and on each
 * animation frame, since nothing reports a direct write to a column. While it has no listener, it
 * is subscribed to nothing.
 */
export class Poller {
  readonly core: Core;
  /** How many times it has called its listeners. */
  polls = 0;
  /** `Subscribers` would copy its array for each new listener, and a long list mounts thousands. */
  private readonly listeners = new Set<() => void>();
  private unsubscribers: (() => void)[] = [];
  private frameRequest: number | undefined = undefined;

  constructor(readonly world: World) {
    this.core = coreOf(world);
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    if (this.listeners.size === 0) this.start();
    this.listeners.add(listener);
    return () => {
      this.listeners.delete(listener);
      if (this.listeners.size === 0) this.stop();
    };
  };

  private readonly poll = (): void => {
    this.polls++;
    this.listeners.forEach(call);
  };

  private readonly onFrame = (): void => {
    // Request the next frame first, so that a listener that unmounts the last component can cancel
    // it.
    this.frameRequest = requestAnimationFrame(this.onFrame);
    this.poll();
  };

  private start(): void {
    const { schedule, restoreObservers } = this.core;
    this.unsubscribers = [schedule.afterStep.add(this.poll), restoreObservers.add(this.poll)];
    if (typeof requestAnimationFrame === "function") {
      this.frameRequest = requestAnimationFrame(this.onFrame);
    }
  }

  private stop(): void {
    for (const unsubscribe of this.unsubscribers) unsubscribe();
    if (this.frameRequest !== undefined) cancelAnimationFrame(this.frameRequest);
    this.frameRequest = undefined;
  }
}
