import { refuse } from "../../base/arguments.js";
import type { NodePool } from "./reclamation/node-pool.js";

/** An element that is out of its container, and is not disposed of until it is released. */
export interface Extracted {
  /** The key that it was under. */
  readonly key: number;
  /** The element or, from a map, the row. */
  readonly element: number;
  /** Lets the element be disposed of. A second call does nothing. */
  release(): void;
}

/** Returns a result of `extract` that takes over the caller's pin on `node`. */
export let toExtracted: (pool: NodePool, node: number, recycled?: PinnedElement) => PinnedElement;

/** The result of an `extract`, which keeps the removed node pinned until it is released. */
class PinnedElement implements Extracted {
  key = 0;
  element = 0;
  #pool: NodePool | undefined;
  #node = 0;

  // One may be made for each call, so `hide` would be too slow. Users could reach a static method.
  static {
    toExtracted = (pool, node, result = new PinnedElement()) => {
      result.key = pool.key(node);
      result.element = pool.element(node);
      result.#pool = pool;
      result.#node = node;
      return result;
    };
  }

  release(): void {
    const pool = this.#pool;
    this.#pool = undefined;
    pool?.unpin(this.#node);
  }
}

/** Checks an earlier result that the user wants reused, and releases what it still holds. */
export function recycleExtracted(reused: Extracted | undefined): PinnedElement | undefined {
  if (reused === undefined) return undefined;
  if (!(reused instanceof PinnedElement)) refuse("The object to reuse", "from an extract", reused);
  reused.release();
  return reused;
}
