import { clearBit, createBits, hasBit, setBit } from "../links/bits.js";
import type { Core } from "./core.js";
import type { Entity } from "./entity.js";
import type { Dependents, Keeper, Watcher } from "./roles.js";
import type { Store } from "./store.js";

/**
 * Which entities have one component, or are in one container. This is all that queries and
 * `destroy` know of either.
 */
export class Membership {
  readonly bits: Int32Array;
  size = 0;
  /** The journal's count at the latest change. */
  changedAt = -1;
  /** Those that a change here concerns, in order of definition. */
  readonly watchers: Watcher[] = [];
  keeper: Keeper | undefined = undefined;
  /** Set where it is that of a component. */
  store: Store | undefined = undefined;
  /** Whether a member must leave before it may be destroyed. */
  pins = false;
  /** Set where being a member means that other entities point at it. */
  dependents: Dependents | undefined = undefined;
  readonly id: number;
  /** Its page of the signatures, which it writes itself to save a call. */
  private readonly page: Int32Array;

  /** `label` is how messages name it, as in `List "active"`. */
  constructor(
    readonly core: Core,
    readonly label: string,
  ) {
    this.bits = createBits(core.capacity);
    this.id = core.signatures.register(this);
    this.page = core.signatures.pageOf(this.id);
  }

  has(entity: Entity): boolean {
    return hasBit(this.bits, entity);
  }

  /** Adds a non-member. The caller records the entity in the journal afterwards. */
  add(entity: Entity): void {
    setBit(this.bits, entity);
    this.size++;
    this.changedAt = this.core.journal.count;
    this.page[entity] |= 1 << this.id;
    if (this.id >= 32) this.core.signatures.notePage(entity, this.id);
  }

  /** Removes a member. The caller records the entity in the journal afterwards. */
  delete(entity: Entity): void {
    clearBit(this.bits, entity);
    this.size--;
    this.changedAt = this.core.journal.count;
    this.page[entity] &= ~(1 << this.id);
  }

  /** Removes a member along with its links or objects. */
  drop(entity: Entity): void {
    this.keeper?.release(entity);
    this.delete(entity);
  }
}
