/**
 * Allocates the nodes of a lock-free structure in shared memory, numbered from 1. A node goes from
 * free to allocated to retired, and is free again once no section can see it and it is not pinned.
 * A pin is a counted reference, which keeps one node after the section that found it has ended.
 *
 * The free list has no ABA problem, and needs no tag that could wrap round: a thread protects a
 * node before it pops it, and the only way back to the list is through retirement, which respects
 * that.
 *
 * Retired nodes are on one shared stack, so any thread that has the pool can reclaim them. That
 * stack is only pushed to or taken whole, which ABA cannot harm.
 */
import type { DeferredError } from "../../../base/errors.js";
import type { SharedBuffers } from "../../description.js";
import { HAZARDS, type Guard } from "./guard.js";

export interface PoolLayout {
  /** How many nodes can be in use. The pool adds a margin for those that await reclaiming. */
  readonly nodes: number;
  /** How many words each node has for the structure. They are not cleared when a node is reused. */
  readonly links: number;
  /**
   * How many further words the structure gets, from `ROOTS` on, as for bucket heads. They start as
   * 0.
   */
  readonly roots?: number;
  /**
   * Frees an element that the structure owns. It is called after the disposer, even if that throws.
   */
  readonly release?: ((element: number) => void) | undefined;
}

// The pool's own words, in two cache lines: the top of the free list and how many nodes have ever
// been used; then the top of the retired stack and how many retired nodes have yet to be
// collected.
const [FREE, USED, RETIRED, PENDING] = [0, 1, 16, 17];
export const ROOTS = 32;
// A node's words. The key fills the first two. `CHAIN` is the next node on the free list or the
// retired stack, and `STAMP` is what the guard gave when the node was retired.
const [ELEMENT, OWNER_COUNT, CHAIN, STAMP, LINKS] = [2, 3, 4, 5, 6];

const even = (count: number): number => count + (count & 1);

export class NodePool {
  readonly words: Int32Array;
  /** The highest node number. */
  readonly limit: number;
  private readonly keys: Float64Array;
  private readonly stride: number;
  private readonly base: number;
  private readonly release: PoolLayout["release"];
  /** How many more nodes this thread retires before it collects. */
  private untilCollection: number;
  /**
   * The first of a chain of safe nodes that this thread has yet to free. A nested `collect`
   * continues it.
   */
  private ready = 0;
  /** Above 0 while a collection is calling the disposer. */
  collecting = 0;
  /** In a set of entities, how many pins this thread has on each. */
  holds: Int32Array | undefined = undefined;

  constructor(
    buffers: SharedBuffers,
    private readonly guard: Guard,
    { nodes, links, roots = 0, release }: PoolLayout,
    private readonly dispose?: (element: number) => void,
  ) {
    const { threads, batch } = guard.domain;
    this.limit = nodes + threads * (batch + HAZARDS);
    this.stride = even(LINKS + links);
    this.base = even(ROOTS + roots) - this.stride;
    this.words = buffers.words(this.at(this.limit + 1));
    this.keys = new Float64Array(this.words.buffer);
    this.untilCollection = batch;
    this.release = release;
  }

  /** The index in `words` of a node's first link word. */
  links(node: number): number {
    return this.at(node) + LINKS;
  }

  // The key and the element need no atomics. They are written only while no other thread can see
  // the node.
  key(node: number): number {
    return this.keys[this.at(node) >> 1];
  }

  element(node: number): number {
    return this.words[this.at(node) + ELEMENT];
  }

  /** Whether this thread has retired enough nodes that it should `collect`. */
  get isDue(): boolean {
    return this.untilCollection <= 0 && this.collecting === 0;
  }

  /** Whether any retired node has yet to be collected. */
  get isPending(): boolean {
    return Atomics.load(this.words, PENDING) > 0;
  }

  /**
   * Returns a new node, or 0 if none is free. Call it in a section. Element 0 is never disposed of.
   */
  allocate(key: number, element: number): number {
    const node = this.popFree() || this.takeUnused();
    if (node === 0) return 0;
    const at = this.at(node);
    this.keys[at >> 1] = key;
    this.words[at + ELEMENT] = element;
    Atomics.store(this.words, at + OWNER_COUNT, 1);
    return node;
  }

