import { countBits, lowestBit } from "../../algorithms/bits.js";
import type { Entity } from "../entities/entity.js";
import type { Journal } from "./journal.js";

/** What a block needs of each of its memberships. */
export interface BlockMembership {
  /** Flips some bits in one word of its bitset, which changes its size by `growth`. */
  applyBatch(index: number, bits: number, growth: number): void;
}

/** What a block needs of the signatures that it is part of. */
export interface BlockOwner {
  readonly capacity: number;
  readonly journal: Journal;
  /** 1 if any block may have an open batch, or else 0. V8 tests a number faster than a boolean. */
  hasBatches: number;
}

/**
 * The `batchKey` when no batch is open. It is neither the index of a word nor the complement of
 * one.
 */
const NO_BATCH = 2 ** 24;

/**
 * The part of every entity's signature that covers 32 memberships. It has one word for each entity,
 * in which bit `id & 31` says whether the entity is in the membership with that id.
 *
 * A block also speeds up plain spawns and destroys. Numbers are handed out, and queries list them,
 * in ascending order, so neighbouring entities tend to get the same change one after another.
 * `addEntity` and `removeEntity` write the entity's own word at once, but collect up to 32 such
 * neighbours in a batch, and then update each membership's bitset and the journal once for them
 * all. The accessors of a `Membership` flush the batch, and a `Filter` closes it, so no reader sees
 * the delay.
 */
export class SignatureBlock<M extends BlockMembership> {
  /**
   * The signature word of each entity. A bitset word is the transpose: 32 entities of one
   * membership.
   */
  readonly words: Int32Array;
  readonly memberships: M[] = [];

  // Three masks of memberships, which `Signatures.classify` keeps.
  /** Those that have an observer, are named by a `where`, are in safe mode, or hold targets. */
  needsTransaction = 0;
  /** Those that a member cannot leave by a change of bits alone. It includes those above. */
  needsCleanup = 0;
  /** The components that need no clean-up, and that no container's key depends on. */
  unwatched = 0;

  /** It is `entity >>> 5` for a batch that adds, and `~(entity >>> 5)` for one that removes. */
  private batchKey = NO_BATCH;
  /** The memberships that the batch adds or removes. */
  private batchMask = 0;
  /** The entities of the batch that are not in the bitsets yet, as the bits of that word. */
  private pending = 0;

  constructor(
    private readonly owner: BlockOwner,
    /**
     * The bit that stands for this block among those that an entity uses. The first block has 0.
     */
    readonly bit: number,
  ) {
    this.words = new Int32Array(owner.capacity + 1);
  }

  /** Adds an entity that is in none of this block's memberships to those in `mask`. */
  addEntity(entity: Entity, mask: number): void {
    this.words[entity] = mask;
    if (entity >>> 5 === this.batchKey && mask === this.batchMask) this.pending |= 1 << entity;
    else this.openBatch(entity, entity >>> 5);
  }

  /** Removes an entity from all of this block's memberships. None of them may need a clean-up. */
  removeEntity(entity: Entity): void {
    const { words } = this;
    if (~(entity >>> 5) === this.batchKey && words[entity] === this.batchMask) {
      this.pending |= 1 << entity;
    } else this.openBatch(entity, ~(entity >>> 5));
    words[entity] = 0;
  }

  /** Brings the memberships and the journal up to date. The batch stays open for more entities. */
  flush(): void {
    if (this.pending !== 0) this.writePending();
  }

  /** Flushes, and makes the next change open a new batch. */
  closeBatch(): void {
    this.flush();
    this.batchKey = NO_BATCH;
  }

  private openBatch(entity: Entity, key: number): void {
    this.flush();
    this.batchKey = key;
    this.batchMask = this.words[entity];
    this.pending = 1 << entity;
    this.owner.hasBatches = 1;
    // Writing the first entity at once moves the journal's count, which tells every query that it
    // is out of date. A query closes all batches when it catches up, so the next change after that
    // opens a new batch, and moves the count again.
    this.writePending();
  }

  private writePending(): void {
    const { pending, batchKey, memberships } = this;
    const index = batchKey < 0 ? ~batchKey : batchKey;
    const count = countBits(pending);
    this.pending = 0;
    for (let rest = this.batchMask; rest !== 0; rest &= rest - 1) {
      memberships[lowestBit(rest)].applyBatch(index, pending, batchKey < 0 ? -count : count);
    }
    this.owner.journal.recordWord(index, pending, count);
  }
}
