import { NONE } from "hookwork";
import type { PointData } from "pixi.js";
import { addEmitter, removeEmitter } from "../simulation/emitters.js";
import { MAX_EMITTERS } from "../simulation/scene.js";
import { blast, Grip, moveHand } from "../simulation/tools.js";
import type { Demo, Tool } from "./demo.js";
import { showNotice, withdrawNotice } from "../../shared/dom.js";
import { emitterRadius } from "./emitters.js";

/** A press that moves less than this, in CSS pixels, is a click. */
const CLICK_SLOP = 6;
const NO_ROOM = `There is room for ${MAX_EMITTERS} emitters. Click one to remove it.`;

interface Press {
  readonly id: number;
  /** A key may choose another before the press ends. */
  readonly tool: Tool;
  readonly start: PointData;
  isDrag: boolean;
}

/** Applies the chosen tool with the mouse, a pen or the first finger. */
export function listenToPointer(demo: Demo): void {
  const { view } = demo;
  const { canvas } = view;
  let press: Press | undefined;

  const onCanvas = (event: PointerEvent): PointData => ({ x: event.offsetX, y: event.offsetY });

  /** A drag may leave the canvas, but the hand stays between the walls and above the floor. */
  function inArena(event: PointerEvent): PointData {
    const { width, height } = demo.simulation.arena;
    const { x, y } = view.toArena(onCanvas(event));
    return { x: Math.min(Math.max(x, 0), width), y: Math.min(Math.max(y, 0), 2 * height) };
  }

  function hold(event: PointerEvent, grip: Grip): void {
    const { x, y } = inArena(event);
    moveHand(demo.simulation, x, y, grip);
  }

  function toggleEmitter(event: PointerEvent): void {
    const scene = demo.simulation;
    const reach = emitterRadius(scene.arena) * view.zoom + 12;
    const hit = [...scene.emitters].find(
      (emitter) => distance(view.placeOf(emitter), onCanvas(event)) <= reach,
    );
    const { x, y } = inArena(event);
    if (hit !== undefined) {
      removeEmitter(scene, hit);
      withdrawNotice(NO_ROOM);
    } else if (addEmitter(scene, x, y) === NONE) showNotice(NO_ROOM);
  }

  canvas.addEventListener("pointerdown", (event) => {
    if (press !== undefined || event.button !== 0) return;
    const { tool } = demo;
    press = { id: event.pointerId, tool, start: onCanvas(event), isDrag: false };
    canvas.setPointerCapture(event.pointerId);
    const point = inArena(event);
    if (tool === "pour") hold(event, Grip.pour);
    if (tool === "blast") blast(demo.simulation, point.x, point.y);
    if (tool === "emitter") toggleEmitter(event);
    if (tool === "inspect") demo.inspector.pick(demo.simulation, point);
  });

  canvas.addEventListener("pointermove", (event) => {
    if (event.pointerId !== press?.id) return;
    press.isDrag ||= distance(press.start, onCanvas(event)) > CLICK_SLOP;
    if (press.tool === "pour") hold(event, Grip.pour);
    if (press.tool === "stir" && press.isDrag) hold(event, Grip.stir);
  });

  function release(event: PointerEvent): void {
    if (event.pointerId !== press?.id) return;
    const isClick = event.type === "pointerup" && !press.isDrag;
    if (press.tool === "stir" && isClick) demo.inspector.pick(demo.simulation, inArena(event));
    hold(event, Grip.open);
    press = undefined;
  }
  canvas.addEventListener("pointerup", release);
  canvas.addEventListener("pointercancel", release);
}

const distance = (a: PointData, b: PointData): number => Math.hypot(a.x - b.x, a.y - b.y);
