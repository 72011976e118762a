import { NONE, type Entity } from "hookwork";
import { element, setText } from "../../shared/dom.js";
import type { Game } from "../simulation/game.js";
import { hookOf, STRUCTURES } from "../simulation/links.js";
import type { Scene } from "../simulation/scene.js";
import type { Panel } from "./panel.js";

/** Spells out the lit entity's links in the corner of each panel. */
export function showHooks(scene: Scene, lit: Entity): void {
  const nameOf = (e: Entity): string => (e === NONE ? "none" : `${scene.Token.key[e]}`);
  for (const structure of STRUCTURES) {
    const links = scene[structure].has(lit) ? Object.entries(hookOf(scene, structure, lit)) : [];
    const parts = links.flatMap(([name, e]) => {
      const value = document.createElement("b");
      value.textContent = nameOf(e);
      return [` ${name} `, value];
    });
    element(`${structure}-hook`, HTMLElement).replaceChildren(...parts);
  }
  setText(element("lit", HTMLElement), lit === NONE ? "" : `Entity with key ${nameOf(lit)}`);
}

/** Shows the call that was just made, and what it did to each structure. */
export function showOutcome(call: string, outcome: string, panels: readonly Panel[]): void {
  const counts = panels.map(({ structure, fresh }) => `${fresh.length} in the ${structure}`);
  setText(element("call", HTMLElement), call);
  setText(element("outcome", HTMLElement), outcome);
  setText(element("news", HTMLElement), `New links: ${counts.join(", ")}.`);
}

/** Not `disabled`, which would take the focus from a button as it is pressed. */
export function showChoices({ canSpawn, canUndo }: Game): void {
  element("spawn", HTMLElement).ariaDisabled = String(!canSpawn);
  element("undo", HTMLElement).ariaDisabled = String(!canUndo);
}
