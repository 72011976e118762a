import {
  NONE,
  type Entity,
  type EntityCallback,
  type Visitor,
} from "../../world/entities/entity.js";
import { WalkIterator } from "../../world/queries/walks.js";
import type { World } from "../../world/world.js";
import { containerInternalsOf, type ContainerOptions } from "../common/container.js";
import { ListStructure } from "./list-structure.js";
import { SequenceContainer } from "./sequence-container.js";
import type { SequenceStructure } from "./sequence-structure.js";

/** A doubly linked list, in the order that you give it. Placing a member moves it. */
export class List extends SequenceContainer {
  readonly #internals = containerInternalsOf<SequenceStructure>(this);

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
