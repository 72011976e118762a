import type { Description } from "../../description.js";
import { ConcurrentSet } from "../concurrent-set.js";
import { SetInternals, type Operation } from "../set-internals.js";
import { EllenStructure, KIND } from "./structure.js";
import { hold, vacate, type Extracted } from "../extracted.js";
import { optionsToAttach, type AttachOptions, type ConcurrentOptions } from "../options.js";
import type { Algorithm } from "../structure.js";

const ALGORITHM: Algorithm<typeof KIND, EllenStructure> = {
  kind: KIND,
  options: [],
  isHashed: false,
  build: (parts) => new EllenStructure(parts),
};

const removeEnd: Operation<EllenStructure, boolean, number> = (tree, isLast) =>
  tree.removeEnd(isLast);

/**
 * A search tree (Ellen, Fatourou, Ruppert and van Breugel, 2010), which `each` walks in order of
 * key. It is not balanced. An operation, or a step of a walk, costs the depth: O(log n) for keys
 * that come in random order, and O(n) for sorted ones. `findWith` costs the square of the depth.
 */
export class EllenTree extends ConcurrentSet<"EllenTree"> {
  readonly #core: SetInternals<typeof KIND, EllenStructure>;

  /** Makes an empty tree, in shared memory where there is any. */
  constructor(options: ConcurrentOptions) {
    const core = new SetInternals(ALGORITHM, options);
    super(core);
    this.#core = core;
  }

  /** The same tree, in this thread. If it has a disposer, give that again. */
  static attach(description: Description<"EllenTree">, options?: AttachOptions): EllenTree {
    return new EllenTree(optionsToAttach(KIND, description, options));
  }

  /**
   * As `extract`, for the least key. It is linearizable: at one moment during the call, the element
   * has the least key in the tree and leaves it. `undefined` means that at one moment it was empty.
   */
  extractMin(reuse?: Extracted): Extracted | undefined {
    return this.#extractEnd(false, reuse);
  }

  /** As `extractMin`, for the greatest key. */
  extractMax(reuse?: Extracted): Extracted | undefined {
    return this.#extractEnd(true, reuse);
  }

  #extractEnd(isLast: boolean, reuse: Extracted | undefined): Extracted | undefined {
    const holder = vacate(reuse);
    const item = this.#core.take(removeEnd, isLast, 0, true);
    return item === 0 ? undefined : hold(this.#core.pool, item, holder);
  }
}
