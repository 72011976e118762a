import type { Tape } from "../links/tape.js";
import { lowestBit } from "../links/bits.js";
import type { Entity } from "./entity.js";
import type { Membership } from "./membership.js";

/**
 * The memberships of each entity, so that work on one entity follows what it has and not what the
 * world defines. A page holds one word per entity, for 32 memberships.
 */
export class Signatures {
  readonly all: Membership[] = [];
  /** How many times the world has been recorded or played back. */
  passes = 0;
  private readonly pages: Int32Array[] = [];
  /** For each entity, bit `p & 31` is set if it may have anything on page `p`. Page 0 is implied. */
  private readonly pagesUsed: Int32Array;
  /** For each page, the memberships that spawning or destroying must take special care of. */
  private readonly notable: number[] = [];

  constructor(private readonly capacity: number) {
    this.pagesUsed = new Int32Array(capacity + 1);
  }

  register(membership: Membership): number {
    if (this.all.length % 32 === 0) {
      this.pages.push(new Int32Array(this.capacity + 1));
      this.notable.push(0);
    }
    return this.all.push(membership) - 1;
  }

  /** The page on which bit `id & 31` of each entity's word says whether it has this membership. */
  pageOf(id: number): Int32Array {
    return this.pages[id >>> 5];
  }

  /** Call when an entity gains a membership that is not on the first page. */
  notePage(entity: Entity, id: number): void {
    this.pagesUsed[entity] |= 1 << (id >>> 5);
  }

  has(entity: Entity, id: number): boolean {
    return (this.pages[id >>> 5][entity] & (1 << id)) !== 0;
  }

  /** The lowest id above `id` among the entity's memberships, or -1. Start from -1. */
  next(entity: Entity, id: number): number {
    let mask = -1 << ++id;
    for (let page = id >>> 5; page < this.pages.length; page = this.nextPage(entity, page)) {
      const word = this.pages[page][entity] & mask;
      if (word !== 0) return (page << 5) + lowestBit(word);
      mask = -1;
    }
    return -1;
  }

  /** Takes the entity out of everything, calling no one's callbacks. */
  dropAll(entity: Entity): void {
    const { all, pages } = this;
    for (let page = 0; page < pages.length; page = this.nextPage(entity, page)) {
      const words = pages[page];
      while (words[entity] !== 0) all[(page << 5) + lowestBit(words[entity])].drop(entity);
    }
    if (pages.length > 1) this.pagesUsed[entity] = 0;
  }

  /** Call after changing the watchers, `pins` or `dependents` of a membership. */
  review({ id, watchers, pins, dependents }: Membership): void {
    const isNotable = pins || dependents !== undefined || watchers.some((w) => w.isEager);
    if (isNotable) this.notable[id >>> 5] |= 1 << id;
    else this.notable[id >>> 5] &= ~(1 << id);
  }

  /** False if the entity can be spawned or destroyed without anyone needing to hear of it. */
  isNotable(entity: Entity): boolean {
    const { pages, notable } = this;
    for (let page = 0; page < pages.length; page = this.nextPage(entity, page)) {
      if ((pages[page][entity] & notable[page]) !== 0) return true;
    }
    return false;
  }

  /** Call after the memberships have been carried. A restore forgets the members of the others. */
  carry(tape: Tape): void {
    const { pages } = this;
    const count = tape.integer(pages.length);
    if (count > 1) tape.array(this.pagesUsed, tape.rows);
    for (let page = 0; page < count; page++) {
      const words = pages[page];
      tape.array(words, tape.rows);
      const omitted = tape.integer(this.omittedOn(page));
      for (let e = 1; tape.isRestoring && omitted !== 0 && e < tape.rows; e++) words[e] &= ~omitted;
    }
  }

  private omittedOn(page: number): number {
    const { all } = this;
    let omitted = 0;
    for (let id = page << 5; id < all.length && id >>> 5 === page; id++) {
      if (all[id].size !== 0 && !all[id].wasCarried()) omitted |= 1 << id;
    }
    return omitted;
  }

  private nextPage(entity: Entity, page: number): number {
    const ahead = this.pagesUsed[entity] & (-2 << page);
    return (page & ~31) + (ahead === 0 ? 32 : lowestBit(ahead));
  }
}
