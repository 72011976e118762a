import type { StateStream } from "../../base/state-stream.js";
import { lowestBit } from "../../algorithms/bits.js";
import type { Entity } from "../entities/entity.js";
import type { Journal } from "./journal.js";
import type { Membership } from "./membership.js";
import { SignatureBlock, type Book } from "./signature-block.js";

/** The memberships of each entity, so that work on one follows what it has, not what is defined. */
export class Signatures implements Book {
  readonly all: Membership[] = [];
  /** How many times the world has been recorded or played back. */
  passes = 0;
  streaks = 0;
  /** Replaced at each review, so that what was worked out from an earlier one is known to be stale. */
  edition: object = {};
  private readonly firstPage: SignatureBlock;
  private readonly pages: SignatureBlock[];
  /** For each entity, bit `p & 31` is set if it may have anything on page `p`. Page 0 is implied. */
  private readonly pagesUsed: Int32Array;

  constructor(
    readonly capacity: number,
    readonly journal: Journal,
  ) {
    this.pagesUsed = new Int32Array(capacity + 1);
    this.firstPage = new SignatureBlock(this, 0);
    this.pages = [this.firstPage];
  }

  /** The first to register is the membership of the living. */
  register(membership: Membership): number {
    const { pages } = this;
    const id = this.all.push(membership) - 1;
    if (id >>> 5 === pages.length) pages.push(new SignatureBlock(this, 1 << pages.length));
    this.pageOf(id).memberships.push(membership);
    if (id !== 0) this.pageOf(id).special |= 1 << id;
    return id;
  }

  /** Call before reading the bits, size or `changedAt` of a component or of the living. */
  settle(): void {
    if (this.streaks !== 0) this.endStreaks();
  }

  pageOf(id: number): SignatureBlock {
    return this.pages[id >>> 5];
  }

  /** Call when an entity gains a membership that is not on the first page. */
  noteBlock(entity: Entity, page: SignatureBlock): void {
    this.pagesUsed[entity] |= page.bit;
  }

  /** The same for consecutive entities that are new. */
  notePages(start: Entity, end: Entity, pages: readonly SignatureBlock[]): void {
    let used = 0;
    for (let i = 0; i < pages.length; i++) used |= pages[i].bit;
    if (used !== 0) this.pagesUsed.fill(used, start, end);
  }

  has(entity: Entity, id: number): boolean {
    return (this.pageOf(id).words[entity] & (1 << id)) !== 0;
  }

  /** The lowest id above `id` among the entity's memberships, or -1. Start from -1. */
  next(entity: Entity, id: number): number {
    let mask = -1 << ++id;
    for (let page = id >>> 5; page < this.pages.length; page = this.nextPage(entity, page)) {
      const word = this.pages[page].words[entity] & mask;
      if (word !== 0) return (page << 5) + lowestBit(word);
      mask = -1;
    }
    return -1;
  }

  /** Takes the entity out of everything, calling no one's callbacks. */
  dropAll(entity: Entity): void {
    const { pages } = this;
    for (let page = 0; page < pages.length; page = this.nextPage(entity, page)) {
      const { words, memberships } = pages[page];
      while (words[entity] !== 0) memberships[lowestBit(words[entity])].drop(entity);
    }
    if (pages.length > 1) this.pagesUsed[entity] = 0;
  }

  /** A quicker `dropAll`, which returns false and does nothing if the entity has anything special. */
  dropIfPlain(entity: Entity): boolean {
    const { firstPage } = this;
    if ((firstPage.words[entity] & firstPage.special) !== 0) return false;
    if (this.pages.length > 1 && !this.dropRestIfPlain(entity)) return false;
    firstPage.wipe(entity);
    return true;
  }

