/** What an algorithm implements, and what it is given. */
import type { SharedBuffers } from "../description.js";
import type { Contention } from "./contention.js";
import type { Guard } from "./reclamation/guard.js";
import type { NodePool, PoolLayout } from "./reclamation/node-pool.js";
import type { ConcurrentOptions } from "./options.js";

/** How to search by something that is not a key. */
export interface Matcher<Probe> {
  /** 0 for a match; negative if the probe belongs before `key`, and positive if after. */
  readonly compare: (probe: Probe, key: number, element: number) => number;
  /** The key whose bucket to search. Hash tables need it. */
  readonly keyOf?: ((probe: Probe) => number) | undefined;
}

export const INSERTED = 0;
/** A pool ran out, and nothing has changed. The caller reclaims, and tries again. */
export const FULL = -1;

/**
 * Every method but `check` is called in a section of the guard, with valid arguments. A node that
 * it returns is one of `pool`, and is still protected; 0 means none. It retires what it unlinks.
 */
export interface ConcurrentStructure {
  /** The pool of the nodes that hold elements. */
  readonly pool: NodePool;
  /**
   * Returns `INSERTED`, `FULL`, or the node that had the key. With `replace`, a new node has taken
   * that one's place in one step, unless it holds `element` already.
   */
  insert(key: number, element: number, replace: boolean): number;
  find(key: number): number;
  /** `key` is what `keyOf` gave, or 0. `compare` may throw, or use the container. */
  findWith<Probe>(probe: Probe, matcher: Matcher<Probe>, key: number): number;
  /** Removes the node with `key`, if it holds `element` or that is 0. */
  remove(key: number, element: number): number;
  /** The node that follows `after`, which is pinned but may have been removed; for 0, the first. */
  next(after: number): number;
  /** Verifies the invariants while no one is changing anything, and counts the elements. */
  check(): number;
}

/** A structure must ask for the same memory and pools, in the same order, in every thread. */
export interface StructureContext {
  readonly capacity: number;
  readonly timeout: number;
  /** The container's `size`, which does not count the change that is under way. */
  readonly size: () => number;
  readonly memory: SharedBuffers;
  readonly guard: Guard;
  readonly contention: Contention;
  /** Makes a pool whose elements go to the user's disposer. */
  elementPool(shape: PoolLayout): NodePool;
  /** Makes a pool with no disposer, for inner nodes and descriptors. */
  innerPool(shape: PoolLayout): NodePool;
}

export interface Algorithm<
  Kind extends string,
  Built extends ConcurrentStructure = ConcurrentStructure,
> {
  readonly kind: Kind;
  /** The names of its own options, which must be plain data: descriptions carry them. */
  readonly options: readonly string[];
  /** Whether `findWith` needs `keyOf`. */
  readonly isHashed: boolean;
  /** Whether its elements are its own, as the rows of a map are. Then it has no option `world`. */
  readonly ownsElements?: boolean;
  /** Checks its own options, and builds. Shared words are set up only if `parts.memory.isNew`. */
  build(parts: StructureContext, options: ConcurrentOptions): Built;
}
