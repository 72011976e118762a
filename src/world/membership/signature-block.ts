import { countBits, lowestBit } from "../../algorithms/bits.js";
import type { Entity } from "../entities/entity.js";
import type { Journal } from "./journal.js";
import type { Membership } from "./membership.js";

/** What a page needs of the signatures that it is part of. */
export interface Book {
  readonly capacity: number;
  readonly journal: Journal;
  /** 1 if any page may be in a streak, or 0. V8 tests a number faster than a boolean. */
  streaks: number;
}

/** No word has this index, or this complement of one. */
const NO_STREAK = 2 ** 24;

/**
 * One word for each entity, in which bit `id & 31` says whether it has one of 32 memberships.
 *
 * Numbers are handed out, and queries list them, in ascending order, so neighbours tend to get the
 * same change one after another. `enter` and `wipe` write the entity's word at once, but gather such
 * a streak, and write the memberships' bitsets and sizes, and the journal, once for up to 32
 * entities. They are only for components and the living, and whoever reads those must `settle`
 * first. The first of a streak is written at once, so a query always knows that it has to.
 */
export class SignatureBlock {
  readonly words: Int32Array;
  readonly memberships: Membership[] = [];
  /** The memberships whose members someone must hear of when they are spawned or destroyed. */
  notable = 0;
  /** Those, the ones that hold links or objects, and all but the components and the living. */
  special = 0;
  /** The ones that are not special, and that not even a container's key depends on. */
  alone = 0;
  /** The index in the bitsets of the streak's word if it enters, and its complement if it leaves. */
  private streak = NO_STREAK;
  /** The memberships that it enters or leaves, and its entities that they have yet to hear of. */
  private mask = 0;
  private backlog = 0;

  constructor(
    private readonly book: Book,
    /** What stands for it among the pages that an entity uses. */
    readonly bit: number,
  ) {
    this.words = new Int32Array(book.capacity + 1);
  }

  /** Gives these memberships to an entity that has none here. */
  enter(entity: Entity, mask: number): void {
    this.words[entity] = mask;
    if (entity >>> 5 === this.streak && mask === this.mask) this.backlog |= 1 << entity;
    else this.begin(entity, entity >>> 5);
  }

  /** Takes away all that it has here. */
  wipe(entity: Entity): void {
    const { words } = this;
    if (~(entity >>> 5) === this.streak && words[entity] === this.mask) this.backlog |= 1 << entity;
    else this.begin(entity, ~(entity >>> 5));
    words[entity] = 0;
  }

  /** Brings the bits, sizes and `changedAt` of its memberships up to date. */
  settle(): void {
    if (this.backlog !== 0) this.flush();
  }

  /** Settles, and stays so until `book.streaks` is set again. */
  endStreak(): void {
    this.settle();
    this.streak = NO_STREAK;
  }

  private begin(entity: Entity, streak: number): void {
    this.settle();
    this.streak = streak;
    this.mask = this.words[entity];
    this.backlog = 1 << entity;
    this.book.streaks = 1;
    // A query that is being walked hears of this now. It settles, and so hears of the next one too.
    this.flush();
  }

  private flush(): void {
    const { backlog, streak, memberships } = this;
    const { journal } = this.book;
    const index = streak < 0 ? ~streak : streak;
    const count = countBits(backlog);
    this.backlog = 0;
    for (let rest = this.mask; rest !== 0; rest &= rest - 1) {
      const membership = memberships[lowestBit(rest)];
      membership.bits[index] ^= backlog;
      membership.size += streak < 0 ? -count : count;
      membership.changedAt = journal.count;
    }
    journal.recordWord(index, backlog, count);
  }
}
