/** Shares the keyboard and the pointer between the overlay and the game. */
import { focusedInTreeOf } from "./widgets/dom.js";

/** What begins something. Moves and releases pass, so that a drag in the game can end anywhere. */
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

/** Keeps what is done in the overlay from the game, and takes the keyboard only when it is needed. */
export function containInput(root: ShadowRoot, signal: AbortSignal): void {
  for (const type of STOPPED_EVENTS) {
    root.addEventListener(type, (event) => event.stopPropagation(), { passive: true });
  }
  // A key that went down in the game must come up there too, or the player would run for ever.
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
  root.addEventListener("mousedown", (event) => {
    if (!(event.target as Element).closest("button")) return;
    event.preventDefault();
    releaseFocus(root);
  });
  const isOutside = (event: Event): boolean => !event.composedPath().includes(root);
  const options = { capture: true, signal };
  window.addEventListener("keydown", (e) => isOutside(e) && pressed.delete(e.code), options);
  // Games cancel presses on their canvas, and so the browser would leave the focus here.
  window.addEventListener("pointerdown", (e) => isOutside(e) && releaseFocus(root), options);
}

/** Calls `toggle` for a `key` or `code`, and tells it whether Shift asked for the focus as well. */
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
    const isOurs = path.includes(root) && /^F\d+$/.test(name);
    if (takesText(path[0]) && !isOurs) return;
    event.preventDefault();
    // A character such as "~" may need Shift just to be typed.
    toggle(event.shiftKey && name.length > 1);
  };
  window.addEventListener("keydown", listener, { capture: true, signal });
}
