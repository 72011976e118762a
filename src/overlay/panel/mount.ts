import { coreOf, type World } from "../../world/world.js";
import { Recorder } from "../recorder/recorder.js";
import { containInput, onToggleKey, releaseFocus } from "./input.js";
import { settingsOf, type OverlayOptions, type Settings } from "./options.js";
import { Panel } from "./panel.js";
import { STYLES } from "./styles.js";
import { FRAMES_SHOWN } from "./views/timeline.js";
import { button, create, focusedInTreeOf, setAttributes, setShown } from "./widgets/dom.js";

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
  const overlay = new Overlay(world, recorder, settings, mounted.signal);
  /** Whether the recorder is paused for a hidden tab, and not by the user. */
  let isSuspended = false;

  function onFrame(now: number): void {
    request = requestAnimationFrame(onFrame);
    own?.endFrame();
    overlay.onFrame(now);
  }

  /** A hidden tab has no animation frames, so its time and its steps would make one huge frame. */
  function followVisibility(): void {
    overlay.restartFrameCount();
    if (own === undefined || (own.isPaused && !isSuspended)) return;
    isSuspended = document.hidden;
    if (isSuspended) own.pause();
    else own.resume();
  }

  let request = requestAnimationFrame(onFrame);
  document.addEventListener("visibilitychange", followVisibility, { signal: mounted.signal });
  followVisibility();
  settings.parent.append(overlay.host);
  if (settings.open) overlay.toggle(false);

  return () => {
    cancelAnimationFrame(request);
    mounted.abort();
    own?.close();
    overlay.host.remove();
  };
}

/** The least time between two refreshes, in milliseconds. */
const REFRESH_INTERVAL = 250;

/** The overlay's place in the page. It is open or closed, and refreshes the panel while open. */
export class Overlay {
  readonly host = document.createElement("hookwork-overlay");
  private readonly root = this.host.attachShadow({ mode: "open" });
  private readonly opener = button("", () => this.toggle(false), "opener");
  private readonly panel: Panel;
  /** When the latest refresh was, by the animation clock, and the frames since. */
  private refreshedAt = NaN;
  private frames = 0;

  constructor(world: World, recorder: Recorder, settings: Settings, signal: AbortSignal) {
    const { root, opener } = this;
    const { parent, toggleKey, corner } = settings;
    const closer = button("×", () => this.toggle(false), "close");
    const label = (element: HTMLElement, text: string): unknown =>
      setAttributes(element, {
        "aria-label": text,
        title: toggleKey ? `${text} (${toggleKey})` : text,
      });
    label(opener, "Open the profiler");
    label(closer, "Close the profiler");
    opener.append(create("i"), create("i"), create("i"));
    this.panel = new Panel(world, recorder, settings.frameBudget, closer);
    setShown(this.panel.element, false);

    // A content security policy forbids a style element, but not a constructed sheet.
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(STYLES);
    root.adoptedStyleSheets = [sheet];
    const box = create(
      "div",
      parent === document.body ? "overlay" : "overlay inside",
      opener,
      this.panel.element,
    );
    root.append(setAttributes(box, { "data-corner": corner, lang: "en", translate: "no" }));
    containInput(root, signal);
    if (toggleKey !== null) onToggleKey(root, toggleKey, (focus) => this.toggle(focus), signal);
  }

  /** Call on each animation frame. */
  onFrame(now: number): void {
    if (this.panel.element.hidden) return;
    const elapsed = now - this.refreshedAt;
    this.frames++;
    if (elapsed < REFRESH_INTERVAL) return;
    const rate = (1000 * this.frames) / elapsed;
    this.refreshedAt = now;
    this.frames = 0;
    if (!Number.isNaN(rate)) this.panel.refresh(rate);
  }

  /** Starts to count frames anew, after a time in which there were none to count. */
  restartFrameCount(): void {
    this.refreshedAt = NaN;
  }

  /** The focus moves only if it is here already, or is asked for: the game keeps its keys. */
  toggle(wantsFocus: boolean): void {
    const { panel, opener, root } = this;
    const hadFocus = focusedInTreeOf(root) !== undefined;
    const opens = panel.element.hidden === true || (wantsFocus && !hadFocus);
    releaseFocus(root);
    setShown(panel.element, opens);
    setShown(opener, !opens);
    this.host.toggleAttribute("open", opens);
    if (!opens) return;
    this.restartFrameCount();
    panel.refresh(undefined);
    if (hadFocus || wantsFocus) panel.tabs.focus();
  }
}
