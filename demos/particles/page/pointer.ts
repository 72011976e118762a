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

/** Applies the chosen tool, for one pointer at a time. Points are on the canvas, in CSS pixels. */
export class Presses {
  private press: Press | undefined = undefined;

  constructor(private readonly demo: Demo) {}

  begin(id: number, point: PointData): void {
    if (this.press !== undefined) return;
    const { tool, simulation, inspector } = this.demo;
    this.press = { id, tool, start: point, isDrag: false };
    const place = this.inArena(point);
    if (tool === "pour") this.hold(point, Grip.pour);
    if (tool === "blast") blast(simulation, place.x, place.y);
    if (tool === "emitter") this.toggleEmitter(point);
    if (tool === "inspect") inspector.pick(simulation, place);
  }

  move(id: number, point: PointData): void {
    const { press } = this;
    if (id !== press?.id) return;
    press.isDrag ||= distance(press.start, point) > CLICK_SLOP;
    if (press.tool === "pour") this.hold(point, Grip.pour);
    if (press.tool === "stir" && press.isDrag) this.hold(point, Grip.stir);
  }

  end(id: number, point: PointData, isCancelled: boolean): void {
    const { press, demo } = this;
    if (id !== press?.id) return;
    const isClick = !isCancelled && !press.isDrag;
    if (press.tool === "stir" && isClick) demo.inspector.pick(demo.simulation, this.inArena(point));
    this.hold(point, Grip.open);
    this.press = undefined;
  }

  /** A drag may leave the canvas, but the hand stays between the walls and above the floor. */
  private inArena(point: PointData): PointData {
    const { width, height } = this.demo.simulation.arena;
    const { x, y } = this.demo.view.toArena(point);
    return { x: Math.min(Math.max(x, 0), width), y: Math.min(Math.max(y, 0), 2 * height) };
  }

  private hold(point: PointData, grip: Grip): void {
    const { x, y } = this.inArena(point);
    moveHand(this.demo.simulation, x, y, grip);
  }

  private toggleEmitter(point: PointData): void {
    const { simulation: scene, view } = this.demo;
    const reach = emitterRadius(scene.arena) * view.zoom + 12;
    const hit = [...scene.emitters].find((e) => distance(view.placeOf(e), point) <= reach);
    const { x, y } = this.inArena(point);
    if (hit !== undefined) {
      removeEmitter(scene, hit);
      withdrawNotice(NO_ROOM);
    } else if (addEmitter(scene, x, y) === NONE) showNotice(NO_ROOM);
  }
}

/** The mouse, a pen or a finger. */
export function listenToPointer(presses: Presses, canvas: HTMLCanvasElement): void {
  const at = (event: PointerEvent): PointData => ({ x: event.offsetX, y: event.offsetY });
  canvas.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    canvas.setPointerCapture(event.pointerId);
    presses.begin(event.pointerId, at(event));
  });
  canvas.addEventListener("pointermove", (event) => presses.move(event.pointerId, at(event)));
  for (const type of ["pointerup", "pointercancel"] as const) {
    canvas.addEventListener(type, (event) => {
      presses.end(event.pointerId, at(event), type === "pointercancel");
    });
  }
}

const distance = (a: PointData, b: PointData): number => Math.hypot(a.x - b.x, a.y - b.y);
