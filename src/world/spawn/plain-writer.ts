import type { ValueWriter } from "../components/value-writer.js";
import type { Entity } from "../entities/entity.js";
import type { Membership } from "../membership/membership.js";
import type { SignatureBlock } from "../membership/signature-block.js";
import type { Signatures } from "../membership/signatures.js";

/** Gives a new entity the components of a prefab whose fields are all plain. That cannot fail. */
export class PlainPrefabWriter {
  /** The blocks of the signatures that the memberships are in, and their bits in each. */
  private readonly blocks: SignatureBlock<Membership>[];
  private readonly masks: Int32Array;
  /** The first of each again, because V8 reads a field faster than an element. */
  private readonly firstBlock: SignatureBlock<Membership>;
  private readonly firstMask: number;

  constructor(
    private readonly signatures: Signatures<Membership>,
    /** The membership of the living, and then those of the components. */
    private readonly memberships: readonly Membership[],
    private readonly values: ValueWriter,
  ) {
    this.blocks = [...new Set(memberships.map(({ block }) => block))];
    this.masks = new Int32Array(this.blocks.length);
    for (const { block, mask } of memberships) this.masks[this.blocks.indexOf(block)] |= mask;
    this.firstBlock = this.blocks[0];
    this.firstMask = this.masks[0];
  }

  /** Whether an observer or a `where` must hear of an entity that has these components. */
  get needsTransaction(): boolean {
    const { blocks, masks } = this;
    for (let i = 0; i < blocks.length; i++)
      if ((blocks[i].needsTransaction & masks[i]) !== 0) return true;
    return false;
  }

  /**
   * Adds a number that has just been taken to `living` and to the components, and returns it. The
   * block updates the bitsets and the journal, now or when it flushes its batch.
   */
  write(entity: Entity): Entity {
    this.firstBlock.addEntity(entity, this.firstMask);
    if (this.blocks.length > 1) this.addToLaterBlocks(entity);
    this.values.write(entity);
    return entity;
  }

  /** `write` for a run of numbers. */
  writeRun(start: Entity, end: Entity): void {
    const { memberships, blocks, masks, signatures } = this;
    for (let i = 0; i < memberships.length; i++) memberships[i].addRun(start, end);
    for (let i = 0; i < blocks.length; i++) blocks[i].words.fill(masks[i], start, end);
    signatures.noteBlocks(start, end, blocks);
    this.values.writeRun(start, end);
    signatures.journal.recordRun(start, end);
  }

  private addToLaterBlocks(entity: Entity): void {
    const { blocks, masks } = this;
    for (let i = 1; i < blocks.length; i++) {
      this.signatures.noteBlock(entity, blocks[i]);
      blocks[i].addEntity(entity, masks[i]);
    }
  }
}
