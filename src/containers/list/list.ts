import * as linkedList from "../../algorithms/list.js";
import type { StateStream } from "../../base/state-stream.js";
import {
  NONE,
  type Entity,
  type EntityCallback,
  type Visitor,
} from "../../world/entities/entity.js";
import { WalkIterator } from "../../world/queries/walks.js";
import type { World } from "../../world/world.js";
import { containerInternalsOf, type ContainerOptions } from "../common/container.js";
import type { ContainerMembership } from "../common/context.js";
import type { HookInternals } from "../common/hook-internals.js";
import { SequenceContainer } from "./sequence-container.js";
import { FRONT, SequenceStructure } from "./sequence-structure.js";

/**
 * A doubly linked list, in the order that you give it. Placing an entity that is a member moves it.
 */
export class List extends SequenceContainer {
  readonly #internals = containerInternalsOf<ListStructure>(this);

  /** Adds a list to the world, under a tag that nothing else there has. */
  constructor(world: World, tag: string, options: ContainerOptions = {}) {
    super(world, tag, options, "List", ListStructure);
  }

  /**
   * Places `entity` just before the member `at`, or at the back if that is `NONE`. O(1).
   * @throws {HookworkError} `NOT_A_MEMBER` for `at`.
   */
  insertBefore(at: Entity, entity: Entity): void {
    this.#internals.checkPlace(at);
    this.#internals.place(entity, at);
  }

  /** Erases the last member and returns it, or `NONE`. O(1). */
  popBack(): Entity {
    const entity = this.last();
    this.erase(entity);
    return entity;
  }

  /** As `popBack`, and disposes of it. O(1). */
  popBackAndDispose(dispose: EntityCallback): Entity {
    const entity = this.last();
    this.eraseAndDispose(entity, dispose);
    return entity;
  }

  /** A safe walk from the last member to the first. O(1) for each. */
  eachReverse(visit: Visitor): void;
  eachReverse<Arg>(visit: Visitor<Arg>, arg: Arg): void;
  eachReverse<Arg>(visit: Visitor<Arg>, arg?: Arg): void {
    this.#internals.walks.each(this.last(), visit, arg as Arg, NONE, true);
  }

  /** As `eachReverse`, for `for...of`. O(1) for each. */
  reversed(): IterableIterator<Entity> {
    return new WalkIterator(this.#internals.walks, this.last(), true);
  }
}

/** The links of a `List`: the next and the previous entity for each member. */
class ListStructure extends SequenceStructure {
  /** The first and the last member. */
  private readonly ends = new Int32Array(linkedList.STRIDE);
  private readonly links: Int32Array;

  constructor(membership: ContainerMembership, hook: HookInternals) {
    super(membership);
    this.links = hook.linkArray(linkedList.STRIDE);
  }

  first(): Entity {
    return linkedList.first(this.ends, 0);
  }

  last(): Entity {
    return linkedList.last(this.ends, 0);
  }

  next(entity: Entity): Entity {
    return linkedList.next(this.links, entity);
  }

  prev(entity: Entity): Entity {
    return linkedList.prev(this.links, entity);
  }

  linkAt(entity: Entity, place: number): void {
    const at = place >= 0 ? place : place === FRONT ? this.first() : this.next(~place);
    // Without `| 0`, V8 converts `entity` to a double and back. The list-push benchmark guards
    // this.
    linkedList.link(this.links, this.ends, 0, at, entity | 0);
  }

  unlink(entity: Entity): void {
    linkedList.unlink(this.links, this.ends, 0, entity);
  }

  unlinkAll(): void {
    this.ends[0] = this.ends[1] = NONE;
  }

  transferState(stream: StateStream): void {
    stream.array(this.ends, linkedList.STRIDE);
  }

  startOfLast(count: number): Entity {
    let start = this.last();
    for (let i = 1; i < count; i++) start = this.prev(start);
    return start;
  }
}
