import type { World } from "hookwork";
import { mountOverlay, type OverlayOptions } from "hookwork/overlay";
import { onTestFinished, vi } from "vitest";

/** Mounts an overlay on animation frames that the test gives out. */
export function mount(world: World, options: OverlayOptions = {}) {
  const requests = new Map<number, FrameRequestCallback>();
  let [ids, now] = [0, 0];
  vi.stubGlobal("requestAnimationFrame", (call) => (requests.set(++ids, call), ids));
  vi.stubGlobal("cancelAnimationFrame", (id) => requests.delete(id));
  onTestFinished(() => void vi.unstubAllGlobals());
  const unmount = mountOverlay(world, options);
  onTestFinished(unmount);
  const root = document.querySelector("hookwork-overlay")!.shadowRoot!;
  const shown = (selector: string) =>
    [...root.querySelectorAll<HTMLInputElement>(selector)].filter((e) => !e.closest("[hidden]"));

  /** Frames of 20 ms. By default there are enough for a refresh. */
  function frames(count = 14, game = () => {}) {
    for (let i = 0; i < count; i++) {
      game();
      now += 20;
      for (const [id, call] of [...requests]) if (requests.delete(id)) call(now);
    }
  }

  const labelled = (label: string) =>
    shown("[aria-label]").find((element) => element.getAttribute("aria-label") === label)!;

  function type(label: string, text: string) {
    const input = labelled(label);
    input.focus();
    input.value = text;
    input.dispatchEvent(new Event("input", { bubbles: true }));
    return input;
  }

  return {
    root,
    requests,
    unmount,
    shown,
    frames,
    labelled,
    type,
    enter: (label: string, text: string) => press(type(label, text), "Enter"),
    texts: (selector: string) => shown(selector).map((element) => element.textContent),
    click: (text: string) =>
      shown("button")
        .find((b) => b.textContent === text)!
        .click(),
    cells: (selector: string) =>
      shown(selector).map((row) => [...row.children].map((cell) => cell.textContent)),
  };
}

export function press(target: EventTarget, key: string, init = {}, type = "keydown") {
  const flags = { bubbles: true, composed: true, cancelable: true };
  const event = new KeyboardEvent(type, { key, code: key, ...flags, ...init });
  target.dispatchEvent(event);
  return event;
}
