import { element, onClick, setText } from "../../shared/dom.js";
import { openPage } from "../../shared/page.js";
import { Screen } from "../../shared/screen.js";
import { readSettings, SEED, type Setting } from "../../shared/settings.js";
import { plantDesync } from "../simulation/game.js";
import { Demo } from "./demo.js";
import { Seats } from "./seats.js";

declare global {
  interface Window {
    /** For the browser's console, and the tests: try `duelDemo.duel.sides[0].peer.packet()`. */
    duelDemo: Demo;
  }
}

/** What the URL may say, as in `?delay=200&bots=2`. */
const SETTINGS = {
  seed: SEED,
  speed: { least: 1, most: 20, fallback: 1 },
  bots: { least: 0, most: 2, fallback: 1 },
  delay: { least: 0, most: 400, fallback: 100 },
  loss: { least: 0, most: 100, fallback: 10 },
};

function bindSlider(id: "delay" | "loss", first: number, use: (value: number) => string): void {
  const slider = element(id, HTMLInputElement);
  const { least, most }: Setting = SETTINGS[id];
  Object.assign(slider, { min: least, max: most, value: first });
  function update(): void {
    slider.ariaValueText = use(slider.valueAsNumber);
    setText(element(`${id}-value`, HTMLElement), slider.ariaValueText);
  }
  slider.addEventListener("input", update);
  update();
}

async function start(): Promise<void> {
  const { seed, speed, bots, delay, loss, notice } = readSettings(location.search, SETTINGS);
  setText(element("notice-text", HTMLElement), notice);
  const conditions = { delay: 0, loss: 0 };
  bindSlider("delay", delay, (milliseconds) => {
    conditions.delay = milliseconds;
    return `${milliseconds} ms`;
  });
  bindSlider("loss", loss, (percent) => {
    conditions.loss = percent / 100;
    return `${percent}%`;
  });

  const screen = await Screen.create(element("stage", HTMLElement), { antialias: true });
  const seats = new Seats([bots > 1, bots > 0]);
  const intro = element("intro", HTMLElement);
  const desync = element("desync", HTMLButtonElement);
  // Bots play behind the instructions, until the first game.
  let hasBegun = false;
  window.duelDemo = new Demo(screen, { seed, speed, conditions });

  function restart(): void {
    window.duelDemo = new Demo(screen, { seed, speed, conditions, seats }, window.duelDemo);
    hasBegun = intro.hidden = true;
    desync.disabled = false;
  }

  onClick("restart", restart);
  onClick("play", () => {
    if (!hasBegun) restart();
    intro.hidden = true;
    window.duelDemo.loop.resume();
  });
  onClick("help", () => {
    if (hasBegun) window.duelDemo.loop.pause();
    intro.hidden = false;
    element("play", HTMLElement).focus();
  });
  onClick("desync", () => {
    plantDesync(window.duelDemo.duel.sides[1].scene);
    desync.disabled = true;
  });
  // A control that kept the focus after a click would take Space and the arrows from the game.
  for (const id of ["board", "controls"]) {
    element(id, HTMLElement).addEventListener("click", ({ target, detail }) => {
      if (target instanceof HTMLElement && (detail > 0 || target.id === "restart")) target.blur();
    });
  }
  element("play", HTMLElement).focus();
}

openPage("Duel", element("top", HTMLElement), start);