  /** Whether none of these consecutive entities has anything special. */
  isPlainRun(start: Entity, end: Entity): boolean {
    const { pages } = this;
    const used = pages.length > 1 ? unionOf(this.pagesUsed, start, end) : 0;
    for (let i = 0; i < pages.length; i++) {
      const { words, special, bit } = pages[i];
      const isSuspect = special !== 0 && (used & bit) === bit;
      if (isSuspect && (unionOf(words, start, end) & special) !== 0) return false;
    }
    return true;
  }

  /** `dropAll` for a plain run. */
  dropRun(start: Entity, end: Entity): void {
    const { pages } = this;
    const used = pages.length > 1 ? unionOf(this.pagesUsed, start, end) : 0;
    for (let i = 0; i < pages.length; i++) {
      const { words, memberships, bit } = pages[i];
      if ((used & bit) !== bit) continue;
      for (let word = unionOf(words, start, end); word !== 0; word &= word - 1) {
        memberships[lowestBit(word)].unmarkRun(start, end);
      }
      words.fill(0, start, end);
    }
    if (used !== 0) this.pagesUsed.fill(0, start, end);
  }

  review({ id, block, watchers, blocksDestroy, dependents, storage, store }: Membership): void {
    const isNotable = blocksDestroy || dependents !== undefined || watchers.some((w) => w.isEager);
    const isSpecial = isNotable || storage !== undefined || (store === undefined && id !== 0);
    block.notable = (block.notable & ~(1 << id)) | (+isNotable << id);
    block.special = (block.special & ~(1 << id)) | (+isSpecial << id);
    block.alone = (block.alone & ~(1 << id)) | (+(!isSpecial && watchers.length === 0) << id);
    this.edition = {};
  }

  /** False if the entity can be spawned or destroyed without anyone needing to hear of it. */
  isNotable(entity: Entity): boolean {
    const { pages } = this;
    for (let page = 0; page < pages.length; page = this.nextPage(entity, page)) {
      if ((pages[page].words[entity] & pages[page].notable) !== 0) return true;
    }
    return false;
  }

  /** Call after the memberships have been carried. A restore forgets the members of the others. */
  transferState(stream: StateStream): void {
    const { pages } = this;
    const count = stream.integer(pages.length);
    if (count > 1) stream.array(this.pagesUsed, stream.rows);
    for (let page = 0; page < count; page++) {
      const { words } = pages[page];
      stream.array(words, stream.rows);
      const omitted = stream.integer(this.omittedOn(page));
      for (let e = 1; stream.isRestoring && omitted !== 0 && e < stream.rows; e++)
        words[e] &= ~omitted;
    }
  }

  private endStreaks(): void {
    const { pages } = this;
    for (let i = 0; i < pages.length; i++) pages[i].endStreak();
    this.streaks = 0;
  }

  private dropRestIfPlain(entity: Entity): boolean {
    const { pages, pagesUsed } = this;
    const used = pagesUsed[entity];
    // Beyond 32 pages, a bit stands for several.
    if (pages.length > 32) return used === 0;
    for (let rest = used; rest !== 0; rest &= rest - 1) {
      const { words, special } = pages[lowestBit(rest)];
      if ((words[entity] & special) !== 0) return false;
    }
    for (let rest = used; rest !== 0; rest &= rest - 1) pages[lowestBit(rest)].wipe(entity);
    pagesUsed[entity] = 0;
    return true;
  }

  private omittedOn(page: number): number {
    const { all } = this;
    let omitted = 0;
    for (let id = page << 5; id < all.length && id >>> 5 === page; id++) {
      if (all[id].count() !== 0 && !all[id].wasCarried()) omitted |= 1 << id;
    }
    return omitted;
  }

  private nextPage(entity: Entity, page: number): number {
    const ahead = this.pagesUsed[entity] & (-2 << page);
    return (page & ~31) + (ahead === 0 ? 32 : lowestBit(ahead));
  }
}

function unionOf(words: Int32Array, start: number, end: number): number {
  let union = 0;
  for (let i = start; i < end; i++) union |= words[i];
  return union;
}
