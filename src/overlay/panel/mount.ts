import type { World } from "../../world/world.js";
import type { Recorder } from "../recorder/recorder.js";
import { containInput, onToggleKey, releaseFocus } from "./input.js";
import { settingsOf, type OverlayOptions, type Settings } from "./options.js";
import { Panel } from "./panel.js";
import { STYLES } from "./styles.js";
import { button, create, focusedInTreeOf, setAttributes, setShown } from "./widgets/dom.js";

/**
 * Shows a profiler and an inspector for `world` over the page, whatever the game draws with.
 * Returns a function that removes every trace of it, and may be called any number of times.
 * @throws {HookworkError} `INVALID_ARGUMENT` where there is no page, or `WRONG_WORLD` for a
 * recorder of another world.
 */
export function mountOverlay(world: World, options: OverlayOptions = {}): () => void {
  const settings = settingsOf(world, options);
  const ownRecorder = options.recorder === undefined ? settings.recorder : undefined;
  const overlay = new Overlay(world, settings, ownRecorder);
  return () => overlay.unmount();
}

/** The least time between two refreshes, in milliseconds. */
const REFRESH_INTERVAL = 250;

/**
 * The overlay's element in the page. Its shadow root shows either the panel or the button that
 * opens the panel. While the panel is open, this refreshes it a few times a second.
 */
class Overlay {
  private readonly host = document.createElement("hookwork-overlay");
  private readonly root = this.host.attachShadow({ mode: "open" });
  private readonly openButton = button("", () => this.toggle(false), "opener");
  private readonly panel: Panel;
  /**
   * The animation frame's timestamp at the latest refresh. It is set to NaN to measure the frame
   * rate afresh, after a time in which the panel was closed or the tab hidden.
   */
  private refreshedAt = NaN;
  /** How many animation frames there have been since then. */
  private frames = 0;
  private frameRequest: number;
  /** Whether the recorder was paused because the browser tab is hidden, and not by the user. */
  private isSuspended = false;
  /** Aborting it removes the listeners from the window and the document. */
  private readonly mounted = new AbortController();

  /**
   * `ownRecorder` is set if the overlay made its recorder, and so must end its frames and close it.
   */
  constructor(
    world: World,
    settings: Settings,
    private readonly ownRecorder: Recorder | undefined,
  ) {
    const { root, openButton } = this;
    const { parent, toggleKey, corner } = settings;
    const { signal } = this.mounted;
    const closeButton = button("×", () => this.toggle(false), "close");
    const keyHint = toggleKey === null ? "" : ` (${toggleKey})`;
    const label = (element: HTMLElement, text: string): unknown =>
      setAttributes(element, { "aria-label": text, title: text + keyHint });
    label(openButton, "Open the profiler");
    label(closeButton, "Close the profiler");
    openButton.append(create("i"), create("i"), create("i"));
    this.panel = new Panel(world, settings, closeButton);
    setShown(this.panel.element, false);

    // A content security policy may forbid a style element, but not a constructed style sheet.
    const styleSheet = new CSSStyleSheet();
    styleSheet.replaceSync(STYLES);
    root.adoptedStyleSheets = [styleSheet];
    const className = parent === document.body ? "overlay" : "overlay inside";
    const box = create("div", className, openButton, this.panel.element);
    root.append(setAttributes(box, { "data-corner": corner, lang: "en", translate: "no" }));
    containInput(root, signal);
    if (toggleKey !== null) onToggleKey(root, toggleKey, (focus) => this.toggle(focus), signal);

    this.frameRequest = requestAnimationFrame(this.onFrame);
    document.addEventListener("visibilitychange", () => this.followVisibility(), { signal });
    this.followVisibility();
    parent.append(this.host);
    if (settings.open) this.toggle(false);
  }

  unmount(): void {
    cancelAnimationFrame(this.frameRequest);
    this.mounted.abort();
    this.ownRecorder?.close();
    this.host.remove();
  }

  private readonly onFrame = (now: number): void => {
    this.frameRequest = requestAnimationFrame(this.onFrame);
    this.ownRecorder?.endFrame();
    if (this.panel.element.hidden) return;
    const elapsed = now - this.refreshedAt;
    this.frames++;
    if (elapsed < REFRESH_INTERVAL) return;
    const rate = (1000 * this.frames) / elapsed;
    this.refreshedAt = now;
    this.frames = 0;
    if (!Number.isNaN(rate)) this.panel.refresh(rate);
  };

  /**
   * Pauses the recorder while the browser tab is hidden. There are no animation frames then, so all
   * of that time and all of its steps would be recorded as one huge frame.
   */
  private followVisibility(): void {
    const { ownRecorder } = this;
    this.refreshedAt = NaN;
    if (ownRecorder === undefined || (ownRecorder.isPaused && !this.isSuspended)) return;
    this.isSuspended = document.hidden;
    if (this.isSuspended) ownRecorder.pause();
    else ownRecorder.resume();
  }

  /**
   * Opens or closes the panel. So that the game keeps the keyboard, the panel takes the focus only
   * if the overlay had it already, or if `wantsFocus` is set. With `wantsFocus`, an open panel that
   * lacks the focus takes it and stays open.
   */
  private toggle(wantsFocus: boolean): void {
    const { panel, openButton, root } = this;
    const hadFocus = focusedInTreeOf(root) !== undefined;
    const opens = panel.element.hidden === true || (wantsFocus && !hadFocus);
    releaseFocus(root);
    setShown(panel.element, opens);
    setShown(openButton, !opens);
    this.host.toggleAttribute("open", opens);
    if (!opens) return;
    this.refreshedAt = NaN;
    panel.refresh(undefined);
    if (hadFocus || wantsFocus) panel.tabs.focus();
  }
}
