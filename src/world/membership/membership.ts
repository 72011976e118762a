import {
  clearBit,
  countBits,
  createBits,
  flipEach,
  hasBit,
  highestBit,
  listBits,
  lowestBit,
  maskOfRun,
  setBit,
} from "../../algorithms/bits.js";
import { broken, type DeferredError } from "../../base/errors.js";
import type { StateStream } from "../../base/state-stream.js";
import type { EntityContext } from "../entities/entities.js";
import { NONE, type Entity } from "../entities/entity.js";
import type { Journal } from "./journal.js";
import type { Condition, Observer } from "./observer.js";
import type { SignatureBlock } from "./signature-block.js";
import type { Signatures } from "./signatures.js";

/** What a membership needs of its world. */
export interface MembershipContext extends EntityContext {
  readonly journal: Journal;
  readonly signatures: Signatures<Membership>;
}

/**
 * What keeps links or objects for a membership: a `ContainerInternals`, or a component's `Store`.
 */
export interface MemberStorage {
  /**
   * Unlinks a member that is leaving, or lets go of its objects. It never throws or calls an
   * observer.
   */
  release(entity: Entity): void;
}

/**
 * A container, as a transaction sees it. Whatever can fail happens in `prepare`, which changes
 * nothing. That is what makes a change across several containers all or nothing.
 */
export interface Participant {
  readonly membership: Membership;
  /**
   * Whether the change is still to be made, after callbacks have run. Only a participant for which
   * `membership` does not answer that has this method.
   */
  isWanted?(entity: Entity): boolean;
  /** The membership that `entity` must leave in order to join this one, as on a shared hook. */
  displacedBy(entity: Entity): Membership | undefined;
  /** Finds where a non-member goes, or throws. What `place` means is up to the container. */
  prepare(entity: Entity, place: number): void;
  /** Links the entity that was last prepared. It never throws or calls an observer. */
  link(entity: Entity): void;
}

/** Makes a container's members follow a filter: its `where`, and the components of its key. */
export interface ContainerWatcher {
  readonly role: "container";
  readonly order: number;
  readonly filter: Condition;
  /** Whether entities that start to match are inserted. Those that stop are always erased. */
  readonly isEager: boolean;
  readonly container: Participant;
}

/**
 * Reacts when an entity starts or stops matching a filter. A filter can name only what was defined
 * before it, so sorting by `order` puts each watcher after every container that it depends on.
 */
export type Watcher = ContainerWatcher | Observer;

/** What happens to the entities that point at a target when that target is destroyed. */
export type TargetPolicy = "unlink" | "destroy" | "throw";

/** The entities that point at each target, through a relation, a graph or an `entity` field. */
export interface Dependents {
  readonly policy: TargetPolicy;
  first(target: Entity): Entity;
  next(dependent: Entity): Entity;
  /** Stops `dependent` from pointing at its target, and keeps whatever is thrown in `errors`. */
  readonly detach: (dependent: Entity, errors: DeferredError) => void;
}

/**
 * The counts of links wrap round at this mask, so that they stay small integers in every engine.
 */
export const COUNT_MASK = 2 ** 30 - 1;

/**
 * The set of entities that have one component, or are in one container or relation. Queries and
 * `destroy` know nothing else about any of those.
 *
 * Each member has a bit here and a bit in its own signature. `add`, `delete` and `drop` write both,
 * and record the entity in the journal for queries to find. Their `Unjournaled` forms are for one
 * part of a larger change, whose author records the entity once, when all of it is done.
 */
export class Membership<Context extends MembershipContext = MembershipContext> {
  readonly id: number;
  /** The block of the signatures that has its bit, and that bit. */
  readonly block: SignatureBlock<Membership>;
  readonly mask: number;
  /** The watchers whose filters name it, sorted by `order`. It is always the same array. */
  readonly watchers: readonly Watcher[] = [];
  /** Whether snapshots and saves leave it out. */
  isTransient = false;
  /** How often its container has linked and unlinked, for the profiler. A restore leaves these. */
  links = 0;
  unlinks = 0;

  // Only `configure` sets these four.
  /**
   * Whether it is a component's, or that of all living entities. Only those allow the fast paths.
   */
  readonly isComponent: boolean = false;
  /** What must release each member that leaves. */
  readonly storage: MemberStorage | undefined = undefined;
  /** Whether a member must leave before it may be destroyed, as in a container's safe mode. */
  readonly blocksDestroy: boolean = false;
  /** Set if the members are targets: it lists the entities that point at each of them. */
  readonly dependents: Dependents | undefined = undefined;

  // These three lag while the block has a pending batch. The accessors flush it first.
  private readonly bitset: Int32Array;
  private count = 0;
  private latestChange = -1;

