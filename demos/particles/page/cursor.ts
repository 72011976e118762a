import { element } from "../../shared/dom.js";
import type { Screen } from "../../shared/screen.js";
import { isTyping } from "../../shared/steering.js";
import type { Presses } from "./pointer.js";

/** How far each arrow moves the cursor, in CSS pixels. */
const STRIDES: Partial<Record<string, readonly [x: number, y: number]>> = {
  ArrowLeft: [-16, 0],
  ArrowRight: [16, 0],
  ArrowUp: [0, -16],
  ArrowDown: [0, 16],
};
/** Stands for the keyboard among the ids of pointers. */
const KEYS = -2;

/** A pointer for the keyboard: the arrows move it, and Enter is its button. */
export function listenToCursor(presses: Presses, screen: Screen): void {
  const cursor = element("cursor", HTMLElement);
  const { canvas } = screen.renderer;
  Object.assign(canvas, { tabIndex: 0, role: "application", ariaLabel: "The sand" });
  // Tab may stop here. After a click, the next shortcut would draw a ring around the whole stage.
  canvas.addEventListener("focus", () => {
    if (!canvas.matches(":focus-visible")) canvas.blur();
  });
  let point = { x: screen.width / 2, y: screen.height / 2 };

  addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || isTyping(event)) return;
    const isEnter =
      event.key === "Enter" && (event.target === document.body || event.target === canvas);
    const stride = isEnter ? [0, 0] : STRIDES[event.key];
    if (stride === undefined) return;
    point = {
      x: Math.min(Math.max(point.x + stride[0], 0), screen.width),
      y: Math.min(Math.max(point.y + stride[1], 0), screen.height),
    };
    cursor.hidden = false;
    cursor.style.translate = `${point.x}px ${point.y}px`;
    if (isEnter) presses.begin(KEYS, point);
    else presses.move(KEYS, point);
  });
  addEventListener("keyup", ({ key }) => {
    if (key === "Enter") presses.end(KEYS, point, false);
  });
  addEventListener("blur", () => presses.end(KEYS, point, true));
  addEventListener("pointerdown", () => (cursor.hidden = true));
}
