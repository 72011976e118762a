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

/** Takes over the pin on `node`. */
export let hold: (pool: NodePool, node: number, holder?: Holder) => Holder;

class Holder implements Extracted {
  key = 0;
  element = 0;
  #pool: NodePool | undefined;
  #node = 0;

  static {
    hold = (pool, node, holder = new Holder()) => {
      holder.key = pool.key(node);
      holder.element = pool.element(node);
      holder.#pool = pool;
      holder.#node = node;
      return holder;
    };
  }

  release(): void {
    const pool = this.#pool;
    this.#pool = undefined;
    pool?.unpin(this.#node);
  }
}

/** Checks an object that is to be reused, and releases what it still holds. */
export function vacate(reused: Extracted | undefined): Holder | undefined {
  if (reused === undefined) return undefined;
  if (!(reused instanceof Holder)) refuse("The object to reuse", "from an extract", reused);
  reused.release();
  return reused;
}
