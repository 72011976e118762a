import type { ChangeLock } from "../../base/lock.js";
import { ALIVE } from "../../world/entities/entities.js";
import type { Entity } from "../../world/entities/entity.js";
import type { Membership, Watcher } from "../../world/membership/membership.js";
import type { Walks } from "../../world/queries/walks.js";
import type { ContainerContext, ContainerMembership } from "./context.js";
import type { HookInternals } from "./hook-internals.js";

/**
 * The bookkeeping of a change that concerns nothing but one container: no observer, other container
 * or walk has to hear of it. Each kind asks here first and then calls its own structure, a call
 * that in `ContainerInternals` meets every kind and is never inlined. Whatever is declined here, wrong
 * arguments included, goes to `ContainerInternals`.
 *
 * It keeps its own references and writes the membership itself, so that V8 has room left to inline
 * the structure. The container benchmarks guard this.
 */
export class FastPath {
  /** How often each entity has left. Counted only once there has been a cursor to care. */
  departures: Int32Array | undefined = undefined;
  private readonly core: ContainerContext;
  private readonly lock: ChangeLock;
  private readonly watchers: readonly Watcher[];
  private readonly states: Uint8Array;
  private readonly capacity: number;
  private readonly bits: Int32Array;
  /** The signatures that hold the membership, and its bit in them. */
  private readonly words: Int32Array;
  private readonly mask: number;
  /** The same for what an entity needs in order to join. */
  private readonly neededWords: Int32Array;
  private readonly neededMask: number;
  private readonly isJoinable: boolean;

  /** `needs` are the components that admit an entity, or undefined if it is not that simple. */
  constructor(
    private readonly membership: ContainerMembership,
    private readonly walks: Walks,
    private readonly hook: Pick<HookInternals, "isShared">,
    needs: readonly Membership[] | undefined,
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
    const { block } = needs?.[0] ?? membership;
    this.neededWords = block.words;
    this.neededMask = needs?.reduce((all, { mask }) => all | mask, 0) ?? 0;
    this.isJoinable = needs?.every((need) => need.block === block) ?? false;
  }

  isAvailable(): boolean {
    return (this.watchers.length | this.walks.count | this.lock.depth) === 0;
  }

  /** Whether `entity`, which may be anything, is a non-member that can join this way. */
  canInsert(entity: Entity): boolean {
    return (
      this.isAvailableFor(entity) &&
      this.isJoinable &&
      !this.hook.isShared &&
      ((~this.states[entity] & ALIVE) |
        (~this.neededWords[entity] & this.neededMask) |
        (this.words[entity] & this.mask)) ===
        0
    );
  }

  /** Makes a member of an entity that may join, once the structure has linked it. */
  finishInsert(entity: Entity): Entity {
    const { membership } = this;
    this.words[entity] |= this.mask;
    this.bits[entity >> 5] |= 1 << entity;
    if (membership.id >= 32) this.core.signatures.noteBlock(entity, membership.block);
    // A key function may have opened an iterator.
    this.walks.arrived(entity);
    membership.countLink();
    membership.recordToggle(entity, 1);
    return entity;
  }

  /** Whether `entity`, which may be anything, is a member that can leave this way. */
  canErase(entity: Entity): boolean {
    return this.isAvailableFor(entity) && (this.bits[entity >> 5] & (1 << entity)) !== 0;
  }

  /** Ends the membership of an entity that may leave, once the structure has unlinked it. */
  finishErase(entity: Entity): true {
    const { membership } = this;
    this.words[entity] ^= this.mask;
    this.bits[entity >> 5] ^= 1 << entity;
    this.noteDeparture(entity);
    membership.countUnlink();
    membership.recordToggle(entity, -1);
    return true;
  }

  noteDeparture(entity: Entity): void {
    if (this.departures !== undefined) this.departures[entity]++;
  }

  private isAvailableFor(entity: Entity): boolean {
    const isInRange = typeof entity === "number" && entity >>> 0 === entity;
    return isInRange && entity <= this.capacity && this.isAvailable();
  }
}
