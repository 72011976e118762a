import { COUNT, formatNumber } from "../settings.js";
import type { Demo, Tool } from "./demo.js";
import { element, onClick, setText, showNotice } from "../../shared/dom.js";
import { listenToFiles } from "./files.js";
import { listenToRewind } from "./rewind-control.js";
import { writeUrl } from "./url.js";

const HINTS: Record<Tool, string> = {
  stir: "Drag to stir. Click a particle to see its containers.",
  pour: "Hold to pour.",
  blast: "Click to blast.",
  emitter: "Click to place an emitter, or on one to remove it.",
  inspect: "Click a particle to see its containers.",
};
const isTool = (name: string): name is Tool => name in HINTS;

/** The stops of the slider. */
const COUNTS = [200, 500, 1000, 2000, 5000, 10_000, 20_000, 35_000, 50_000, 100_000, COUNT.most];

/** The id of the button that each key presses. */
const SHORTCUTS: Partial<Record<string, string>> = {
  " ": "pause",
  ".": "step",
  r: "reset",
  c: "clear",
  s: "save",
  l: "load",
  escape: "close-inspector",
};

/** Joins the bar under the canvas, and the keyboard, to the demo. */
export function listenToControls(demo: Demo): void {
  const tools = [...element("tools", HTMLElement).querySelectorAll("input")];
  function chooseTool(): void {
    const name = tools.find((input) => input.checked)?.value ?? "";
    if (isTool(name)) demo.tool = name;
    setText(element("hint", HTMLElement), HINTS[demo.tool]);
  }
  for (const input of tools) input.addEventListener("change", chooseTool);
  chooseTool();

  function setPaused(isPaused: boolean): void {
    if (isPaused) demo.loop.pause();
    else demo.loop.resume();
    setText(element("pause", HTMLElement), isPaused ? "Play" : "Pause");
  }
  onClick("pause", () => setPaused(!demo.loop.isPaused));
  onClick("step", () => {
    setPaused(true);
    demo.loop.step();
  });
  onClick("reset", () => demo.reset());
  onClick("clear", () => demo.clear());
  onClick("close-notice", () => showNotice(""));
  listenToRewind(demo);
  listenToFiles(demo, listenToCount(demo));

  // A clicked button gives up the focus, or Space would press it again instead of pausing.
  addEventListener("click", ({ target, detail: clicks }) => {
    if (target instanceof HTMLButtonElement && clicks > 0) target.blur();
  });

  addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    // A menu has its own use for keys.
    if (event.target instanceof HTMLSelectElement) return;
    // Space already presses the button that has the focus.
    if (event.key === " " && event.target instanceof HTMLButtonElement) return;
    const id = SHORTCUTS[event.key.toLowerCase()];
    if (id !== undefined) element(id, HTMLElement).click();
    else if (/^[1-9]$/.test(event.key)) tools.at(Number(event.key) - 1)?.click();
  });
}

/** Returns a function that moves the slider to the count of the simulation. */
function listenToCount(demo: Demo): () => void {
  const slider = element("count", HTMLInputElement);
  function show(count: number): void {
    slider.ariaValueText = formatNumber(count);
    setText(element("count-value", HTMLElement), formatNumber(count));
  }
  function follow(): void {
    const { count } = demo.simulation.arena;
    slider.valueAsNumber = COUNTS.findIndex((stop) => stop >= count);
    show(count);
  }
  slider.max = String(COUNTS.length - 1);
  follow();

  slider.addEventListener("input", () => show(COUNTS[slider.valueAsNumber]));
  // A large scene takes a moment to build, so wait until the slider is let go.
  slider.addEventListener("change", () => {
    const chosen = COUNTS[slider.valueAsNumber];
    demo.reset(chosen);
    writeUrl("count", chosen);
  });
  return follow;
}
