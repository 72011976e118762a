/** What each lock-free algorithm implements, and what it is given to work with. */
import type { SharedBuffers } from "../description.js";
import type { Contention } from "./contention.js";
import type { Guard } from "./reclamation/guard.js";
import type { NodePool, PoolLayout } from "./reclamation/node-pool.js";

/** How to search by something that is not a key. */
export interface Matcher<Probe> {
  /** 0 for a match; negative if the probe belongs before `key`, and positive if after. */
  readonly compare: (probe: Probe, key: number, element: number) => number;
  /** The key whose bucket to search. Hash tables need it. */
  readonly keyOf?: ((probe: Probe) => number) | undefined;
}

/** What `insert` returns if the key was free. */
export const INSERTED = 0;
/** A pool ran out of nodes, and nothing has changed. The caller reclaims some, and tries again. */
export const FULL = -1;

/**
 * The algorithm behind a container. Every method but `check` is called with valid arguments, inside
 * a section of the `Guard`. A node that it returns belongs to `pool` and is still protected, and 0
 * means none. The structure retires each node that it unlinks.
 */
export interface ConcurrentStructure {
  /** The pool of the nodes that hold elements. */
  readonly pool: NodePool;
  /** Whether `findWith` needs `keyOf`. */
  readonly isHashed: boolean;
  /**
   * Returns `INSERTED`, `FULL`, or the node that had the key. With `replace`, a new node has
   * atomically taken that node's place, unless that node holds `element` already.
   */
  insert(key: number, element: number, replace: boolean): number;
  find(key: number): number;
  /**
   * `key` is what the matcher's `keyOf` gave, or 0. Its `compare` may throw, or use the container.
   */
  findWith<Probe>(probe: Probe, matcher: Matcher<Probe>, key: number): number;
  /** Removes and returns the node with `key`. Unless `element` is 0, the node must hold it. */
  remove(key: number, element: number): number;
  /**
   * The node that follows `after`, or the first if that is 0. `after` is pinned, but may have been
   * removed.
   */
  next(after: number): number;
  /** Verifies the invariants while no one is changing anything, and counts the elements. */
  check(): number;
}

/** A call of a structure that returns a node. Make each once, so that calls allocate nothing. */
export type Operation<Built, A = number, B = number> = (structure: Built, a: A, b: B) => number;

export const find: Operation<ConcurrentStructure> = (structure, key) => structure.find(key);
export const remove: Operation<ConcurrentStructure> = (structure, key, e) =>
  structure.remove(key, e);

/**
 * What a structure is built with. It must ask for the same buffers and pools, in the same order, in
 * every thread, because a thread that attaches is handed the creator's buffers in that order. It
 * initializes shared words only if `buffers.isNew`.
 */
export interface StructureContext {
  /** The name of the container's class. */
  readonly kind: string;
  readonly capacity: number;
  /** The container's option `timeout`, in milliseconds. */
  readonly timeout: number;
  /** The container's `size`, which does not count the change that is under way. */
  readonly size: number;
  readonly buffers: SharedBuffers;
  readonly guard: Guard;
  readonly contention: Contention;
  /** Makes a pool whose elements go to the user's disposer. */
  elementPool(layout: PoolLayout): NodePool;
  /** Makes a pool with no disposer, for inner nodes and descriptors. */
  createPool(layout: PoolLayout): NodePool;
}
