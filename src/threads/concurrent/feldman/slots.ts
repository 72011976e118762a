/**
 * The arrays of slots that make up the trie of Feldman, LaBorde and Dechev (2013). A slot is empty,
 * or holds a node, or holds an array of further slots. Unlike in the paper, an array that is no
 * longer needed is freed.
 *
 * Each array but the head has a weight: 1 for each node in it, and 2 for each array. A thread adds
 * weight before it fills a slot and takes it off after it empties one, so the weight is never too
 * low. Below 2 the array is closed: no weight can be added, so it holds at most one node, and no
 * array. Any thread that meets a closed array collapses it: it freezes the slots, and puts what is
 * left in the array's place in the parent.
 *
 * So an array is still linked for as long as it is open or holds an array, and what it holds can
 * then be protected.
 */
import { ROOTS, type NodePool } from "../reclamation/node-pool.js";
import type { StructureContext } from "../structure.js";
import type { HashPath } from "./path.js";

/**
 * A slot's word is a node's or an array's number, shifted by `TAG_BITS` to make room for two flags.
 */
const FROZEN = 1;
export const ARRAY = 2;
export const TAG_BITS = 2;
/** The number that stands for the first level's array, which is in the pool's root words. */
export const HEAD = 0;
/** The least weight of an open array. It is also what an array adds to the weight of its parent. */
export const OPEN = 2;
/**
 * The hazard for the node that a search finds. An array and its parent alternate between 0 and 1.
 */
export const FOUND = 2;

export class Slots {
  readonly words: Int32Array;
  // Where the last search ended: the array, its level, and the index of the slot.
  array = HEAD;
  level = 0;
  slot = 0;

  constructor(
    private readonly context: StructureContext,
    readonly arrays: NodePool,
    readonly path: HashPath,
  ) {
    this.words = arrays.words;
  }

  /** The index of an array's first slot. Its weight is in the word before. */
  first(array: number): number {
    return array === HEAD ? ROOTS : this.arrays.links(array) + 1;
  }

  weight(array: number): number {
    return array === HEAD ? OPEN : Atomics.load(this.words, this.arrays.links(array));
  }

  /**
   * Returns the node at the end of the path, or 0. It collapses any closed array that it finds
   * there.
   */
  search(): number {
    const { words, path } = this;
    const { guard, contention } = this.context;
    for (;;) {
      for (let parent = HEAD, above = 0, array = HEAD, level = 0; ; level++) {
        const slot = this.first(array) + path.digit(level);
        const word = Atomics.load(words, slot);
        const hazard = word & ARRAY ? level & 1 : FOUND;
        if (word !== 0 && guard.protect(hazard, word >> TAG_BITS)) {
          if (Atomics.load(words, slot) !== word) {
            contention.retry();
            break;
          }
        }
        if (word & ARRAY) {
          parent = array;
          above = slot;
          array = word >> TAG_BITS;
        } else if (this.weight(array) < OPEN) {
          this.collapse(parent, above, array);
          break;
        } else {
          this.array = array;
          this.level = level;
          this.slot = slot;
          return word >> TAG_BITS;
        }
      }
    }
  }

  /**
   * Puts `word` in place of the `node` that the last search gave. Returns false if it lost a race.
   */
  swap(node: number, word: number): boolean {
    return (
      Atomics.compareExchange(this.words, this.slot, node << TAG_BITS, word) === node << TAG_BITS
    );
  }

  /**
   * As `swap`, for a word that weighs 1 more. If it fails, search again: the array may be closed.
   */
  swapHeavier(node: number, word: number): boolean {
    if (!this.addWeight(this.array)) return false;
    if (this.swap(node, word)) return true;
    this.removeWeight(this.array, 1);
    return false;
  }

  /** Takes weight off an array, and says whether it is closed. */
  removeWeight(array: number, weight: number): boolean {
    if (array === HEAD) return false;
    return Atomics.sub(this.words, this.arrays.links(array), weight) - weight < OPEN;
  }

  /**
   * Makes the arrays that lead from the last search's slot down to where the path diverges from
   * `other`, with `node` and `otherNode` at the two ends. Returns the word for that slot, or 0 if
   * arrays ran out.
   */
  expand(node: number, other: HashPath, otherNode: number): number {
    const { words, arrays, path } = this;
    const fork = path.forkLevel(other);
    let word = node << TAG_BITS;
    for (let level = fork; level > this.level; level--) {
      const array = arrays.allocate(0, 0);
      if (array === 0) {
        this.discard(word, level + 1);
        return 0;
      }
      // Plain writes will do, since no other thread can see the array yet.
      const first = this.first(array);
      words[first - 1] = OPEN;
      words.fill(0, first, first + path.width(level));
      words[first + path.digit(level)] = word;
      if (level === fork) words[first + other.digit(level)] = otherNode << TAG_BITS;
      word = (array << TAG_BITS) | ARRAY;
    }
    return word;
  }

  /** Gives back arrays from `expand` that were never published. The first of them is at `level`. */
  discard(word: number, level: number): void {
    while (word & ARRAY) {
      const array = word >> TAG_BITS;
      word = this.words[this.first(array) + this.path.digit(level++)];
      this.arrays.discard(array);
    }
  }

  private addWeight(array: number): boolean {
    if (array === HEAD) return true;
    for (;;) {
      const weight = this.weight(array);
      if (weight < OPEN) return false;
      const index = this.arrays.links(array);
      if (Atomics.compareExchange(this.words, index, weight, weight + 1) === weight) return true;
    }
  }

  /** Replaces a closed array, which slot `above` of `parent` holds, with its one node or none. */
  private collapse(parent: number, above: number, array: number): void {
    const { words } = this;
    const first = this.first(array);
    const end = first + this.path.width(1);
    let left = 0;
    for (let slot = first; slot < end; slot++) left |= Atomics.or(words, slot, FROZEN) & ~FROZEN;
    const word = (array << TAG_BITS) | ARRAY;
    if (Atomics.compareExchange(words, above, word, left) === word) {
      this.arrays.retire(array);
      this.removeWeight(parent, left === 0 ? OPEN : OPEN - 1);
    } else this.context.contention.help();
  }
}
