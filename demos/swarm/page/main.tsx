import { WorldProvider } from "hookwork/react";
import { StrictMode } from "react";
import { createRoot } from "react-dom/client";
import { element } from "../../shared/dom.js";
import { openPage } from "../../shared/page.js";
import { Screen } from "../../shared/screen.js";
import { SEED, readSettings } from "../../shared/settings.js";
import { isTyping } from "../../shared/steering.js";
import { Demo } from "./demo.js";
import { Hud } from "./hud.js";
import { Menus } from "./menus.js";

declare global {
  interface Window {
    /** For the browser's console, and the tests: try `swarm.scene.world.check()`. */
    swarm: Demo;
  }
}

/** What the URL may say, as in `?wave=9&bot=1`. */
const SETTINGS = {
  seed: { ...SEED, fallback: Date.now() % SEED.most },
  wave: { least: 1, most: 20, fallback: 1 },
  speed: { least: 1, most: 20, fallback: 1 },
  bot: { least: 0, most: 1, fallback: 0 },
};

function listen(demo: Demo): void {
  addEventListener("keydown", (event) => {
    if (event.repeat || event.ctrlKey || event.metaKey || event.altKey || isTyping(event)) return;
    const { mode } = demo.Menu;
    const digit = /^(?:Digit|Numpad)([1-3])$/.exec(event.code);
    if (digit && mode === "playing") demo.choose(Number(digit[1]) - 1);
    if (event.key.toLowerCase() === "m") demo.toggleSound();
    if (event.key.toLowerCase() === "p" || event.key === "Escape") {
      if (mode === "paused") demo.resume();
      else demo.pause();
    }
  });
  addEventListener("blur", () => demo.pause());
  document.addEventListener("visibilitychange", () => {
    if (document.hidden) demo.pause();
  });
}

async function start(): Promise<void> {
  const { notice, ...settings } = readSettings(location.search, SETTINGS);
  const demo = (window.swarm = new Demo(await Screen.create(stage), settings));
  listen(demo);
  // The game behind the title would use up random numbers, and a seed should give the same run.
  if (new URLSearchParams(location.search).has("seed")) demo.loop.pause();
  createRoot(element("interface", HTMLElement)).render(
    <StrictMode>
      <WorldProvider world={demo.scene.world}>
        <Hud demo={demo} />
        <Menus demo={demo} notice={notice} />
      </WorldProvider>
    </StrictMode>,
  );
  demo.loop.start();
}

const stage = element("stage", HTMLElement);
openPage("Swarm", stage, start);
