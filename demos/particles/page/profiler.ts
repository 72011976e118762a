import type { World } from "hookwork";
import { mountOverlay, Span } from "hookwork/overlay";
import { element } from "../../shared/dom.js";

/** The overlay of one world, and the span that shows drawing beside its systems. */
export class Profiler {
  readonly draw: Span;
  private readonly unmount: () => void;

  constructor(world: World, open = false) {
    const parent = element("stage", HTMLElement);
    this.unmount = mountOverlay(world, { parent, open, corner: "top-right" });
    this.draw = new Span(world, "draw");
  }

  /** Gives way to the overlay of another world, which is open if this one was. */
  moveTo(world: World): Profiler {
    const isOpen = document.querySelector("hookwork-overlay[open]") !== null;
    this.unmount();
    return new Profiler(world, isOpen);
  }
}
