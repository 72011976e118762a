/** Shares the keyboard and the pointer between the overlay and the game. */
import { focusedInTreeOf } from "./widgets/dom.js";

/**
 * The events that start an action, which must not reach the game from the overlay. Moves and
 * releases do reach it, so that a drag that began in the game can end over the overlay.
 */
const STOPPED_EVENTS = [
  "keypress",
  "pointerdown",
  "mousedown",
  "touchstart",
  "click",
  "dblclick",
  "contextmenu",
  "wheel",
];

const NON_TEXT_INPUTS = [
  "button",
  "checkbox",
  "radio",
  "range",
  "color",
  "file",
  "submit",
  "reset",
];

function takesText(target: EventTarget | undefined): boolean {
  if (target instanceof HTMLInputElement) return !NON_TEXT_INPUTS.includes(target.type);
  if (target instanceof HTMLTextAreaElement || target instanceof HTMLSelectElement) return true;
  return target instanceof HTMLElement && target.isContentEditable;
}

/** Gives the keyboard back to the page. */
export function releaseFocus(root: ShadowRoot): void {
  (focusedInTreeOf(root) as HTMLElement | undefined)?.blur();
}

/**
 * Stops input to the overlay from reaching the game, and keeps the focus only while it is needed.
 */
export function containInput(root: ShadowRoot, signal: AbortSignal): void {
  for (const type of STOPPED_EVENTS) {
    root.addEventListener(type, (event) => event.stopPropagation(), { passive: true });
  }
  // Only the keys that went down in the overlay have their `keyup` stopped. A key that went down in
  // the game must come up there too, or the game would take it to be held for ever.
  const pressed = new Set<string>();
  root.addEventListener("keydown", (event) => {
    const { key, code, repeat } = event as KeyboardEvent;
    event.stopPropagation();
    if (!repeat) pressed.add(code);
    if (key === "Escape" && !event.defaultPrevented) releaseFocus(root);
  });
  root.addEventListener("keyup", (event) => {
    if (pressed.delete((event as KeyboardEvent).code)) event.stopPropagation();
  });
  // A click on a button does not give it the focus, so the game still gets the keys afterwards.
  root.addEventListener("mousedown", (event) => {
    if (!(event.target as Element).closest("button")) return;
    event.preventDefault();
    releaseFocus(root);
  });
  const isOutside = (event: Event): boolean => !event.composedPath().includes(root);
  const options = { capture: true, signal };
  window.addEventListener("keydown", (e) => isOutside(e) && pressed.delete(e.code), options);
  // Games often cancel presses on their canvas, and the browser then leaves the focus in the
  // overlay.
  window.addEventListener("pointerdown", (e) => isOutside(e) && releaseFocus(root), options);
}

/**
 * Calls `toggle` when the key whose `key` or `code` is `name` is pressed. Holding Shift as well
 * asks for the focus.
 */
export function onToggleKey(
  root: ShadowRoot,
  name: string,
  toggle: (wantsFocus: boolean) => void,
  signal: AbortSignal,
): void {
  const listener = (event: KeyboardEvent): void => {
    if (event.key !== name && event.code !== name) return;
    if (event.repeat || event.ctrlKey || event.metaKey || event.altKey) return;
    const path = event.composedPath();
    // The key is ignored in a text field, except that a function key works in the overlay's own.
    const isFunctionKeyInOverlay = path.includes(root) && /^F\d+$/.test(name);
    if (takesText(path[0]) && !isFunctionKeyInOverlay) return;
    event.preventDefault();
    // Shift does not count with a character such as "~", which may need Shift just to be typed.
    toggle(event.shiftKey && name.length > 1);
  };
  window.addEventListener("keydown", listener, { capture: true, signal });
}
