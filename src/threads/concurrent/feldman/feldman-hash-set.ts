import type { Description } from "../../description.js";
import { ConcurrentSet } from "../concurrent-set.js";
import { optionsToAttach, type AttachOptions } from "../options.js";
import { SetInternals } from "../set-internals.js";
import type { Operation } from "../structure.js";
import type { WalkDirection } from "./path.js";
import { countLevels, KIND, Trie, type FeldmanHashSetOptions, type FeldmanLevel } from "./trie.js";

/** All that an iterator keeps between steps. */
interface WalkPosition {
  key?: number | undefined;
}

const advance: Operation<Trie, WalkPosition, WalkDirection> = (trie, place, direction) => {
  const node = trie.nextInDirection(place.key, direction);
  if (node !== 0) place.key = trie.pool.key(node);
  return node;
};

const count: Operation<Trie, FeldmanLevel[]> = (trie, levels) => {
  countLevels(trie.slots, levels);
  return 0;
};

/**
 * A hash table in which keys that meet in a slot move down into a further array of slots (Feldman,
 * LaBorde and Dechev, 2013). Keys chosen so that their hashes begin alike can use up the arrays
 * before `capacity` is reached: that is `CONTAINER_FULL` too.
 */
export class FeldmanHashSet extends ConcurrentSet<"FeldmanHashSet"> {
  readonly #internals: SetInternals<typeof KIND, Trie>;

  /** Makes an empty set, in shared memory where there is any. */
  constructor(options: FeldmanHashSetOptions) {
    const internals = new SetInternals(KIND, Trie, options, ["headBits", "arrayBits"]);
    super(internals);
    this.#internals = internals;
  }

  /** The same set, in this thread. If it has a disposer, give that again. */
  static attach(
    description: Description<"FeldmanHashSet">,
    options?: AttachOptions,
  ): FeldmanHashSet {
    return new FeldmanHashSet(optionsToAttach(KIND, description, options));
  }

  /**
   * The elements in order of hash: once each that is there throughout, whatever any thread changes.
   * An iterator holds nothing, so it may be abandoned; and the element that it gave may be disposed
   * of. To prevent that, use `each`, or iterate in a read section.
   */
  [Symbol.iterator](): IterableIterator<number> {
    return this.#walk(1);
  }

  /** As `for...of`, in the opposite order. */
  reversed(): IterableIterator<number> {
    return this.#walk(-1);
  }

  /** Counts the slots at each depth, the head first. Exact when no change is under way. */
  levels(): FeldmanLevel[] {
    const levels: FeldmanLevel[] = [];
    this.#internals.run(count, levels, 0, false);
    return levels;
  }

  *#walk(direction: WalkDirection): IterableIterator<number> {
    const place: WalkPosition = { key: undefined };
    for (;;) {
      const element = this.#internals.run(advance, place, direction, false);
      if (element === 0) return;
      yield element;
    }
  }
}
