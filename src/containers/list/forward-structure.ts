import { broken } from "../../base/errors.js";
import type { StateStream } from "../../base/state-stream.js";
import { NONE, type Entity } from "../../world/entities/entity.js";
import type { ContainerMembership } from "../common/context.js";
import type { HookInternals } from "../common/hook-internals.js";
import { BACK, SequenceStructure } from "./sequence-structure.js";

/** The longest list in which `world.clear()` searches, rather than borrow backward links. */
const SHORT = 256;

/** One link for each member, so the member before another has to be searched for. */
export class ForwardStructure extends SequenceStructure {
  /** `NONE`, or a member whose successor is about to be unlinked. */
  hint = NONE;
  /** `NONE`, or a member just before where the latest search ended. It affects only speed. */
  private finger = NONE;
  private head = NONE;
  private tail = NONE;
  private readonly links: Int32Array;
  /** Backward links, which exist only while `world.clear()` takes members out of list order. */
  private backs: Int32Array | undefined = undefined;

  constructor(membership: ContainerMembership, hook: HookInternals) {
    super(membership);
    this.links = hook.linkArray(1);
  }

  first(): Entity {
    return this.head;
  }

  last(): Entity {
    return this.tail;
  }

  next(entity: Entity): Entity {
    return this.links[entity];
  }

  prev(entity: Entity): Entity {
    if (entity === this.head) return NONE;
    const { backs, hint } = this;
    if (backs !== undefined) return backs[entity];
    return hint !== NONE && this.links[hint] === entity ? hint : this.search(entity);
  }

  linkAt(entity: Entity, place: number): void {
    const prev = place < 0 ? ~place : place === BACK ? this.tail : this.prev(place);
    this.join(entity, prev === NONE ? this.head : this.links[prev]);
    this.join(prev, entity);
  }

  unlink(entity: Entity): void {
    if (entity !== this.head && this.membership.core.destroyer.clearDepth > 0) this.borrowBacks();
    const prev = this.prev(entity);
    this.join(prev, this.links[entity]);
    if (this.head === NONE) this.backs = undefined;
    if (this.finger === entity) this.finger = prev;
    if (this.hint === entity) this.hint = NONE;
  }

  unlinkAll(): void {
    this.head = this.tail = this.hint = this.finger = NONE;
    this.backs = undefined;
  }

  override expectAppend(): void {
    this.hint = this.tail;
  }

  startOfLast(count: number): Entity {
    let start = this.head;
    for (let i = this.membership.size; i > count; i--) start = this.links[start];
    return start;
  }

  transferState(stream: StateStream): void {
    this.head = stream.integer(this.head);
    this.tail = stream.integer(this.tail);
    if (!stream.isRestoring) return;
    this.hint = this.finger = NONE;
    this.backs = undefined;
  }

  check(): void {
    const { membership } = this;
    for (const e of [this.finger, this.hint]) {
      if (e !== NONE && !membership.has(e)) broken(membership.label, `it still holds entity ${e}`);
    }
  }

  /** Makes `b` follow `a`. Where either is `NONE`, the other becomes that end of the list. */
  private join(a: Entity, b: Entity): void {
    if (a === NONE) this.head = b;
    else this.links[a] = b;
    if (b === NONE) this.tail = a;
    else if (this.backs !== undefined) this.backs[b] = a;
  }

  /** Without them, clearing the world is quadratic for a list built with `pushFront`. */
  private borrowBacks(): void {
    const { links, membership } = this;
    if (this.backs !== undefined || membership.size <= SHORT) return;
    this.backs = new Int32Array(links.length);
    for (let e = this.head; e !== this.tail; e = links[e]) this.backs[links[e]] = e;
  }

  /**
   * Looks from the finger and from the front in step, so that searches made in list order cost one
   * pass in all. The finger is left one member short, for a walk that erases the member after the
   * current one and then the current one.
   */
  private search(entity: Entity): Entity {
    const { links } = this;
    let near = this.finger;
    let behindNear = near;
    for (let far = this.head, behindFar = far; far !== NONE; behindFar = far, far = links[far]) {
      if (links[far] === entity) {
        this.finger = behindFar;
        return far;
      }
      if (near === NONE) continue;
      if (links[near] === entity) {
        this.finger = behindNear;
        return near;
      }
      behindNear = near;
      near = links[near];
    }
    return NONE;
  }
}