  /** The value of `signatures.transfers` when a snapshot last recorded or restored it. */
  private transferredIn = 0;
  /** The same as `block.words` and `core.journal`, kept here to save a load on hot paths. */
  private readonly words: Int32Array;
  private readonly journal: Journal;

  /** `label` is how messages name it, as in `List "active"`. */
  constructor(
    readonly core: Context,
    readonly label: string,
  ) {
    this.bitset = createBits(core.capacity, core.memory);
    this.id = core.signatures.register(this);
    this.block = core.signatures.blockOf(this.id);
    this.mask = 1 << this.id;
    this.words = this.block.words;
    this.journal = core.journal;
  }

  /**
   * One bit for each entity. It is always the same array, and reading this writes any pending batch
   * to it.
   */
  get bits(): Int32Array {
    this.block.flush();
    return this.bitset;
  }

  get size(): number {
    this.block.flush();
    return this.count;
  }

  /** The journal's count just before the latest change was entered. */
  get changedAt(): number {
    this.block.flush();
    return this.latestChange;
  }

  has(entity: Entity): boolean {
    this.block.flush();
    return hasBit(this.bitset, entity);
  }

  // The bitset has no summary, so these three may read one word for every 32 entities.

  first(): Entity {
    return this.next(NONE);
  }

  next(entity: Entity): Entity {
    const end = this.size === 0 ? -1 : this.core.entities.highest >>> 5;
    for (let index = entity >>> 5, mask = -2 << entity; index <= end; index++, mask = -1) {
      const word = this.bitset[index] & mask;
      if (word !== 0) return (index << 5) + lowestBit(word);
    }
    return NONE;
  }

  last(): Entity {
    if (this.size === 0) return NONE;
    let index = this.core.entities.highest >>> 5;
    while (this.bitset[index] === 0) index--;
    return (index << 5) + highestBit(this.bitset[index]);
  }

  configure(
    settings: Partial<Pick<Membership, "isComponent" | "storage" | "blocksDestroy" | "dependents">>,
  ): void {
    Object.assign(this, settings);
    this.classify();
  }

  addWatcher(watcher: Watcher): void {
    const watchers = this.watchers as Watcher[];
    watchers.push(watcher);
    watchers.sort((a, b) => a.order - b.order);
    this.classify();
  }

  removeWatcher(watcher: Watcher): void {
    (this.watchers as Watcher[]).splice(this.watchers.indexOf(watcher), 1);
    this.classify();
  }

  /** Adds a non-member. No watcher hears of it: for that, go through the `Mutator`. */
  add(entity: Entity): void {
    this.addUnjournaled(entity);
    this.journal.record(entity);
  }

  /** Removes a member, and leaves its storage alone. No watcher hears of it. */
  delete(entity: Entity): void {
    this.toggle(entity, -1);
  }

  /** Removes a member, and has the storage release its links or objects. No watcher hears of it. */
  drop(entity: Entity): void {
    this.storage?.release(entity);
    this.toggle(entity, -1);
  }

  /** Tells the queries that depend on this membership to look at an entity again. */
  recordChange(entity: Entity): void {
    this.latestChange = this.journal.count;
    this.journal.record(entity);
  }

  /**
   * The fast path of `world.add`. It adds a non-member to an unwatched component of `core`, or
   * returns false.
   */
  addIfUnwatched(core: MembershipContext, entity: Entity): boolean {
    const { block, mask } = this;
    if (core !== this.core || (~block.words[entity] & block.unwatched & mask) === 0) return false;
    if (block.bit !== 0) core.signatures.noteBlock(entity, block);
    this.toggle(entity, 1);
    return true;
  }

  /** The fast path of `world.remove`, which is the reverse of `addIfUnwatched`. */
  deleteIfUnwatched(core: MembershipContext, entity: Entity): boolean {
    const { block, mask } = this;
    if (core !== this.core || (block.words[entity] & block.unwatched & mask) === 0) return false;
    this.toggle(entity, -1);
    return true;
  }

  /**
   * Completes an add (1) or a delete (-1) whose two bits a container's fast path has written
   * itself.
   */
  recordToggle(entity: Entity, growth: number): void {
    const { journal } = this;
    this.count = (this.count + growth) | 0;
    this.latestChange = journal.count;
    journal.record(entity);
  }

  addUnjournaled(entity: Entity): void {
    this.block.flush();
    setBit(this.bitset, entity);
    this.count++;
    this.latestChange = this.journal.count;
    this.words[entity] |= this.mask;
    if (this.block.bit !== 0) this.core.signatures.noteBlock(entity, this.block);
  }

  deleteUnjournaled(entity: Entity): void {
    this.block.flush();
    clearBit(this.bitset, entity);
    this.count--;
    this.latestChange = this.journal.count;
    this.words[entity] &= ~this.mask;
  }

