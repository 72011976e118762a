import { NONE, type Entity } from "hookwork";
import { onClick } from "../../shared/dom.js";
import { isTyping } from "../../shared/steering.js";
import type { Demo } from "./demo.js";
import { tokenToward, type Point } from "./layouts.js";
import type { Panel } from "./panel.js";

/** How far from a token's edge still counts, in CSS pixels. */
const MOUSE_REACH = 5;
const FINGER_REACH = 14;

/** A finger that rests for longer is looking, and destroys nothing. */
const LONGEST_TAP_MS = 500;

const WAYS: Partial<Record<string, Point>> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};
const DESTROY_KEYS = ["Enter", " ", "Delete", "Backspace"];

export function listen(demo: Demo): void {
  for (const panel of demo.panels) {
    listenToPointer(demo, panel);
    listenToKeys(demo, panel);
  }
  onClick("spawn", () => demo.spawn());
  onClick("undo", () => demo.undo());
  onClick("reset", () => demo.reset());
  addEventListener("keydown", (event) => {
    if (isTyping(event) || event.altKey) return;
    const key = event.key.toLowerCase();
    if (key === "z") demo.undo();
    if (event.ctrlKey || event.metaKey) return;
    if (key === "s") demo.spawn();
    if (key === "r" && !event.repeat) demo.reset();
    // With nothing focused, an arrow key is the way in.
    if (event.key in WAYS && event.target === document.body) {
      demo.panels[0].element.focus();
      event.preventDefault();
    }
  });
}

function listenToPointer(demo: Demo, panel: Panel): void {
  const { element } = panel;
  let isFinger = false;
  let pressedAt = 0;
  const tokenUnder = ({ clientX, clientY }: MouseEvent): Entity => {
    const { x, y } = demo.screen.host.getBoundingClientRect();
    return panel.tokenNear(
      { x: clientX - x, y: clientY - y },
      isFinger ? FINGER_REACH : MOUSE_REACH,
    );
  };
  const point = (event: PointerEvent): void => {
    isFinger = event.pointerType === "touch";
    if (event.type === "pointerdown") pressedAt = event.timeStamp;
    demo.light(tokenUnder(event));
    element.style.cursor = demo.lit === NONE ? "" : "pointer";
  };
  element.addEventListener("pointerdown", point);
  element.addEventListener("pointermove", point);
  element.addEventListener("pointerleave", () => demo.light(NONE));
  element.addEventListener("click", (event) => {
    if (!isFinger || event.timeStamp - pressedAt < LONGEST_TAP_MS) demo.destroy(tokenUnder(event));
  });
}

function listenToKeys(demo: Demo, panel: Panel): void {
  const { element } = panel;
  /** Where the keys last were, so that they go on from there once that token is gone. */
  let last: Point = { x: 0, y: 0 };
  const enter = (): void => {
    if (demo.lit === NONE) demo.light(panel.tokenNear(last, Infinity));
  };
  element.addEventListener("focus", () => {
    if (element.matches(":focus-visible")) enter();
  });
  element.addEventListener("keydown", (event) => {
    const way = WAYS[event.key];
    if (event.key === "Escape") demo.light(NONE);
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (way === undefined && !DESTROY_KEYS.includes(event.key)) return;
    event.preventDefault();
    const place = panel.layout.places.get(demo.lit);
    if (place !== undefined) {
      last = place;
      if (way === undefined) demo.destroy(demo.lit);
      else demo.light(tokenToward(panel.layout, place, way) || demo.lit);
    }
    enter();
  });
}
