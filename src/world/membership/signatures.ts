import { lowestBit } from "../../algorithms/bits.js";
import type { StateStream } from "../../base/state-stream.js";
import type { Entity } from "../entities/entity.js";
import type { Journal } from "./journal.js";
import { SignatureBlock, type BlockMembership, type BlockOwner } from "./signature-block.js";

/** What the signatures need of each membership. */
export interface SignatureMembership extends BlockMembership {
  readonly size: number;
  dropUnjournaled(entity: Entity): void;
  deleteRun(start: Entity, end: Entity): void;
  wasTransferred(): boolean;
}

/**
 * The signature of each entity: one bit for every membership that it is in. With it, the cost of
 * destroying or cloning an entity follows what that entity has, and not how much the world defines.
 *
 * An entity is called plain if none of its memberships needs a clean-up: it is in no container, has
 * only components of numbers, and nothing observes those. Changing bits is enough to destroy it.
 *
 * `M` is always the class `Membership`. It is a parameter because that class imports this one.
 */
export class Signatures<M extends SignatureMembership> implements BlockOwner {
  /** Every membership, by id. */
  readonly all: M[] = [];
  /** How many times the world has been recorded or restored. */
  transfers = 0;
  hasBatches = 0;
  /**
   * A new object after each `classify`, so that a result cached under an older one is seen to be
   * stale.
   */
  version: object = {};
  /** Whether anything is defined that can refuse a destroy. */
  hasVetoes = false;

  private readonly firstBlock: SignatureBlock<M>;
  private readonly blocks: SignatureBlock<M>[];
  /**
   * For each entity, bit `b & 31` is set if it may have anything in block `b`. Block 0 is implied.
   */
  private readonly blocksUsed: Int32Array;

  constructor(
    readonly capacity: number,
    readonly journal: Journal,
  ) {
    this.blocksUsed = new Int32Array(capacity + 1);
    this.firstBlock = new SignatureBlock(this, 0);
    this.blocks = [this.firstBlock];
  }

  /** Gives a new membership its id. It needs a clean-up until `classify` says otherwise. */
  register(membership: M): number {
    const { blocks } = this;
    const id = this.all.push(membership) - 1;
    if (id >>> 5 === blocks.length) blocks.push(new SignatureBlock(this, 1 << blocks.length));
    this.blockOf(id).memberships.push(membership);
    this.blockOf(id).needsCleanup |= 1 << id;
    return id;
  }

  /** Sets a membership's bit in each of the three masks of its block. */
  classify(
    id: number,
    needsTransaction: boolean,
    needsCleanup: boolean,
    isUnwatched: boolean,
  ): void {
    const block = this.blockOf(id);
    const others = ~(1 << id);
    block.needsTransaction = (block.needsTransaction & others) | (+needsTransaction << id);
    block.needsCleanup = (block.needsCleanup & others) | (+needsCleanup << id);
    block.unwatched = (block.unwatched & others) | (+isUnwatched << id);
    this.version = {};
  }

  /**
   * Flushes and closes every block's batch, for a `Filter` or a thread that reads bitsets directly.
   */
  closeBatches(): void {
    if (this.hasBatches !== 0) this.closeEachBatch();
  }

  blockOf(id: number): SignatureBlock<M> {
    return this.blocks[id >>> 5];
  }

  /** Notes that an entity has gained a membership in a block other than the first. */
  noteBlock(entity: Entity, block: SignatureBlock<M>): void {
    this.blocksUsed[entity] |= block.bit;
  }

  /** `noteBlock` for a run of new entities. */
  noteBlocks(start: Entity, end: Entity, blocks: readonly SignatureBlock<M>[]): void {
    let used = 0;
    for (let i = 0; i < blocks.length; i++) used |= blocks[i].bit;
    if (used !== 0) this.blocksUsed.fill(used, start, end);
  }

  /** The lowest id above `id` among the entity's memberships, or -1. Pass -1 to get the first. */
  next(entity: Entity, id: number): number {
    let mask = -1 << ++id;
    for (let block = id >>> 5; block < this.blocks.length; block = this.nextBlock(entity, block)) {
      const word = this.blocks[block].words[entity] & mask;
      if (word !== 0) return (block << 5) + lowestBit(word);
      mask = -1;
    }
    return -1;
  }

  /**
   * Whether spawning or destroying the entity takes a transaction: whether any of its memberships
   * has an observer, is named by a `where`, is in safe mode, or makes it another entity's target.
   */
  needsTransaction(entity: Entity): boolean {
    const { blocks } = this;
    for (let block = 0; block < blocks.length; block = this.nextBlock(entity, block)) {
      if ((blocks[block].words[entity] & blocks[block].needsTransaction) !== 0) return true;
    }
    return false;
  }

