import { element, onClick } from "../../shared/dom.js";
import { ARROWS, isTyping, Steering, WASD } from "../../shared/steering.js";
import type { Side } from "../simulation/duel.js";
import { DASH, IDLE, REMATCH, steer, type Input } from "../simulation/input.js";
import { PLAYERS, WIDTH, type Player } from "../simulation/scene.js";

/** A press is held for this many ticks, so that one made just too early still counts. */
const DASH_HOLD = 6;

/** One person's keys, and the part of the page where their mouse or finger steers. */
class Pad {
  readonly steering: Steering;
  private dashTicks = 0;

  constructor(
    readonly surface: HTMLElement,
    layouts: readonly (typeof WASD)[],
    dashKeys: readonly string[],
  ) {
    this.steering = new Steering(surface, layouts);
    surface.addEventListener("pointerdown", ({ pointerType }) => {
      if (pointerType === "mouse") this.dash();
    });
    addEventListener("keydown", (event) => {
      const isOnControl = isTyping(event) || event.target !== document.body;
      if (dashKeys.includes(event.code) && !isOnControl) this.dash();
    });
  }

  dash(): void {
    if (!this.surface.hidden) this.dashTicks = DASH_HOLD;
  }

  read({ player, scene: { Body, ships } }: Side): Input {
    const { steering } = this;
    const arena = element(`arena-${player}`, HTMLElement).getBoundingClientRect();
    const surface = this.surface.getBoundingClientRect();
    const scale = arena.width / WIDTH;
    steering.read(
      arena.x - surface.x + scale * Body.x[ships[player]],
      arena.y - surface.y + scale * Body.y[ships[player]],
    );
    return steer(steering.x, steering.y) | (this.dashTicks-- > 0 ? DASH : IDLE);
  }
}

/** Who plays each side. One person has the whole board and keyboard; two have half each. */
export class Seats {
  private readonly whole = new Pad(
    element("surface", HTMLElement),
    [WASD, ARROWS],
    ["Space", "Enter"],
  );
  private readonly halves = [
    new Pad(element("surface-0", HTMLElement), [WASD], ["Space"]),
    new Pad(element("surface-1", HTMLElement), [ARROWS], ["Enter"]),
  ];
  private readonly wantsRematch = [false, false];

  constructor(private readonly isBot: boolean[]) {
    for (const player of PLAYERS) {
      onClick(`human-${player}`, () => this.seat(player, false));
      onClick(`bot-${player}`, () => this.seat(player, true));
      onClick(`rematch-${player}`, () => (this.wantsRematch[player] = true));
      const dash = element(`dash-${player}`, HTMLElement);
      dash.addEventListener("pointerdown", () => this.padOf(player).dash());
    }
    addEventListener("keydown", (event) => {
      if (event.code === "KeyR" && !isTyping(event)) this.wantsRematch.fill(true);
    });
    this.show();
  }

  read(side: Side): Input {
    const { player } = side;
    if (side.winner !== undefined) return this.wantsRematch[player] ? REMATCH : IDLE;
    this.wantsRematch[player] = false;
    return this.isBot[player] ? side.bot() : this.padOf(player).read(side);
  }

  private get isShared(): boolean {
    return !this.isBot.includes(true);
  }

  private padOf(player: Player): Pad {
    return this.isShared ? this.halves[player] : this.whole;
  }

  private seat(player: Player, isBot: boolean): void {
    this.isBot[player] = isBot;
    this.show();
  }

  private show(): void {
    const { isBot, isShared, whole, halves } = this;
    whole.surface.hidden = isShared;
    for (const pad of [whole, ...halves]) pad.steering.release();
    for (const player of PLAYERS) {
      halves[player].surface.hidden = !isShared;
      element(`dash-${player}`, HTMLElement).hidden = isBot[player];
      element(`human-${player}`, HTMLElement).ariaPressed = String(!isBot[player]);
      element(`bot-${player}`, HTMLElement).ariaPressed = String(isBot[player]);
    }
    element("hint", HTMLElement).textContent = isShared
      ? "Cyan: WASD and Space. Coral: arrows and Enter. R for a rematch."
      : "WASD, arrows or the mouse to move. Space or a click to dash. R for a rematch.";
  }
}
