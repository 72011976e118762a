import { broken } from "../../base/errors.js";
import type { StateStream } from "../../base/state-stream.js";
import { NONE, type Entity, type EntityCallback } from "../../world/entities/entity.js";
import type { World } from "../../world/world.js";
import { doNothing } from "../common/container-internals.js";
import { containerInternalsOf, type ContainerOptions } from "../common/container.js";
import type { ContainerMembership } from "../common/context.js";
import type { HookInternals } from "../common/hook-internals.js";
import { SequenceContainer } from "./sequence-container.js";
import { BACK, SequenceStructure } from "./sequence-structure.js";

/**
 * A singly linked list, with half the links of a `List`. `prev`, and erasing, moving or destroying
 * a member, search for the one before it: O(n). That is O(1) for the first member, and on average
 * for members that are taken in list order, as in a walk.
 */
export class ForwardList extends SequenceContainer {
  readonly #internals = containerInternalsOf<ForwardStructure>(this);

  /** Adds a list to the world, under a tag that nothing else there has. */
  constructor(world: World, tag: string, options: ContainerOptions = {}) {
    super(world, tag, options, "ForwardList", ForwardStructure);
  }

  /**
   * Erases the member after `at`, or the first if that is `NONE`. Returns it, or `NONE`. O(1).
   * @throws {HookworkError} `NOT_A_MEMBER` for `at`.
   */
  eraseAfter(at: Entity): Entity {
    return this.eraseAfterAndDispose(at, doNothing);
  }

  /** As `eraseAfter`, and disposes of it. O(1). */
  eraseAfterAndDispose(at: Entity, dispose: EntityCallback): Entity {
    const { structure } = this.#internals;
    this.#internals.checkPlace(at);
    const entity = at === NONE ? structure.first() : structure.next(at);
    structure.hint = at;
    this.eraseAndDispose(entity, dispose);
    return entity;
  }
}

/** In a list of up to this many members, `world.clear()` searches, and builds no backward links. */
const MAX_SIZE_TO_SEARCH = 256;

/** The links of a `ForwardList`. A member knows only its successor, so `prev` has to search. */
class ForwardStructure extends SequenceStructure {
  /**
   * `NONE`, or a member whose successor is about to be unlinked. `prev` tries it before searching.
   */
  hint = NONE;
  /** `NONE`, or a member just before the latest search's result. The next search resumes there. */
  private finger = NONE;
  private head = NONE;
  private tail = NONE;
  private readonly links: Int32Array;
  /** Backward links, which exist only while `world.clear()` takes members out of list order. */
  private backLinks: Int32Array | undefined = undefined;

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
    const { backLinks, hint } = this;
    if (backLinks !== undefined) return backLinks[entity];
    return hint !== NONE && this.links[hint] === entity ? hint : this.search(entity);
  }

  linkAt(entity: Entity, place: number): void {
    const prev = place < 0 ? ~place : place === BACK ? this.tail : this.prev(place);
    this.join(entity, prev === NONE ? this.head : this.links[prev]);
    this.join(prev, entity);
  }

  unlink(entity: Entity): void {
    if (entity !== this.head && this.membership.core.destroyer.clearDepth > 0)
      this.ensureBackLinks();
    const prev = this.prev(entity);
    this.join(prev, this.links[entity]);
    if (this.head === NONE) this.backLinks = undefined;
    if (this.finger === entity) this.finger = prev;
    if (this.hint === entity) this.hint = NONE;
  }

  unlinkAll(): void {
    this.head = this.tail = this.hint = this.finger = NONE;
    this.backLinks = undefined;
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
    this.backLinks = undefined;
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
    else if (this.backLinks !== undefined) this.backLinks[b] = a;
  }

  /**
   * `world.clear()` destroys in ascending order. Without backward links, that would take quadratic
   * time for a list that was built with `pushFront`.
   */
  private ensureBackLinks(): void {
    const { links, membership } = this;
    if (this.backLinks !== undefined || membership.size <= MAX_SIZE_TO_SEARCH) return;
    this.backLinks = new Int32Array(links.length);
    for (let e = this.head; e !== this.tail; e = links[e]) this.backLinks[links[e]] = e;
  }

  /**
   * Finds the member before `entity`. It advances from the finger (`near`) and from the front
   * (`far`) in step, so that searches made in list order cost one pass in all. It leaves the finger
   * one member before the result, to suit a walk that erases the next member and then the current
   * one.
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
