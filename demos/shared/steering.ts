/** By `KeyboardEvent.code`, so that the cluster is in the same place on every layout. */
export const WASD = { up: "KeyW", left: "KeyA", down: "KeyS", right: "KeyD" };
export const ARROWS = { up: "ArrowUp", left: "ArrowLeft", down: "ArrowDown", right: "ArrowRight" };
type Keys = typeof WASD;

/** In CSS pixels: how far a pointer must be from its origin to steer at all, and at full speed. */
const DEAD_ZONE = 8;
const REACH = 48;

/** Whether a key belongs to a control, such as a slider or one of the overlay's fields. */
export function isTyping(event: KeyboardEvent): boolean {
  const [target] = event.composedPath();
  return target instanceof Element && target.matches("input, select, textarea");
}

/**
 * One direction from the keyboard, the mouse and a touch stick. After a click on `surface` the mouse
 * leads, until a key takes over. The stick appears wherever a finger lands.
 */
export class Steering {
  /** As of the last `read`: at most 1 long, with y downward. */
  x = 0;
  y = 0;
  private readonly held = new Set<string>();
  private readonly stick = document.createElement("div");
  private leader: "keys" | "mouse" | "finger" = "keys";
  private pointerId = 0;
  private readonly pointer = { x: 0, y: 0 };
  private readonly anchor = { x: 0, y: 0 };

  constructor(
    private readonly surface: HTMLElement,
    private readonly layouts: readonly Keys[] = [WASD, ARROWS],
  ) {
    this.stick.className = "stick";
    this.stick.hidden = true;
    document.body.append(this.stick);
    addEventListener("keydown", (event) => this.press(event));
    addEventListener("keyup", (event) => this.held.delete(event.code));
    addEventListener("blur", () => this.release());
    surface.addEventListener("pointerdown", (event) => this.grab(event));
    addEventListener("pointermove", (event) => this.follow(event));
    for (const type of ["pointerup", "pointercancel"] as const) {
      addEventListener(type, ({ pointerId }) => {
        if (this.leader === "finger" && pointerId === this.pointerId) this.lead("keys");
      });
    }
  }

  /** Updates `x` and `y`. The mouse steers from this point of the surface, in CSS pixels. */
  read(originX: number, originY: number): void {
    const { pointer, anchor, held } = this;
    if (this.leader === "finger") return this.aim(pointer.x - anchor.x, pointer.y - anchor.y);
    if (this.leader === "mouse") {
      return this.aim(pointer.x - anchor.x - originX, pointer.y - anchor.y - originY);
    }
    let x = 0;
    let y = 0;
    for (const { up, left, down, right } of this.layouts) {
      x += Number(held.has(right)) - Number(held.has(left));
      y += Number(held.has(down)) - Number(held.has(up));
    }
    this.aim(Math.sign(x) * REACH, Math.sign(y) * REACH);
  }

  /** Lets go of everything, until the player steers again. */
  release(): void {
    this.held.clear();
    this.lead("keys");
  }

  private aim(x: number, y: number): void {
    const length = Math.hypot(x, y);
    const scale = length < DEAD_ZONE ? 0 : 1 / Math.max(length, REACH);
    this.x = x * scale;
    this.y = y * scale;
  }

  private lead(leader: Steering["leader"]): void {
    this.leader = leader;
    this.stick.hidden = leader !== "finger";
  }

  private press(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey || isTyping(event)) return;
    if (!this.layouts.some((keys) => Object.values(keys).includes(event.code))) return;
    this.held.add(event.code);
    this.lead("keys");
  }

  private grab(event: PointerEvent): void {
    if (event.button !== 0 || this.leader === "finger") return;
    this.lead(event.pointerType === "mouse" ? "mouse" : "finger");
    this.pointerId = event.pointerId;
    this.anchor.x = event.clientX;
    this.anchor.y = event.clientY;
    this.follow(event);
  }

  private follow(event: PointerEvent): void {
    if (this.leader === "keys" || event.pointerId !== this.pointerId) return;
    const { pointer, anchor } = this;
    pointer.x = event.clientX;
    pointer.y = event.clientY;
    if (this.leader === "mouse") {
      ({ x: anchor.x, y: anchor.y } = this.surface.getBoundingClientRect());
      return;
    }
    // A finger that overshoots drags the stick along, so that turning back is quick.
    const slack = Math.min(1, REACH / Math.hypot(pointer.x - anchor.x, pointer.y - anchor.y));
    anchor.x = pointer.x - (pointer.x - anchor.x) * slack;
    anchor.y = pointer.y - (pointer.y - anchor.y) * slack;
    const { style } = this.stick;
    style.translate = `${anchor.x}px ${anchor.y}px`;
    style.setProperty("--knob", `${pointer.x - anchor.x}px ${pointer.y - anchor.y}px`);
  }
}
