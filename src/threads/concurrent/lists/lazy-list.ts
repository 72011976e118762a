/**
 * The lazy list of Heller et al. (2005). A writer searches without locks, then locks the nodes that
 * it changes and validates them. It removes by marking a node and then unlinking it, under both
 * locks. A reader takes no lock, writes nothing and waits for no one.
 *
 * A node's lock is a bit of its link, so one compare-and-swap both locks and validates, and the
 * store that changes the link unlocks. Locks are taken in list order, and no user code runs under
 * them. The operations are inherited from Michael's list: only the search and the ways to change a
 * link differ.
 */
import { checkChoice } from "../../../base/arguments.js";
import { fail } from "../../../base/errors.js";
import type { Matcher } from "../structure.js";
import { MARK, MichaelLists, NEXT } from "./michael-list.js";

const LOCK = 1 << 30;
/**
 * How many tries come before pausing. A lock is held very briefly, unless its holder is preempted.
 */
const SPINS = 32;

class LazyLists extends MichaelLists {
  protected override swap(index: number, expected: number, link: number): boolean {
    if (!this.lock(index, expected, link >>> 1)) return false;
    Atomics.store(this.pool.words, index, link);
    return true;
  }

  protected override removeFound(_head: number, node: number, link: number): boolean {
    const { pool, previous, following } = this;
    const own = pool.links(node) + NEXT;
    const fresh = link === following ? 0 : link >>> 1;
    if (!this.lock(previous, node << 1, fresh)) return false;
    let isCut = false;
    try {
      isCut = this.lock(own, following, fresh);
      if (isCut) Atomics.store(pool.words, own, link | MARK);
    } finally {
      Atomics.store(pool.words, previous, isCut ? link : node << 1);
    }
    if (isCut) pool.retire(node);
    return isCut;
  }

  /**
   * This search steps over marked nodes. Their links never change, so they cannot confirm a hazard,
   * and the last unmarked link does that instead. While it still leads to the marked node, the node
   * after that cannot be removed. If it has changed, a writer has finished, so beginning again is
   * not waiting. The marked node keeps its hazard meanwhile, so that it cannot be reused and linked
   * in the same place.
   */
  protected override search<Probe>(
    head: number,
    start: number,
    code: number,
    key: number,
    least: 0 | 1,
    matcher?: Matcher<Probe>,
    probe?: Probe,
  ): number {
    const { pool } = this;
    const { guard, contention } = this.context;
    for (let previous = start; ; previous = head) {
      let link = this.read(previous);
      if (link & MARK) continue;
      // Hazards 0 to 2 are used in rotation. `held` protects the node that `previous` belongs to.
      for (let node = link >>> 1, held = 0; ;) {
        if (node === 0) return this.endSearch(previous, 0, 0);
        const hazard = (held + (node === link >>> 1 ? 1 : 2)) % 3;
        if (guard.protect(hazard, node) && this.read(previous) !== link) break;
        const own = pool.links(node) + NEXT;
        const following = this.read(own);
        if (!(following & MARK)) {
          if (this.endsAt(node, code, key, least, matcher, probe)) {
            return this.endSearch(previous, node, following);
          }
          previous = own;
          link = following;
          held = hazard;
        }
        node = following >>> 1;
      }
      contention.retry();
    }
  }

  private read(index: number): number {
    return Atomics.load(this.pool.words, index) & ~LOCK;
  }

  /**
   * Locks a link if it is `expected`. On a timeout it discards `fresh`, the node that was to be
   * linked.
   */
  private lock(index: number, expected: number, fresh: number): boolean {
    const { pool } = this;
    for (let spins = 0, deadline = 0; ; spins++) {
      const seen = Atomics.compareExchange(pool.words, index, expected, expected | LOCK);
      if (!(seen & LOCK)) return seen === expected;
      if (spins < SPINS) continue;
      deadline ||= Date.now() + this.context.timeout;
      if (Date.now() >= deadline) break;
      this.context.contention.pause();
    }
    pool.discard(fresh);
    return fail(
      "LOCK_TIMEOUT",
      `Another thread kept a node of a lazy list locked for ${this.context.timeout} ms. ` +
        'Raise `timeout` or, if threads may be ended while they write, use `lists: "lock-free"`.',
    );
  }
}

/** The lists of a hash table. Lazy ones take a lock for each node to write, and none to read. */
export type BucketLists = "lock-free" | "lazy";

/** Checks the option `lists`, and returns the class that it names. */
export function listClassOf(lists: BucketLists = "lock-free"): typeof MichaelLists {
  checkChoice("lists", lists, ["lock-free", "lazy"]);
  return lists === "lazy" ? LazyLists : MichaelLists;
}