  /**
   * Hands over a node that has been made unreachable. Any thread may, but only once. It runs no
   * user code.
   */
  retire(node: number): void {
    Atomics.store(this.words, this.at(node) + STAMP, this.guard.stamp());
    Atomics.add(this.words, PENDING, 1);
    this.push(RETIRED, node, node);
    this.untilCollection--;
  }

  /** Gives back a node that was never published, without disposing of its element. It ignores 0. */
  discard(node: number): void {
    if (node === 0) return;
    this.words[this.at(node) + ELEMENT] = 0;
    this.retire(node);
  }

  /**
   * Keeps a protected node after its section ends, without holding back any other node. The
   * structure counts as an owner until the node is safe, so the count never rises from 0, and
   * exactly one thread takes it to 0.
   */
  pin(node: number): void {
    Atomics.add(this.words, this.at(node) + OWNER_COUNT, 1);
    if (this.holds !== undefined) this.holds[this.element(node)]++;
  }

  unpin(node: number): void {
    if (this.holds !== undefined) this.holds[this.element(node)]--;
    this.dropOwner(node);
  }

  /** Lets go of a node. The last owner disposes of its element, and frees it. */
  private dropOwner(node: number): void {
    const owners = this.at(node) + OWNER_COUNT;
    if (Atomics.sub(this.words, owners, 1) !== 1) return;
    if (!this.guard.pools.has(this)) {
      // This thread has detached, so leave the node for an attached thread to run the disposer.
      Atomics.store(this.words, owners, 1);
      this.retire(node);
      return;
    }
    const { dispose } = this;
    const element = this.element(node);
    try {
      if (element !== 0) dispose?.(element);
    } finally {
      if (element !== 0) this.release?.(element);
      this.push(FREE, node, node);
    }
  }

  /** Reclaims every retired node that is safe. What the disposer throws goes to `errors`. */
  collect(errors: DeferredError): void {
    this.takeSafeNodes();
    this.collecting++;
    while (this.ready !== 0) {
      const node = this.ready;
      this.ready = Atomics.load(this.words, this.at(node) + CHAIN);
      try {
        this.dropOwner(node);
      } catch (error) {
        errors.keep(error);
      }
      Atomics.sub(this.words, PENDING, 1);
    }
    this.collecting--;
  }

  /**
   * Moves the safe retired nodes to `ready`, and puts the rest back before any disposer can stall.
   */
  private takeSafeNodes(): void {
    const { words, guard } = this;
    let node = Atomics.exchange(words, RETIRED, 0);
    let first = 0;
    let last = 0;
    let kept = 0;
    if (node !== 0) guard.scan();
    while (node !== 0) {
      const at = this.at(node);
      const stamp = Atomics.load(words, at + STAMP);
      const isSafe = guard.isSafe(node, stamp);
      const next = Atomics.exchange(words, at + CHAIN, isSafe ? this.ready : first);
      if (isSafe) this.ready = node;
      else {
        const later = guard.restamp(node, stamp);
        if (later !== stamp) Atomics.store(words, at + STAMP, later);
        first = node;
        if (kept++ === 0) last = node;
      }
      node = next;
    }
    if (kept > 0) this.push(RETIRED, first, last);
    // Wait for as many retirements as there are nodes left over. That keeps the average cost of a
    // retirement constant while a stalled thread holds nodes back.
    this.untilCollection = Math.max(guard.domain.batch, kept);
  }

  /** The index in `words` of a node's first word. */
  private at(node: number): number {
    return this.base + node * this.stride;
  }

  /** Pushes the chain of nodes from `first` to `last` on the `FREE` or the `RETIRED` stack. */
  private push(stack: number, first: number, last: number): void {
    const { words } = this;
    for (;;) {
      const top = Atomics.load(words, stack);
      Atomics.store(words, this.at(last) + CHAIN, top);
      if (Atomics.compareExchange(words, stack, top, first) === top) return;
    }
  }

  private popFree(): number {
    const { words } = this;
    for (;;) {
      const top = Atomics.load(words, FREE);
      if (top === 0) return 0;
      if (this.guard.protect(HAZARDS - 1, top) && Atomics.load(words, FREE) !== top) continue;
      const next = Atomics.load(words, this.at(top) + CHAIN);
      if (Atomics.compareExchange(words, FREE, top, next) === top) return top;
    }
  }

  private takeUnused(): number {
    for (;;) {
      const used = Atomics.load(this.words, USED);
      if (used === this.limit) return 0;
      if (Atomics.compareExchange(this.words, USED, used, used + 1) === used) return used + 1;
    }
  }
}
