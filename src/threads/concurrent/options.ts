/** Turns a container's options, or its description, into the parts that it is built from. */
import {
  checkChoice,
  checkFunction,
  checkOptions,
  checkRange,
  refuse,
} from "../../base/arguments.js";
import type { Core } from "../../world/core.js";
import { coreOf, type World } from "../../world/world.js";
import { attachedContents, attachTo, contentsOf, SharedBuffers } from "../description.js";
import { checkTimeout } from "../sleep.js";
import { BACKOFFS, type Backoff } from "./contention.js";
import type { Domain } from "./reclamation/guard.js";
import { Epochs, reclaimerFor, type Reclaimer } from "./reclamation/reclaimers.js";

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

interface ResolvedOptions extends AttachOptions {
  readonly settings: {
    readonly capacity: number;
    readonly backoff: Backoff;
    readonly counters: boolean;
    readonly timeout: number;
  };
  /** The world whose entities are its elements. Only the thread that made the container has it. */
  readonly core: Core | undefined;
  /** The capacity of the world whose entities are its elements, or 0. */
  readonly entities: number;
  readonly reclaimer: Reclaimer;
  readonly buffers: SharedBuffers;
}

/** Says which options a kind of container takes. */
export interface OptionRules {
  /** The name of its class. */
  readonly kind: string;
  /** The names of its own options, which must be plain data, because descriptions carry them. */
  readonly options: readonly string[];
  /** Whether it makes its elements itself, as a map does its rows. Then it has no option `world`. */
  readonly ownsElements?: boolean;
}

/** Checks the options that all containers share, and fills in their defaults. */
export function resolveOptions(
  { kind, options: own, ownsElements }: OptionRules,
  options: ConcurrentOptions,
): ResolvedOptions {
  const plain = [...SETTINGS, ...own];
  checkOptions(kind, options, [
    ...plain,
    "reclaimer",
    "dispose",
    ...(ownsElements ? [] : ["world"]),
  ]);
  const { capacity, dispose, backoff = "exponential", counters = false, timeout = 2000 } = options;
  checkRange("capacity", capacity, 1, 2 ** 24);
  checkChoice("backoff", backoff, BACKOFFS);
  checkTimeout(timeout);
  if (typeof counters !== "boolean") refuse("counters", "true or false", counters);
  if (dispose !== undefined) checkFunction("dispose", dispose);
  const given = Object.entries(options).filter(([name]) => plain.includes(name));
  const core = options.world === undefined ? undefined : coreOf(options.world);
  const contents = attachedContents(options) as SetContents | undefined;
  return {
    core,
    entities: core?.capacity ?? contents?.entities ?? 0,
    settings: { ...Object.fromEntries(given), capacity, backoff, counters, timeout },
    dispose,
    reclaimer: options.reclaimer ?? new Epochs(),
    buffers: new SharedBuffers(contents?.buffers),
  };
}
