import { HISTORY, type History } from "../simulation/history.js";
import { WINDOW } from "../simulation/peer.js";

/** A bar for each rewind, at full height for the whole window, and a band for each wait. */
export function drawTimeline(canvas: HTMLCanvasElement, history: History): void {
  const width = Math.round(canvas.clientWidth * devicePixelRatio);
  const height = Math.round(canvas.clientHeight * devicePixelRatio);
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const context = canvas.getContext("2d");
  if (context === null) return;
  context.clearRect(0, 0, width, height);
  for (let age = 0; age < HISTORY; age++) {
    const { depth, hasWaited } = history.ago(age);
    const right = Math.round(width * (1 - age / HISTORY));
    const left = Math.round(width * (1 - (age + 1) / HISTORY));
    if (hasWaited) {
      context.fillStyle = "#6a58c9";
      context.fillRect(left, 0, right - left, height);
    }
    if (depth > 0) {
      context.fillStyle = "#ffc46b";
      context.fillRect(left, height * (1 - depth / WINDOW), right - left, height);
    }
  }
}