  /**
   * Takes an entity out of every component, container and relation that it is in. It calls no
   * observer, and the caller records the entity in the journal.
   */
  dropAll(entity: Entity): void {
    const { blocks } = this;
    for (let block = 0; block < blocks.length; block = this.nextBlock(entity, block)) {
      const { words, memberships } = blocks[block];
      while (words[entity] !== 0) memberships[lowestBit(words[entity])].dropUnjournaled(entity);
    }
    if (blocks.length > 1) this.blocksUsed[entity] = 0;
  }

  /**
   * If the entity is plain, this clears its bits, records it in the journal and returns true.
   * Otherwise it changes nothing, and returns false.
   */
  dropIfPlain(entity: Entity): boolean {
    const { firstBlock } = this;
    if ((firstBlock.words[entity] & firstBlock.needsCleanup) !== 0) return false;
    if (this.blocks.length > 1 && !this.dropFromLaterBlocksIfPlain(entity)) return false;
    firstBlock.removeEntity(entity);
    return true;
  }

  /** Whether every entity of a run is plain. */
  isPlainRun(start: Entity, end: Entity): boolean {
    const { blocks } = this;
    const used = blocks.length > 1 ? unionOf(this.blocksUsed, start, end) : 0;
    for (let i = 0; i < blocks.length; i++) {
      const { words, needsCleanup, bit } = blocks[i];
      const mustLook = needsCleanup !== 0 && (used & bit) === bit;
      if (mustLook && (unionOf(words, start, end) & needsCleanup) !== 0) return false;
    }
    return true;
  }

  /** Takes a run of plain entities out of everything, and records them in the journal. */
  dropRun(start: Entity, end: Entity): void {
    const { blocks } = this;
    const used = blocks.length > 1 ? unionOf(this.blocksUsed, start, end) : 0;
    for (let i = 0; i < blocks.length; i++) {
      const { words, memberships, bit } = blocks[i];
      if ((used & bit) !== bit) continue;
      for (let word = unionOf(words, start, end); word !== 0; word &= word - 1) {
        memberships[lowestBit(word)].deleteRun(start, end);
      }
      words.fill(0, start, end);
    }
    if (used !== 0) this.blocksUsed.fill(0, start, end);
    this.journal.recordRun(start, end);
  }

  /**
   * Call this after the memberships have been transferred. A restore clears the bits of those that
   * the snapshot left out.
   */
  transferState(stream: StateStream): void {
    const { blocks } = this;
    const { rows, isRestoring } = stream;
    const count = stream.integer(blocks.length);
    if (count > 1) stream.array(this.blocksUsed, rows);
    for (let block = 0; block < count; block++) {
      const { words } = blocks[block];
      stream.array(words, rows);
      const omitted = stream.integer(omittedFrom(blocks[block].memberships));
      for (let e = 1; isRestoring && omitted !== 0 && e < rows; e++) words[e] &= ~omitted;
    }
  }

  private closeEachBatch(): void {
    const { blocks } = this;
    for (let i = 0; i < blocks.length; i++) blocks[i].closeBatch();
    this.hasBatches = 0;
  }

  private dropFromLaterBlocksIfPlain(entity: Entity): boolean {
    const { blocks, blocksUsed } = this;
    const used = blocksUsed[entity];
    // With more than 32 blocks, one bit stands for several of them.
    if (blocks.length > 32) return used === 0;
    for (let rest = used; rest !== 0; rest &= rest - 1) {
      const { words, needsCleanup } = blocks[lowestBit(rest)];
      if ((words[entity] & needsCleanup) !== 0) return false;
    }
    for (let rest = used; rest !== 0; rest &= rest - 1)
      blocks[lowestBit(rest)].removeEntity(entity);
    blocksUsed[entity] = 0;
    return true;
  }

  /** The next block after `block` that the entity may use. It may lie past the last block. */
  private nextBlock(entity: Entity, block: number): number {
    const ahead = this.blocksUsed[entity] & (-2 << block);
    return (block & ~31) + (ahead === 0 ? 32 : lowestBit(ahead));
  }
}

/** The mask of a block's memberships that have members, and that the snapshot has left out. */
function omittedFrom(memberships: readonly SignatureMembership[]): number {
  let omitted = 0;
  for (let i = 0; i < memberships.length; i++) {
    if (memberships[i].size !== 0 && !memberships[i].wasTransferred()) omitted |= 1 << i;
  }
  return omitted;
}

function unionOf(words: Int32Array, start: number, end: number): number {
  let union = 0;
  for (let i = start; i < end; i++) union |= words[i];
  return union;
}
