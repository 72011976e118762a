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
  // This throws if `world` is not a world.
  coreOf(world);
  const settings = settingsOf(world, options);
  const recorder =
    settings.recorder ?? new Recorder(world, { capacity: FRAMES_SHOWN, frameBy: "manual" });
  // The overlay ends the frames of a recorder, and closes it, only if it made that recorder.
  const ownRecorder = recorder === settings.recorder ? undefined : recorder;
  const mounted = new AbortController();
  const overlay = new Overlay(world, recorder, settings, mounted.signal);
  /** Whether the recorder was paused because the browser tab is hidden, and not by the user. */
  let isSuspended = false;

  function onFrame(now: number): void {
    request = requestAnimationFrame(onFrame);
    ownRecorder?.endFrame();
    overlay.onFrame(now);
  }

  /**
   * Pauses the recorder while the browser tab is hidden. There are no animation frames then, so all
   * of that time and all of its steps would be recorded as one huge frame.
   */
  function followVisibility(): void {
    overlay.restartFrameCount();
    if (ownRecorder === undefined || (ownRecorder.isPaused && !isSuspended)) return;
    isSuspended = document.hidden;
    if (isSuspended) ownRecorder.pause();
    else ownRecorder.resume();
  }

  let request = requestAnimationFrame(onFrame);
  document.addEventListener("visibilitychange", followVisibility, { signal: mounted.signal });
  followVisibility();
  settings.parent.append(overlay.host);
  if (settings.open) overlay.toggle(false);

  return () => {
    cancelAnimationFrame(request);
    mounted.abort();
    ownRecorder?.close();
    overlay.host.remove();
  };
}

/** The least time between two refreshes, in milliseconds. */
const REFRESH_INTERVAL = 250;

/**
 * The overlay's element in the page. Its shadow root shows either the panel or the button that
 * opens the panel. While the panel is open, this refreshes it a few times a second.
 */
class Overlay {
  readonly host = document.createElement("hookwork-overlay");
  private readonly root = this.host.attachShadow({ mode: "open" });
  private readonly openButton = button("", () => this.toggle(false), "opener");
  private readonly panel: Panel;
  /** The animation frame's timestamp at the latest refresh. */
  private refreshedAt = NaN;
  /** How many animation frames there have been since then. */
  private frames = 0;

  constructor(world: World, recorder: Recorder, settings: Settings, signal: AbortSignal) {
    const { root, openButton } = this;
    const { parent, toggleKey, corner } = settings;
    const closeButton = button("×", () => this.toggle(false), "close");
    const label = (element: HTMLElement, text: string): unknown =>
      setAttributes(element, {
        "aria-label": text,
        title: toggleKey ? `${text} (${toggleKey})` : text,
      });
    label(openButton, "Open the profiler");
    label(closeButton, "Close the profiler");
    openButton.append(create("i"), create("i"), create("i"));
    this.panel = new Panel(world, recorder, settings.frameBudget, closeButton);
    setShown(this.panel.element, false);

    // A content security policy may forbid a style element, but not a constructed style sheet.
    const styleSheet = new CSSStyleSheet();
    styleSheet.replaceSync(STYLES);
    root.adoptedStyleSheets = [styleSheet];
    const box = create(
      "div",
      parent === document.body ? "overlay" : "overlay inside",
      openButton,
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

  /** Measures the frame rate afresh, after a time in which the panel was closed or the tab hidden. */
  restartFrameCount(): void {
    this.refreshedAt = NaN;
  }

  /**
   * Opens or closes the panel. So that the game keeps the keyboard, the panel takes the focus only
   * if the overlay had it already, or if `wantsFocus` is set. With `wantsFocus`, an open panel that
   * lacks the focus takes it and stays open.
   */
  toggle(wantsFocus: boolean): void {
    const { panel, openButton, root } = this;
    const hadFocus = focusedInTreeOf(root) !== undefined;
    const opens = panel.element.hidden === true || (wantsFocus && !hadFocus);
    releaseFocus(root);
    setShown(panel.element, opens);
    setShown(openButton, !opens);
    this.host.toggleAttribute("open", opens);
    if (!opens) return;
    this.restartFrameCount();
    panel.refresh(undefined);
    if (hadFocus || wantsFocus) panel.tabs.focus();
  }
}
