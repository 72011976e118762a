import { listenToControls } from "./controls.js";
import { listenToCursor } from "./cursor.js";
import { Demo } from "./demo.js";
import { element, showNotice } from "../../shared/dom.js";
import { openPage } from "../../shared/page.js";
import { Screen } from "../../shared/screen.js";
import { listenToPointer, Presses } from "./pointer.js";
import { defaultThreads } from "./threads.js";
import { readUrl } from "./url.js";

declare global {
  interface Window {
    /** For the browser's console, and the tests: try `demo.simulation.world.check()`. */
    demo: Demo;
  }
}

/** How long the window must keep its size before the arena is fitted to it. */
const RESIZE_PAUSE_MS = 250;

async function start(): Promise<void> {
  const { count, seed, threads, notice } = readUrl(location.search, defaultThreads());
  showNotice(notice);
  const screen = await Screen.create(element("stage", HTMLElement));
  const demo = new Demo(screen, count, seed, threads);
  listenToControls(demo);
  const presses = new Presses(demo);
  listenToPointer(presses, demo.view.canvas);
  listenToCursor(presses, screen);

  let resizing = 0;
  addEventListener("resize", () => {
    clearTimeout(resizing);
    resizing = window.setTimeout(() => demo.refit(), RESIZE_PAUSE_MS);
  });

  demo.loop.start();
  // Once the first frame is drawn.
  requestAnimationFrame(() => (window.demo = demo));
}

openPage("Particles", element("title", HTMLElement), start);
