import type { Demo } from "./demo.js";
import { element } from "../../shared/dom.js";

/** Runs time backwards for as long as Z, or the Rewind button, is held. */
export function listenToRewind(demo: Demo): void {
  const button = element("rewind", HTMLButtonElement);
  function hold(isHeld: boolean): void {
    demo.isRewinding = isHeld;
    button.ariaPressed = String(isHeld);
  }
  const isRewindKey = ({ key, target }: KeyboardEvent): boolean =>
    key.toLowerCase() === "z" || (target === button && (key === " " || key === "Enter"));

  addEventListener("keydown", (event) => {
    if (isRewindKey(event) && !event.ctrlKey && !event.metaKey && !event.altKey) hold(true);
  });
  addEventListener("keyup", (event) => {
    if (isRewindKey(event)) hold(false);
  });
  // A key that is let go in another window is never reported.
  addEventListener("blur", () => hold(false));

  button.addEventListener("pointerdown", (event) => {
    button.setPointerCapture(event.pointerId);
    hold(true);
  });
  button.addEventListener("lostpointercapture", () => hold(false));
  // A long touch would open a menu.
  button.addEventListener("contextmenu", (event) => event.preventDefault());
}
