/** Turns options, or a description, into what a container is built from. */
import {
  checkChoice,
  checkFunction,
  checkOptions,
  checkRange,
  refuse,
} from "../../base/arguments.js";
import type { Core } from "../../world/core.js";
import { coreOf, type World } from "../../world/world.js";
import { contentsOf, SharedBuffers } from "../description.js";
import { BACKOFFS, type Backoff } from "./contention.js";
import type { Domain } from "./reclamation/guard.js";
import { checkTimeout } from "./timeout.js";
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

/** What a container's description holds. */
export interface SetContents {
  readonly settings: ConcurrentOptions;
  readonly hasDisposer: boolean;
  /** The capacity of its world, or 0. */
  readonly entities: number;
  readonly scheme: Domain;
  readonly buffers: ArrayBufferLike[];
}

const SETTINGS = ["capacity", "backoff", "counters", "timeout"];
const attached = new WeakMap<object, SetContents>();

/** Options that make a constructor attach to what is described, instead of creating. */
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
  const result = { ...settings, dispose, reclaimer: reclaimerFor(scheme) };
  attached.set(result, contents);
  return result;
}

interface ResolvedOptions extends AttachOptions {
  readonly settings: {
    readonly capacity: number;
    readonly backoff: Backoff;
    readonly counters: boolean;
    readonly timeout: number;
  };
  /** Only in the thread that made it. */
  readonly world: Core | undefined;
  readonly entities: number;
  readonly reclaimer: Reclaimer;
  readonly memory: SharedBuffers;
}

export function resolveOptions(
  kind: string,
  own: readonly string[],
  options: ConcurrentOptions,
  ownsElements = false,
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
  const world = options.world === undefined ? undefined : coreOf(options.world);
  const contents = attached.get(options);
  return {
    world,
    entities: world?.capacity ?? contents?.entities ?? 0,
    settings: { ...Object.fromEntries(given), capacity, backoff, counters, timeout },
    dispose,
    reclaimer: options.reclaimer ?? new Epochs(),
    memory: new SharedBuffers(contents?.buffers),
  };
}
