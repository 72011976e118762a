import type { Core } from "../world/core.js";
import { coreOf, type World } from "../world/world.js";

const call = (listener: () => void): void => listener();

/**
 * Tells its listeners when to look at a world again: after each step and restore, and on each
 * animation frame, since nothing reports a direct write. With no listener it is attached to nothing.
 */
export class Poller {
  readonly core: Core;
  /** How many times it has told them. */
  polls = 0;
  /** Not `Subscribers`, which copies itself for each newcomer: a long list mounts thousands. */
  private readonly listeners = new Set<() => void>();
  private unsubscribers: (() => void)[] = [];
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

  private readonly poll = (): void => {
    this.polls++;
    this.listeners.forEach(call);
  };

  private readonly onFrame = (): void => {
    // First, so that a listener that unmounts the last component cancels it.
    this.frame = requestAnimationFrame(this.onFrame);
    this.poll();
  };

  private attach(): void {
    const { schedule, restoreObservers } = this.core;
    this.unsubscribers = [schedule.afterStep.add(this.poll), restoreObservers.add(this.poll)];
    if (typeof requestAnimationFrame === "function") {
      this.frame = requestAnimationFrame(this.onFrame);
    }
  }

  private detach(): void {
    for (const detach of this.unsubscribers) detach();
    if (this.frame !== undefined) cancelAnimationFrame(this.frame);
    this.frame = undefined;
  }
}
