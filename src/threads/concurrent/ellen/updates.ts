/**
 * How an `EllenTree` changes. A thread flags a branch with a descriptor of the change, so that any
 * thread can finish it. A swap replaces a leaf of that branch. A deletion permanently marks a child
 * branch, and puts the sibling of the deleted leaf in its place. The thread that began a change is
 * its owner.
 *
 * No compare-and-swap suffers from ABA, and none needs a tag that could wrap round:
 * - A clean update word still names its last descriptor, which is retired only by the thread that
 *   overwrites the word. So the word cannot recur for a thread that protects that descriptor.
 * - A link changes only when its node leaves the tree, so it cannot recur for a thread that
 *   protects the node. The owner retires that node after the flag is gone, so the flag confirms a
 *   hazard.
 *
 * Unlike in the paper, a deletion that cannot mark does not help the change in its way, which would
 * recurse. It gives up, and helps when it tries again.
 */
import { CLEAN, DELETE_FLAG, HAZARD, MARK, STATE, SWAP_FLAG, UPDATE } from "./nodes.js";
import type { Guard } from "../reclamation/guard.js";
import type { NodePool } from "../reclamation/node-pool.js";
import { FULL, type StructureContext } from "../structure.js";

/**
 * A descriptor's words: the index of the link to change; the node that it leads to; the new node
 * or, for a deletion, the index of the link to it; and the update word that the mark replaces.
 */
const [LINK, OLD, NEW, EXPECTED] = [0, 1, 2, 3];

/** Another thread changed the tree first, so the caller must search again. */
const LOST = 0;
export const DONE = 1;
/** `LOST`, `DONE` or `FULL`. */
export type UpdateResult = number;
/** Returned in place of an update word when the branch is being changed. */
const BUSY = -1;

/** Where a search ended, as in the fields of `Search`. */
type Position = Readonly<Record<"grandparent" | "upper" | "parent" | "lower" | "leaf", number>>;

export class Updates {
  private readonly descriptors: NodePool;
  private readonly guard: Guard;
  private readonly words: Int32Array;

  constructor(
    private readonly context: StructureContext,
    private readonly nodes: NodePool,
    items: number,
  ) {
    // There are enough to insert and to remove each item, even if none is reclaimed meanwhile.
    this.descriptors = context.createPool({ nodes: 2 * items, links: 4 });
    this.guard = context.guard;
    this.words = nodes.words;
  }

  isMarked(branch: number): boolean {
    return (Atomics.load(this.words, this.updateOf(branch)) & STATE) === MARK;
  }

  /**
   * Returns the update word of a protected branch if it is clean, with its descriptor protected by
   * `hazard`. Otherwise it helps to finish any change that is flagged there, and returns `BUSY`.
   */
  readCleanOrHelp(branch: number, hazard: number): number {
    const at = this.updateOf(branch);
    const update = Atomics.load(this.words, at);
    if ((update & STATE) === MARK) return BUSY;
    if (this.guard.protect(hazard, update >> 2) && Atomics.load(this.words, at) !== update) {
      return BUSY;
    }
    if ((update & STATE) === CLEAN) return update;
    this.context.contention.help();
    this.finish(at, update);
    return BUSY;
  }

  /** Replaces `leaf` with `fresh`, and retires it. */
  swap({ parent, lower, leaf }: Position, fresh: number): UpdateResult {
    const update = this.readCleanOrHelp(parent, HAZARD.parent);
    if (update === BUSY || Atomics.load(this.words, lower) !== leaf) return LOST;
    const descriptor = this.createDescriptor(lower, leaf, fresh, 0);
    if (descriptor === 0) return FULL;
    if (!this.perform(parent, update, (descriptor << 2) | SWAP_FLAG)) return LOST;
    this.nodes.retire(leaf);
    return DONE;
  }

  /** Removes `leaf` and its parent, and retires them. */
  delete({ grandparent, upper, parent, lower, leaf }: Position): UpdateResult {
    const { words } = this;
    const update = this.readCleanOrHelp(grandparent, HAZARD.grandparent);
    if (update === BUSY || Atomics.load(words, upper) !== parent) return LOST;
    const expected = this.readCleanOrHelp(parent, HAZARD.parent);
    if (expected === BUSY || Atomics.load(words, lower) !== leaf) return LOST;
    // Links start at an even index, so the last bit tells left from right.
    const descriptor = this.createDescriptor(upper, parent, lower ^ 1, expected);
    if (descriptor === 0) return FULL;
    if (!this.perform(grandparent, update, (descriptor << 2) | DELETE_FLAG)) return LOST;
    if (Atomics.load(words, this.updateOf(parent)) !== ((descriptor << 2) | MARK)) return LOST;
    this.nodes.retire(parent);
    this.nodes.retire(leaf);
    return DONE;
  }

  private updateOf(branch: number): number {
    return this.nodes.links(branch) + UPDATE;
  }

  private createDescriptor(link: number, old: number, fresh: number, expected: number): number {
    const { descriptors } = this;
    const descriptor = descriptors.allocate(0, 0);
    if (descriptor === 0) return 0;
    const fields = descriptors.links(descriptor);
    descriptors.words[fields + LINK] = link;
    descriptors.words[fields + OLD] = old;
    descriptors.words[fields + NEW] = fresh;
    descriptors.words[fields + EXPECTED] = expected;
    this.guard.protect(HAZARD.own, descriptor);
    return descriptor;
  }

  /**
   * Flags `branch`, and carries out the change. Returns false if another thread changed it first.
   */
  private perform(branch: number, clean: number, flag: number): boolean {
    const at = this.updateOf(branch);
    const isFlagged = this.overwrite(at, clean, flag);
    if (isFlagged) this.finish(at, flag);
    else this.descriptors.discard(flag >> 2);
    return isFlagged;
  }

  /** Replaces a clean update word, and retires the descriptor that it named. */
  private overwrite(at: number, clean: number, update: number): boolean {
    if (Atomics.compareExchange(this.words, at, clean, update) !== clean) return false;
    if (clean !== CLEAN) this.descriptors.retire(clean >> 2);
    return true;
  }

  /** Carries out the change whose `flag` was seen at `at`. Its descriptor is protected. */
  private finish(at: number, flag: number): void {
    const { words, descriptors } = this;
    const fields = descriptors.links(flag >> 2);
    const link = descriptors.words[fields + LINK];
    const old = descriptors.words[fields + OLD];
    const fresh = descriptors.words[fields + NEW];
    if (this.guard.protect(HAZARD.old, old) && Atomics.load(words, at) !== flag) return;
    if ((flag & STATE) === SWAP_FLAG) Atomics.compareExchange(words, link, old, fresh);
    else if (this.mark(at, flag, this.updateOf(old), descriptors.words[fields + EXPECTED])) {
      Atomics.compareExchange(words, link, old, Atomics.load(words, fresh));
    }
    Atomics.compareExchange(words, at, flag, flag & ~STATE);
  }

  /** Tries to mark the update word at `target`, and says whether this deletion has marked it. */
  private mark(at: number, flag: number, target: number, expected: number): boolean {
    const { words } = this;
    // The expected descriptor may be retired already. The first load shows that a descriptor with
    // that number is in use. The second shows that it is the same one, since the owner protects it
    // for as long as the flag is set.
    this.guard.protect(HAZARD.expected, expected >> 2);
    if (Atomics.load(words, target) === expected && Atomics.load(words, at) === flag) {
      this.overwrite(target, expected, flag | MARK);
    }
    return Atomics.load(words, target) === (flag | MARK);
  }
}
