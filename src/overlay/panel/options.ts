import { checkChoice, checkOptions, refuse, refuseForeign } from "../../base/arguments.js";
import { fail } from "../../base/errors.js";
import { internalsAs } from "../../base/internals.js";
import { coreOf, type World } from "../../world/world.js";
import { History } from "../recorder/history.js";
import { Recorder } from "../recorder/recorder.js";
import { FRAMES_SHOWN } from "./views/timeline.js";

/** The options of `mountOverlay`. */
export interface OverlayOptions {
  /**
   * A positioned element, in a corner of which the overlay sits. By default it sits in the window.
   */
  readonly parent?: Element | undefined;
  /**
   * The `key` or `code` that opens and closes the overlay: "F2" by default, and `null` for none.
   */
  readonly toggleKey?: string | null | undefined;
  /**
   * Whether it starts open, which is the default. While closed it is a small button, and still
   * records.
   */
  readonly open?: boolean | undefined;
  /** The corner that it sits in: "top-left" by default. */
  readonly corner?: "top-left" | "top-right" | "bottom-left" | "bottom-right" | undefined;
  /** The milliseconds that a frame may take: 1000 / 60 by default. */
  readonly frameBudget?: number | undefined;
  /**
   * A recorder of this world, to show in place of the overlay's own. You must end its frames and
   * close it.
   */
  readonly recorder?: Recorder | undefined;
}

/** The options, with the defaults filled in. */
export type Settings = {
  readonly [Name in keyof OverlayOptions]-?: Exclude<OverlayOptions[Name], undefined>;
};

const NAMES = ["parent", "toggleKey", "open", "corner", "frameBudget", "recorder"];
const CORNERS = ["top-left", "top-right", "bottom-left", "bottom-right"];

/** Checks the options of `mountOverlay`, and fills in the defaults, a new recorder among them. */
export function settingsOf(world: World, options: OverlayOptions): Settings {
  const core = coreOf(world);
  checkOptions("mountOverlay", options, NAMES);
  if (typeof document === "undefined") {
    fail("INVALID_ARGUMENT", "mountOverlay needs a page. In Node or a worker, use a Recorder.");
  }
  const { parent = document.body, toggleKey = "F2", open = true, corner = "top-left" } = options;
  const { frameBudget = 1000 / 60 } = options;
  const option = (name: string): string => `The ${name} option of mountOverlay`;
  if (!(parent instanceof Element)) refuse(option("parent"), "an element of this page", parent);
  if (toggleKey !== null && (typeof toggleKey !== "string" || toggleKey === "")) {
    refuse(option("toggleKey"), 'a key such as "F2", or null', toggleKey);
  }
  if (typeof open !== "boolean") refuse(option("open"), "true or false", open);
  checkChoice(option("corner"), corner, CORNERS);
  if (!Number.isFinite(frameBudget) || frameBudget <= 0) {
    refuse(option("frameBudget"), "a number of milliseconds above 0", frameBudget);
  }
  // A recorder subscribes to the world, so it is made only once the other options have passed.
  const { recorder = new Recorder(world, { capacity: FRAMES_SHOWN, frameBy: "manual" }) } = options;
  const history = internalsAs(recorder, History);
  if (history === undefined) refuse(option("recorder"), "a Recorder", recorder);
  if (history.core !== core) refuseForeign("this recorder");
  return { parent, toggleKey, open, corner, frameBudget, recorder };
}
