import { checkChoice, checkOptions, refuse, refuseForeign } from "../../base/arguments.js";
import { fail } from "../../base/errors.js";
import { coreOf, type World } from "../../world/world.js";
import { recordedBy, Recorder } from "../recorder/recorder.js";

/** The options of `mountOverlay`. */
export interface OverlayOptions {
  /** A positioned element in whose corner it sits. By default it sits in the window's. */
  readonly parent?: Element | undefined;
  /** The `key` or `code` that opens and closes it: "F2" by default, and `null` for none. */
  readonly toggleKey?: string | null | undefined;
  /** Whether it starts open, which it does by default. Closed, it is a small button, and records. */
  readonly open?: boolean | undefined;
  /** "top-left" by default. */
  readonly corner?: "top-left" | "top-right" | "bottom-left" | "bottom-right" | undefined;
  /** The milliseconds that a frame may take: 1000 / 60 by default. */
  readonly frameBudget?: number | undefined;
  /** A recorder of this world to show. You end its frames, and close it. */
  readonly recorder?: Recorder | undefined;
}

export type Settings = {
  readonly [Name in Exclude<keyof OverlayOptions, "recorder">]: Exclude<
    OverlayOptions[Name],
    undefined
  >;
} & { readonly recorder: Recorder | undefined };

const NAMES = ["parent", "toggleKey", "open", "corner", "frameBudget", "recorder"];
const CORNERS = ["top-left", "top-right", "bottom-left", "bottom-right"];

export function settingsOf(world: World, options: OverlayOptions): Settings {
  checkOptions("mountOverlay", options, NAMES);
  if (typeof document === "undefined") {
    fail("INVALID_ARGUMENT", "mountOverlay needs a page. In Node or a worker, use a Recorder.");
  }
  const { parent = document.body, toggleKey = "F2", open = true, corner = "top-left" } = options;
  const { frameBudget = 1000 / 60, recorder } = options;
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
  if (recorder !== undefined) checkRecorder(world, recorder);
  return { parent, toggleKey, open, corner, frameBudget, recorder };
}

function checkRecorder(world: World, recorder: Recorder): void {
  if (!(recorder instanceof Recorder))
    refuse("The recorder option of mountOverlay", "a Recorder", recorder);
  if (recordedBy(recorder) !== coreOf(world)) refuseForeign("this recorder");
}
