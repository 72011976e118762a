import type { Core } from "../core.js";
import type { Entity } from "../entities/entity.js";
import type { Membership } from "../membership/membership.js";
import type { ValueWriter } from "../components/value-writer.js";
import type { SignatureBlock } from "../membership/signature-block.js";

/** The components of a prefab whose fields are all inert. Giving them to a new entity cannot fail. */
export class PlainPrefabWriter {
  /** That of the living, and the components. */
  private readonly memberships: Membership[];
  /** The pages that they are on, and their bits there. */
  private readonly pages: SignatureBlock[];
  private readonly masks: Int32Array;
  /** The first of each, apart, since V8 reads a field faster than an element. */
  private readonly firstPage: SignatureBlock;
  private readonly firstMask: number;

  constructor(
    private readonly core: Core,
    components: readonly Membership[],
    private readonly presets: ValueWriter,
  ) {
    this.memberships = [core.living, ...components];
    this.pages = [...new Set(this.memberships.map(({ block }) => block))];
    this.masks = new Int32Array(this.pages.length);
    for (const { block, mask } of this.memberships) this.masks[this.pages.indexOf(block)] |= mask;
    this.firstPage = this.pages[0];
    this.firstMask = this.masks[0];
  }

  /** Whether anyone needs to hear of an entity that has only these. */
  get isNotable(): boolean {
    const { pages, masks } = this;
    for (let i = 0; i < pages.length; i++) if ((pages[i].notable & masks[i]) !== 0) return true;
    return false;
  }

  /** Gives them to a number that has just been taken. */
  write(entity: Entity): Entity {
    this.firstPage.enter(entity, this.firstMask);
    if (this.pages.length > 1) this.castRest(entity);
    this.presets.write(entity);
    return entity;
  }

  writeRun(start: Entity, end: Entity): void {
    const { memberships, pages, masks } = this;
    for (let i = 0; i < memberships.length; i++) memberships[i].markRun(start, end);
    for (let i = 0; i < pages.length; i++) pages[i].words.fill(masks[i], start, end);
    this.core.signatures.notePages(start, end, pages);
    this.presets.writeRun(start, end);
  }

  private castRest(entity: Entity): void {
    const { pages, masks } = this;
    for (let i = 1; i < pages.length; i++) {
      this.core.signatures.noteBlock(entity, pages[i]);
      pages[i].enter(entity, masks[i]);
    }
  }
}
