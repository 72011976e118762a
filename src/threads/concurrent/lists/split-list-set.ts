import type { Description } from "../../description.js";
import { ConcurrentSet } from "../concurrent-set.js";
import { SetInternals } from "../set-internals.js";
import { optionsToAttach, type AttachOptions } from "../options.js";
import { SPLIT_OPTIONS, SplitList, type SplitListSetOptions } from "./split-list.js";
import type { Algorithm } from "../structure.js";

const KIND = "SplitListSet";

const ALGORITHM: Algorithm<typeof KIND, SplitList> = {
  kind: KIND,
  options: SPLIT_OPTIONS,
  isHashed: true,
  build: (parts, options) => new SplitList(KIND, parts, options),
};

/** A hash table whose buckets double while it is in use (Shalev and Shavit, 2006). */
export class SplitListSet extends ConcurrentSet<"SplitListSet"> {
  readonly #list: SplitList;

  /** Makes an empty set, in shared memory where there is any. */
  constructor(options: SplitListSetOptions) {
    const core = new SetInternals(ALGORITHM, options);
    super(core);
    this.#list = core.structure;
  }

  /** The same set, in this thread. If it has a disposer, give that again. */
  static attach(description: Description<"SplitListSet">, options?: AttachOptions): SplitListSet {
    return new SplitListSet(optionsToAttach(KIND, description, options));
  }

  /** A power of two. It starts at 1, grows to suit `capacity` at most, and never shrinks. */
  get bucketCount(): number {
    return this.#list.bucketCount;
  }

  /** The most elements that the buckets average before they double. */
  get loadFactor(): number {
    return this.#list.loadFactor;
  }
}
