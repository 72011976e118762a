import type { StateStream } from "../../base/state-stream.js";
import { clearBit, createBits, flipEach, hasBit, highestBit } from "../../algorithms/bits.js";
import { countBits, listBits, lowestBit, maskOfRun, setBit } from "../../algorithms/bits.js";
import type { Core } from "../core.js";
import { NONE, type Entity } from "../entities/entity.js";
import type { Dependents, MemberStorage, Watcher } from "./watchers.js";
import type { SignatureBlock } from "./signature-block.js";
import type { Store } from "../components/store.js";

/** The counts of links wrap here, so that they stay small integers in every engine. */
export const COUNT_MASK = 2 ** 30 - 1;

/**
 * Which entities have one component, or are in one container. This is all that queries and
 * `destroy` know of either. The `bits`, `size` and `changedAt` of a component or of the living may be
 * behind (see `Page`): call `signatures.settle` before reading them directly.
 */
export class Membership {
  readonly bits: Int32Array;
  size = 0;
  /** How often its container has linked and unlinked. They are not state: a restore leaves them. */
  links = 0;
  unlinks = 0;
  /** The journal's count at the latest change. */
  changedAt = -1;
  /** Those that a change here concerns, in order of definition. */
  readonly watchers: Watcher[] = [];
  /** Call `signatures.review` after changing this, `watchers`, `pins` or `dependents`. */
  storage: MemberStorage | undefined = undefined;
  /** Set where it is that of a component. */
  store: Store | undefined = undefined;
  /** Whether a member must leave before it may be destroyed. */
  blocksDestroy = false;
  /** Set where being a member means that other entities point at it. */
  dependents: Dependents | undefined = undefined;
  /** Whether snapshots and saves leave it out. */
  isTransient = false;
  /** The signatures' count of passes when it was last carried. */
  private carriedIn = 0;
  readonly id: number;
  readonly block: SignatureBlock;
  /** Its bit in the words of its page. */
  readonly mask: number;
  /** The words of its page, which it writes itself to save a call. */
  private readonly words: Int32Array;

  /** `label` is how messages name it, as in `List "active"`. */
  constructor(
    readonly core: Core,
    readonly label: string,
  ) {
    this.bits = createBits(core.capacity, core.memory);
    this.id = core.signatures.register(this);
    this.block = core.signatures.pageOf(this.id);
    this.mask = 1 << this.id;
    this.words = this.block.words;
  }

  has(entity: Entity): boolean {
    this.block.settle();
    return hasBit(this.bits, entity);
  }

  /** `size`, for any kind of membership. */
  count(): number {
    this.block.settle();
    return this.size;
  }

  /**
   * Adds an entity and records it in the journal, if this is a component of `core` that nothing
   * watches, and the entity lacks it. If not, it does nothing and returns false.
   */
  join(core: Core, entity: Entity): boolean {
    const { block, mask } = this;
    if (core !== this.core || (~block.words[entity] & block.alone & mask) === 0) return false;
    if (block.bit !== 0) core.signatures.noteBlock(entity, block);
    this.flip(entity, 1);
    return true;
  }

  /** The reverse of `join`. */
  leave(core: Core, entity: Entity): boolean {
    const { block, mask } = this;
    if (core !== this.core || (block.words[entity] & block.alone & mask) === 0) return false;
    this.flip(entity, -1);
    return true;
  }

  countLink(): void {
    this.links = (this.links + 1) & COUNT_MASK;
  }

  countUnlink(): void {
    this.unlinks = (this.unlinks + 1) & COUNT_MASK;
  }

  /** Adds a non-member. The caller records the entity in the journal afterwards. */
  add(entity: Entity): void {
    this.block.settle();
    setBit(this.bits, entity);
    this.size++;
    this.changedAt = this.core.journal.count;
    this.words[entity] |= this.mask;
    if (this.block.bit !== 0) this.core.signatures.noteBlock(entity, this.block);
  }

  // These two are for a caller that writes the signatures itself.

  markRun(start: Entity, end: Entity): void {
    this.block.settle();
    for (let i = start >>> 5; i <= (end - 1) >>> 5; i++) this.bits[i] |= maskOfRun(i, start, end);
    this.size += end - start;
    this.changedAt = this.core.journal.count;
  }

  /** Not all of them need be members. */
  unmarkRun(start: Entity, end: Entity): void {
    this.block.settle();
    for (let i = start >>> 5; i <= (end - 1) >>> 5; i++) {
      const leaving = this.bits[i] & maskOfRun(i, start, end);
      this.bits[i] ^= leaving;
      this.size -= countBits(leaving);
    }
    this.changedAt = this.core.journal.count;
  }

  /** Adds a bitset of `count` non-members. The caller has the journal forget afterwards. */
  addAll(added: Int32Array, count: number): void {
    const { bits, block, core } = this;
    block.settle();
    for (let i = 0; i < added.length && i < bits.length; i++) bits[i] |= added[i];
    flipEach(this.words, added, this.mask);
    if (block.bit !== 0)
      for (const e of listBits(added, count)) core.signatures.noteBlock(e, block);
    this.size += count;
    this.changedAt = core.journal.count;
  }

  /** Removes a member. The caller records the entity in the journal afterwards. */
  delete(entity: Entity): void {
    this.block.settle();
    clearBit(this.bits, entity);
    this.size--;
    this.changedAt = this.core.journal.count;
    this.words[entity] &= ~this.mask;
  }

  /** Removes a member along with its links or objects. */
  drop(entity: Entity): void {
    this.storage?.release(entity);
    this.delete(entity);
  }

  /** Drops every member, and tells no one. */
  clear(): void {
    if (this.storage === undefined) this.deleteAll();
    else for (let e = this.first(); e !== NONE; e = this.next(e)) this.drop(e);
  }

  // The bits have no summary, so these three may look at a word for every 32 entities.

  first(): Entity {
    return this.next(NONE);
  }

  next(entity: Entity): Entity {
    const end = this.count() === 0 ? -1 : this.core.entities.highest >>> 5;
    for (let index = entity >>> 5, mask = -2 << entity; index <= end; index++, mask = -1) {
      const word = this.bits[index] & mask;
      if (word !== 0) return (index << 5) + lowestBit(word);
    }
    return NONE;
  }

  last(): Entity {
    if (this.count() === 0) return NONE;
    let index = this.core.entities.highest >>> 5;
    while (this.bits[index] === 0) index--;
    return (index << 5) + highestBit(this.bits[index]);
  }

  /** Its owner calls this. One that is not carried must be empty when a restore begins, and stays so. */
  transferState(stream: StateStream): void {
    this.block.settle();
    stream.array(this.bits, (stream.rows >>> 5) + 1);
    this.size = stream.integer(this.size);
    this.carriedIn = this.core.signatures.passes;
    if (stream.isRestoring) this.changedAt = this.core.journal.count;
  }

  /** Whether the latest snapshot or restore took it in. */
  wasCarried(): boolean {
    return this.carriedIn === this.core.signatures.passes;
  }

  private flip(entity: Entity, growth: number): void {
    const { journal } = this.core;
    this.block.settle();
    this.words[entity] ^= this.mask;
    this.bits[entity >>> 5] ^= 1 << entity;
    this.size = (this.size + growth) | 0;
    this.changedAt = journal.count;
    journal.record(entity);
  }

  private deleteAll(): void {
    if (this.count() === 0) return;
    const bits = this.bits.subarray(0, (this.last() >>> 5) + 1);
    flipEach(this.words, bits, this.mask);
    bits.fill(0);
    this.size = 0;
    this.changedAt = this.core.journal.count;
  }
}
