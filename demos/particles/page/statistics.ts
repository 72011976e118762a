import Stats from "stats.js";
import { formatNumber } from "../settings.js";
import { grainLimit, type Scene } from "../simulation/scene.js";
import { element, setText } from "../../shared/dom.js";
import type { FrameSample } from "./frame-meter.js";

const BACKGROUND = "#0d0f28";

/** Three stats.js panels side by side, and the line that counts the two lists. */
export class Statistics {
  private readonly frames = new Stats.Panel("FPS", "#5fd8e6", BACKGROUND);
  private readonly stepTime = new Stats.Panel("ms/step", "#ffc46b", BACKGROUND);
  private readonly entities = new Stats.Panel("entities", "#f482b8", BACKGROUND);
  private readonly census = element("census", HTMLElement);

  constructor() {
    element("statistics", HTMLElement).append(
      this.frames.dom,
      this.stepTime.dom,
      this.entities.dom,
    );
  }

  plot(sample: FrameSample, { world, arena }: Scene): void {
    // stats.js rounds the pixel ratio, so in a page that is zoomed far out its panels have no size.
    if (this.frames.dom.width === 0) return;
    plot(this.frames, sample.framesPerSecond, 150, `${Math.round(sample.framesPerSecond)} FPS`);
    plot(this.stepTime, sample.msPerStep, 33, `${sample.msPerStep.toFixed(1)} ms/step`);
    plot(this.entities, world.size, grainLimit(arena), `${world.size} entities`);
  }

  count({ active, sleeping }: Scene): void {
    setText(
      this.census,
      `${formatNumber(active.size)} active · ${formatNumber(sleeping.size)} sleeping`,
    );
  }
}

/** Replaces the panel's own caption, which has no decimals and no room for six digits. */
function plot(panel: Stats.Panel, value: number, top: number, caption: string): void {
  panel.update(Math.min(value, top), top);
  panel.dom.ariaLabel = caption;
  const context = panel.dom.getContext("2d");
  if (context === null) return;
  const ratio = panel.dom.width / 80;
  context.fillStyle = BACKGROUND;
  context.globalAlpha = 1;
  context.fillRect(0, 0, 80 * ratio, 15 * ratio);
  context.fillStyle = "#e9eaff";
  context.fillText(caption, 3 * ratio, 3 * ratio, 74 * ratio);
}
