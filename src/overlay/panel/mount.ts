import { checkOptions } from "../../world/arguments.js";
import { coreOf, type World } from "../../world/world.js";

export interface OverlayOptions {
  readonly parent?: HTMLElement;
  readonly toggleKey?: string | null;
  readonly open?: boolean;
  readonly corner?: "top-left" | "top-right" | "bottom-left" | "bottom-right";
  readonly frameBudget?: number;
}

/** Adds the overlay's element to the page, and returns a function that removes it. */
export function mountOverlay(world: World, options: OverlayOptions = {}): () => void {
  coreOf(world);
  checkOptions("mountOverlay", options, ["parent", "toggleKey", "open", "corner", "frameBudget"]);
  const host = document.createElement("hookwork-overlay");
  host.attachShadow({ mode: "open" });
  (options.parent ?? document.body).append(host);
  return () => host.remove();
}
