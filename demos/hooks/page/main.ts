import { element } from "../../shared/dom.js";
import { openPage } from "../../shared/page.js";
import { Screen } from "../../shared/screen.js";
import { Game } from "../simulation/game.js";
import { Demo } from "./demo.js";
import { listen } from "./input.js";

declare global {
  interface Window {
    /** For the browser's console, and the tests: try `hooks.game.scene.world.check()`. */
    hooks: Demo;
  }
}

const SEED = 7;

async function start(): Promise<void> {
  const screen = await Screen.create(element("stage", HTMLElement), { antialias: true });
  const demo = new Demo(new Game(SEED), screen);
  listen(demo);
  const resizes = new ResizeObserver(() => demo.arrange());
  for (const panel of demo.panels) resizes.observe(panel.element);
  screen.renderer.canvas.addEventListener("webglcontextrestored", () => demo.arrange());
  demo.loop.start();
  window.hooks = demo;
}

openPage("Hooks", element("top", HTMLElement), start);
