import type { World } from "hookwork";
import { mountOverlay, Span, type OverlayOptions } from "hookwork/overlay";

/** The overlay of a world, closed at first, and the span that shows drawing beside its systems. */
export class Profiler {
  readonly draw: Span;
  private readonly unmount: () => void;

  constructor(
    world: World,
    private readonly options: OverlayOptions,
  ) {
    this.unmount = mountOverlay(world, { open: false, ...options });
    this.draw = new Span(world, "draw");
  }

  /** Gives way to the overlay of another world, which is open if this one was. */
  moveTo(world: World): Profiler {
    const open = document.querySelector("hookwork-overlay[open]") !== null;
    this.unmount();
    return new Profiler(world, { ...this.options, open });
  }
}
