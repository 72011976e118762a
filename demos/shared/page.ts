import { isWebGLSupported } from "pixi.js";
import { createNav, type DemoName } from "./nav.js";

const ADVICE = "Turn on hardware acceleration in your browser's settings, or try another browser.";

/** Links to the other demos from `header`, and starts this one, or says why it cannot. */
export function openPage(name: DemoName, header: HTMLElement, start: () => Promise<void>): void {
  if (isWebGLSupported()) {
    header.append(createNav(name));
    void start();
    return;
  }
  const alert = Object.assign(document.createElement("div"), { id: "no-webgl", role: "alert" });
  alert.appendChild(document.createElement("h2")).textContent = "This page needs WebGL";
  alert.appendChild(document.createElement("p")).textContent = ADVICE;
  document.body.replaceChildren(createNav(name), alert);
}
