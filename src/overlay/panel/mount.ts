import { coreOf, type World } from "../../world/world.js";
import { Recorder } from "../recorder/recorder.js";
import { settingsOf, type OverlayOptions } from "./options.js";
import { Shell } from "./shell.js";
import { FRAMES_SHOWN } from "./views/timeline.js";

/**
 * Shows a profiler and an inspector for `world` over the page, whatever the game draws with.
 * Returns a function that removes every trace of it, and may be called any number of times.
 * @throws {HookworkError} `INVALID_ARGUMENT` where there is no page, or `WRONG_WORLD` for a
 * recorder of another world.
 */
export function mountOverlay(world: World, options: OverlayOptions = {}): () => void {
  coreOf(world);
  const settings = settingsOf(world, options);
  const recorder =
    settings.recorder ?? new Recorder(world, { capacity: FRAMES_SHOWN, frameBy: "manual" });
  const own = recorder === settings.recorder ? undefined : recorder;
  const mounted = new AbortController();
  const shell = new Shell(world, recorder, settings, mounted.signal);
  /** Whether the recorder is paused for a hidden tab, and not by the user. */
  let isSuspended = false;

  function onFrame(now: number): void {
    request = requestAnimationFrame(onFrame);
    own?.endFrame();
    shell.onFrame(now);
  }

  /** A hidden tab has no animation frames, so its time and its steps would make one huge frame. */
  function followVisibility(): void {
    shell.restartCount();
    if (own === undefined || (own.isPaused && !isSuspended)) return;
    isSuspended = document.hidden;
    if (isSuspended) own.pause();
    else own.resume();
  }

  let request = requestAnimationFrame(onFrame);
  document.addEventListener("visibilitychange", followVisibility, { signal: mounted.signal });
  followVisibility();
  settings.parent.append(shell.host);
  if (settings.open) shell.toggle(false);

  return () => {
    cancelAnimationFrame(request);
    mounted.abort();
    own?.close();
    shell.host.remove();
  };
}