  /**
   * Has the storage release a member, and then clears its two bits. This is how a destroyed entity
   * leaves a container, whose storage is its `ContainerInternals`.
   */
  dropUnjournaled(entity: Entity): void {
    this.storage?.release(entity);
    this.deleteUnjournaled(entity);
  }

  /** Adds a bitset of `count` non-members, for a load. The caller brings the journal up to date. */
  addBitset(added: Int32Array, count: number): void {
    const { bits, block, core } = this;
    for (let i = 0; i < added.length && i < bits.length; i++) bits[i] |= added[i];
    flipEach(this.words, added, this.mask);
    if (block.bit !== 0)
      for (const e of listBits(added, count)) core.signatures.noteBlock(e, block);
    this.noteChange(count);
  }

  /** Drops every member, for a restore or a load. The caller invalidates the journal. */
  clear(): void {
    if (this.storage !== undefined) {
      for (let e = this.first(); e !== NONE; e = this.next(e)) this.dropUnjournaled(e);
    } else if (this.size !== 0) {
      const bits = this.bitset.subarray(0, (this.last() >>> 5) + 1);
      flipEach(this.words, bits, this.mask);
      bits.fill(0);
      this.noteChange(-this.count);
    }
  }

  // These three are for callers that write the signatures and the journal themselves.

  applyBatch(index: number, bits: number, growth: number): void {
    this.bitset[index] ^= bits;
    this.noteChange(growth);
  }

  addRun(start: Entity, end: Entity): void {
    const { bits } = this;
    for (let i = start >>> 5; i <= (end - 1) >>> 5; i++) bits[i] |= maskOfRun(i, start, end);
    this.noteChange(end - start);
  }

  /** Not every entity of the run need be a member. */
  deleteRun(start: Entity, end: Entity): void {
    const { bits } = this;
    let count = 0;
    for (let i = start >>> 5; i <= (end - 1) >>> 5; i++) {
      const leaving = bits[i] & maskOfRun(i, start, end);
      bits[i] ^= leaving;
      count += countBits(leaving);
    }
    this.noteChange(0 - count);
  }

  countLink(): void {
    this.links = (this.links + 1) & COUNT_MASK;
  }

  countUnlink(): void {
    this.unlinks = (this.unlinks + 1) & COUNT_MASK;
  }

  /**
   * The store or container that has this membership calls this. If a snapshot leaves that out, its
   * `reset` must empty the membership before the others are restored.
   */
  transferState(stream: StateStream): void {
    stream.array(this.bits, (stream.rows >>> 5) + 1);
    this.transferSize(stream);
    this.transferredIn = this.core.signatures.transfers;
    // A query recomputes its matches only if one of its memberships is marked as changed.
    if (stream.isRestoring) this.latestChange = this.journal.count;
  }

  /** Transfers the size alone, for a copy on another thread that shares the bitset. */
  transferSize(stream: Pick<StateStream, "integer">): void {
    this.count = stream.integer(this.size);
  }

  /** Whether the latest snapshot or restore included it. */
  wasTransferred(): boolean {
    return this.transferredIn === this.core.signatures.transfers;
  }

  /** Verifies that the bitset, the size and the signatures agree. */
  check(): void {
    const { entities } = this.core;
    const { label, size } = this;
    let count = 0;
    for (let e = 0; e <= entities.highest; e++) {
      const isMember = this.has(e);
      if (isMember) count++;
      if (isMember && !entities.isAlive(e)) broken(label, `it holds dead entity ${e}`);
      if (isMember !== ((this.words[e] & this.mask) !== 0)) {
        broken(label, `it and entity ${e} disagree about whether that is a member`);
      }
    }
    if (count !== size) broken(label, `it has ${count} members, not ${size}`);
  }

  private toggle(entity: Entity, growth: number): void {
    this.block.flush();
    this.words[entity] ^= this.mask;
    this.bitset[entity >>> 5] ^= 1 << entity;
    this.recordToggle(entity, growth);
  }

  /** Adjusts the size, and marks the membership as changed so that queries catch up. */
  private noteChange(growth: number): void {
    this.count += growth;
    this.latestChange = this.journal.count;
  }

  /** Works out which fast paths its members may take. It follows every change that could matter. */
  private classify(): void {
    const { watchers, blocksDestroy, dependents } = this;
    const { signatures } = this.core;
    const needsTransaction =
      blocksDestroy || dependents !== undefined || watchers.some((w) => w.isEager);
    const needsCleanup = needsTransaction || this.storage !== undefined || !this.isComponent;
    signatures.classify(
      this.id,
      needsTransaction,
      needsCleanup,
      !needsCleanup && watchers.length === 0,
    );
    signatures.hasVetoes ||= blocksDestroy || dependents?.policy === "throw";
  }
}
