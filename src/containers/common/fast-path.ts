import type { ChangeLock } from "../../base/lock.js";
import { ALIVE } from "../../world/entities/entities.js";
import type { Entity } from "../../world/entities/entity.js";
import type { Membership, Watcher } from "../../world/membership/membership.js";
import type { Walks } from "../../world/queries/walks.js";
import type { ContainerContext, ContainerMembership } from "./context.js";
import type { HookInternals } from "./hook-internals.js";

/**
 * A quicker way to insert and erase, for when no observer, other container or open walk has to hear
 * of the change. Using it is optional. A kind of container that does so overrides `erase` like
 * this, and `insert` likewise:
 *
 *     if (!internals.fastPath.canErase(entity)) return internals.erase(entity);
 *     internals.structure.unlink(entity);
 *     return internals.fastPath.finishErase(entity);
 *
 * That call to `unlink` sees only one class of structure, so V8 inlines it. The same call in
 * `ContainerInternals` sees every class, and is never inlined. Wrong arguments are declined here,
 * and `ContainerInternals` then reports them.
 *
 * This class keeps its own references to the world's arrays, and writes the membership's bits
 * itself, so that V8 has room left to inline the structure. The list-push, heap, treap and hash-set
 * benchmarks guard this.
 */
export class FastPath {
  /** How often each entity has left. It is allocated by the first call of `departuresOf`. */
  departures: Int32Array | undefined = undefined;
  private readonly core: ContainerContext;
  private readonly lock: ChangeLock;
  private readonly watchers: readonly Watcher[];
  private readonly states: Uint8Array;
  private readonly capacity: number;
  private readonly bits: Int32Array;
  /** The block of signatures that has the container's bit, and that bit. */
  private readonly words: Int32Array;
  private readonly mask: number;
  /** The block that has the bits of the components that a member must have, and those bits. */
  private readonly requiredWords: Int32Array;
  private readonly requiredMask: number;
  /**
   * Whether those bits alone say if an entity may be a member. If not, no insert comes this way.
   */
  private readonly hasSimpleRule: boolean;

  /** `required` lists the components that a member must have. With a `where`, it is undefined. */
  constructor(
    private readonly membership: ContainerMembership,
    private readonly walks: Walks,
    private readonly hook: Pick<HookInternals, "isShared">,
    required: readonly Membership[] | undefined,
  ) {
    const { core } = membership;
    this.core = core;
    this.lock = core.lock;
    this.watchers = membership.watchers;
    this.states = core.entities.states;
    this.capacity = core.capacity;
    this.bits = membership.bits;
    this.words = membership.block.words;
    this.mask = membership.mask;
    const { block } = required?.[0] ?? membership;
    this.requiredWords = block.words;
    this.requiredMask = required?.reduce((all, { mask }) => all | mask, 0) ?? 0;
    this.hasSimpleRule = required?.every((component) => component.block === block) ?? false;
  }

  /**
   * Whether nothing watches the container, no walk over it is open, and the world is not locked.
   */
  isAvailable(): boolean {
    return (this.watchers.length | this.walks.count | this.lock.depth) === 0;
  }

  /** Whether `entity` is a living non-member that can be inserted this way. It may be any value. */
  canInsert(entity: Entity): boolean {
    return (
      this.isAvailableFor(entity) &&
      this.hasSimpleRule &&
      !this.hook.isShared &&
      ((~this.states[entity] & ALIVE) |
        (~this.requiredWords[entity] & this.requiredMask) |
        (this.words[entity] & this.mask)) ===
        0
    );
  }

  /** Adds an entity to the membership, after `canInsert` and once the structure has linked it. */
  finishInsert(entity: Entity): Entity {
    const { membership } = this;
    this.words[entity] |= this.mask;
    this.bits[entity >> 5] |= 1 << entity;
    // An entity keeps a note of each block that it uses, except the first, which has 32 bits.
    if (membership.id >= 32) this.core.signatures.noteBlock(entity, membership.block);
    // No walk was open at `canInsert`, but a key function may have opened an iterator since.
    this.walks.arrived(entity);
    membership.countLink();
    membership.recordToggle(entity, 1);
    return entity;
  }

  /** Whether `entity` is a member that can be erased this way. It may be any value. */
  canErase(entity: Entity): boolean {
    return this.isAvailableFor(entity) && (this.bits[entity >> 5] & (1 << entity)) !== 0;
  }

  /**
   * Removes an entity from the membership, after `canErase` and once the structure has unlinked it.
   */
  finishErase(entity: Entity): true {
    const { membership } = this;
    this.words[entity] ^= this.mask;
    this.bits[entity >> 5] ^= 1 << entity;
    this.noteDeparture(entity);
    membership.countUnlink();
    membership.recordToggle(entity, -1);
    return true;
  }

  /** Makes the cursors that are at `entity` stale. */
  noteDeparture(entity: Entity): void {
    if (this.departures !== undefined) this.departures[entity]++;
  }

  private isAvailableFor(entity: Entity): boolean {
    const isInRange = typeof entity === "number" && entity >>> 0 === entity;
    return isInRange && entity <= this.capacity && this.isAvailable();
  }
}
