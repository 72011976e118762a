/** Turns a container's options, or its description, into the settings that it is built from. */
import {
  checkChoice,
  checkFunction,
  checkOptions,
  checkRange,
  refuse,
} from "../../base/arguments.js";
import type { World } from "../../world/world.js";
import { attachTo, contentsOf } from "../description.js";
import { checkTimeout } from "../sleep.js";
import { BACKOFFS, type Backoff } from "./contention.js";
import type { Domain } from "./reclamation/guard.js";
import { reclaimerFor, type Reclaimer } from "./reclamation/reclaimers.js";

/** The options of `attach`: what a description cannot carry. */
export interface AttachOptions {
  /** Runs once for each element that is removed, when no one holds it, in any attached thread. */
  readonly dispose?: ((element: number) => void) | undefined;
}

/** The options that every lock-free container takes. */
export interface ConcurrentOptions extends AttachOptions {
  /** How many elements are sure to fit. A few more may. */
  readonly capacity: number;
  /** Makes the elements entities of this world, which leave when they are destroyed. */
  readonly world?: World | undefined;
  /** By default, an `Epochs` of its own. */
  readonly reclaimer?: Reclaimer | undefined;
  /** What to do after losing a race. "exponential" by default. */
  readonly backoff?: Backoff | undefined;
  /** Whether to keep `counters`. */
  readonly counters?: boolean | undefined;
  /** How many milliseconds to wait for nodes that other threads hold back. 2,000 by default. */
  readonly timeout?: number | undefined;
}

/** What a container's description holds. A change to it needs a new `VERSION` of descriptions. */
export interface SetContents {
  readonly settings: ConcurrentOptions;
  readonly hasDisposer: boolean;
  /** The capacity of the world whose entities are its elements, or 0. */
  readonly entities: number;
  /** The domain of its reclaimer. The name is part of the format of version 1. */
  readonly scheme: Domain;
  readonly buffers: ArrayBufferLike[];
}

/** The options that are plain data, and so travel in a description. */
const SETTINGS = ["capacity", "backoff", "counters", "timeout"];

/** Checks the arguments of `attach`, and returns options that make a constructor attach. */
export function optionsToAttach(
  kind: string,
  description: unknown,
  options: AttachOptions = {},
): ConcurrentOptions {
  const contents = contentsOf(kind, description) as SetContents;
  const { settings, hasDisposer, scheme } = contents;
  checkOptions(`${kind}.attach`, options, ["dispose"]);
  const { dispose } = options;
  if (hasDisposer !== (dispose !== undefined)) {
    const expected = hasDisposer ? "given, as it was" : "left out, as it was";
    refuse("dispose", `${expected} when this ${kind} was made`, dispose);
  }
  return attachTo(contents, { ...settings, dispose, reclaimer: reclaimerFor(scheme) });
}

/** The options that are plain data, with their defaults filled in. */
interface Settings {
  readonly capacity: number;
  readonly backoff: Backoff;
  readonly counters: boolean;
  readonly timeout: number;
}

/**
 * Checks the options that all containers share. `own` names the further options of this kind, which
 * must be plain data, because descriptions carry them.
 */
export function settingsOf(
  kind: string,
  options: ConcurrentOptions,
  own: readonly string[],
  takesWorld: boolean,
): Settings {
  const plain = [...SETTINGS, ...own];
  checkOptions(kind, options, [...plain, "reclaimer", "dispose", ...(takesWorld ? ["world"] : [])]);
  const { capacity, dispose, backoff = "exponential", counters = false, timeout = 2000 } = options;
  checkRange("capacity", capacity, 1, 2 ** 24);
  checkChoice("backoff", backoff, BACKOFFS);
  checkTimeout(timeout);
  if (typeof counters !== "boolean") refuse("counters", "true or false", counters);
  if (dispose !== undefined) checkFunction("dispose", dispose);
  const given = Object.entries(options).filter(([name]) => plain.includes(name));
  return { ...Object.fromEntries(given), capacity, backoff, counters, timeout };
}
